#include "support/display_figures.hpp"

#include <fmt/format.h>

#include "support/figure_tools.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// What the display reads in the second frame of a program, on a memory with one cycle time.
double words_read_in_a_frame(const MachineConfig& machine, std::string_view program) {
    const auto run = run_frames(machine, program, 1);
    const FrameCounters before = run->machine().frame_counters();
    run->machine().run_until(run->machine().beam().frame_start(2));
    return share(run->machine().frame_counters().since(before).bus.scanout, machine.memory.cycle);
}

/// Of all the machine's sprites, side by side.
double sprites_shown_on_a_line(const MachineConfig& machine) {
    const SpritesConfig& sprites = machine.sprites;
    const std::string program = fmt::format(
        ".bitmap DOT\n#\n.end\nnext: sprite r0, r0, 100, DOT\nadd r0, 1\njump_lt r0, {}, next",
        sprites.count);
    const auto run = run_frames(machine, program, 2);
    const FrameCounters before = run->machine().frame_counters();
    run->machine().run_until(run->machine().beam().frame_start(3));
    return sprites.count -
           real(run->machine().frame_counters().since(before).sprites_dropped) / sprites.height;
}

/// A run is a value and a length, each a word of this memory.
double numbers_in_stripes() {
    const MachineConfig machine =
        machine_with({"video.mode=0.1 30 34 36 40 30 34 36 60", "framebuffer.kind=runs",
                      "memory.kind=sram", "memory.bus_bits=8", "memory.cycle_ns=100"});
    return words_read_in_a_frame(
        machine, "next: fill_rect r0, 0, 1, HEIGHT\nadd r0, 2\njump_lt r0, WIDTH, next");
}

}  // namespace

FigureTable cell_and_sprite_figures() {
    const MachineConfig mda = machine_with({}, "mda");
    const MachineConfig cga = machine_with({}, "cga-text");
    const MachineConfig console = machine_with({}, "console");
    const Budget bands = budget_of({"framebuffer.kind=bands", "framebuffer.band_rows=1",
                                    "video.mode=12.272727 640 658 716 780 240 244 247 262"});
    const Figures figures{
        {"MDA, line rate, kHz", "18.43", mda.timing.line_hz() / 1e3},
        {"MDA, field rate, Hz", "49.8", mda.timing.field_hz()},
        {"MDA, bytes for the screen", "4000", real(compute_budget(mda).framebuffer.bytes),
         tolerance::exact},
        {"CGA, field rate, Hz", "59.92", cga.timing.field_hz()},
        {"CGA, ns for a character and its attribute", "559",
         2e9 / compute_budget(cga).scanout.peak_bytes_per_s},
        {"NES, clocks in a line", "341", real(console.timing.horizontal.total()), tolerance::exact},
        {"NES, lines", "262", real(console.timing.lines_per_frame()), tolerance::exact},
        {"NES, sprites that show of 64 on a line", "8", sprites_shown_on_a_line(console),
         tolerance::exact},
        {"runs: numbers read for 30x30 pixels in one-pixel stripes", "1800", numbers_in_stripes(),
         tolerance::exact},
        {"no frame buffer: µs for a row of 525-line television", "63.5",
         in_seconds(bands.band.value().time) * 1e6}};
    return {
        "Cells, sprites, runs and bands",
        "The timing of IBM's MDA and CGA and of the NES, against the presets `mda`, `cga-text`\n"
        "and `console`. Rogers, *Procedural Elements for Computer Graphics*, §2-7 and §2-8.",
        figures};
}

}  // namespace rasterlab
