#include "support/published_figures.hpp"

#include <fmt/format.h>

#include <set>

#include "crt/flicker.hpp"
#include "crt/phosphor.hpp"
#include "support/display_figures.hpp"
#include "support/figure_tools.hpp"
#include "support/geometry_figures.hpp"
#include "support/measured_figures.hpp"
#include "support/memory_figures.hpp"
#include "support/runs.hpp"
#include "support/triangle_figures.hpp"

namespace rasterlab {
namespace {

FrameCounters idle_frame(const MachineConfig& machine) {
    return run_frames(machine, "", 1)->machine().frame_counters();
}

/// Counted over simulated frames.
double field_rate(const MachineConfig& machine) {
    return machine.timing.fields() / in_seconds(idle_frame(machine).bus.total());
}

/// Paints every pixel value, and counts what leaves the DAC.
double colors_shown(std::string_view preset) {
    const auto run = run_frames(machine_with({}, preset),
                                "mov r0, 1 << PLANES\nnext: color r0\npoint r0, 0\nloop r0, next",
                                2, OutputLevel::signal);
    const auto codes = run->machine().scanout().output().codes().row(0);
    return real(std::ssize(std::set(codes.begin(), codes.end())));
}

Figures textbook_buffers() {
    using tolerance::exact;
    const Assignments slow{"memory.kind=dram", "memory.bus_bits=8", "memory.cycle_ns=200",
                           "memory.page_cycle_ns=0", "memory.refresh_us=0"};
    const auto highest_rate = [&](const char* size) {
        return budget_of(slow + Assignments{fmt::format("video.mode=raw:{}@1", size)}).max_field_hz;
    };
    return {
        {"3 planes of 1024x1024, bits", "3145728",
         real(budget_of({"video.mode=raw:1024x1024@30"}, "three-grey").framebuffer.bits), exact},
        {"3 planes, grey levels", "8", colors_shown("three-grey"), exact},
        {"3 planes and a 4-bit table, levels at once", "8", colors_shown("three-grey-lut"), exact},
        {"the same, levels to choose from", "16",
         real(budget_of({}, "three-grey-lut").framebuffer.palette_colors), exact},
        {"a plane for each gun, colours", "8", colors_shown("three-color"), exact},
        {"24 planes and 10-bit tables, colours at once", "16777216",
         real(budget_of({}, "full-color-lut").framebuffer.colors), exact},
        {"the same, colours to choose from", "1073741824",
         real(budget_of({}, "full-color-lut").framebuffer.palette_colors), exact},
        {"200 ns a pixel at 640x480, frames/s", "16.3", highest_rate("640x480"),
         tolerance::as_printed},
        {"200 ns a pixel at 1024x1024, frames/s", "4.8", highest_rate("1024x1024"),
         tolerance::as_printed},
        {"200 ns a pixel at 4096x4096, s a frame (the book misprints 0.3)", "3.4",
         1 / highest_rate("4096x4096"), tolerance::as_printed},
        {"4096x4096 at 30 frames/s, ns a pixel", "2",
         in_seconds(machine_with({"video.mode=raw:4096x4096@30"}).timing.pixel_time()) * 1e9,
         tolerance::as_printed}};
}

Figures television() {
    const MachineConfig tv = machine_with({}, "tv-525");
    const Beam beam(tv.timing);
    const double line_us = in_us(beam.line_start(1));
    const double field_lines = 1e6 / field_rate(tv) / line_us;
    const double visible_us = in_us(beam.pixel_due(0, tv.timing.width()) - beam.pixel_due(0, 0));
    Figures figures{
        {"525 lines: lines a field", "262.5", field_lines},
        {"lines of retrace a field", "21", field_lines - beam.scans() / 2.0},
        {"visible lines", "483", real(beam.scans()), tolerance::exact},
        {"µs a line", "63.5", line_us},
        {"µs of it visible", "53", visible_us, tolerance::as_printed},
        {"ns a pixel, of 644", "82", visible_us * 1000 / tv.timing.width(), tolerance::as_printed},
        {"625 lines: frames/s", "25", field_rate(machine_with({}, "tv-625")) / 2}};
    for (const char* mode : {"1920x1080i@60", "1920x1080@30", "1920x1080@24", "1280x720@60",
                             "1280x720@30", "1280x720@24"}) {
        figures.push_back({fmt::format("`{}`, fields/s", mode), std::string(split(mode, '@')[1]),
                           field_rate(machine_with({fmt::format("video.mode={}", mode)}))});
    }
    for (const int width : {704, 640}) {
        for (const char* scan : {"@60", "i@60", "@30", "@24"}) {
            const std::string mode = fmt::format("cvt-rb2:{}x480{}", width, scan);
            figures.push_back({fmt::format("`{}`, fields/s", mode),
                               std::string(split(scan, '@')[1]),
                               field_rate(machine_with({"video.mode=" + mode}))});
        }
    }
    return figures;
}

Figures interlaced_modes() {
    Figures figures;
    for (const auto& [mode, rate] : {std::pair{"ntsc", "59.94006"},
                                     {"pal", "50"},
                                     {"1920x1080i@60", "60"},
                                     {"1024x768i@87", "86.958"}}) {
        figures.push_back({fmt::format("`{}`, fields/s", mode), rate,
                           field_rate(machine_with({fmt::format("video.mode={}", mode)}))});
    }
    return figures;
}

Figures memory_systems() {
    const Assignments dram{"memory.kind=dram", "memory.fifo_words=128",
                           "video.mode=raw:1280x1024@60"};
    const Budget paged = budget_of(dram, "workstation");
    const Budget plain = budget_of(dram + Assignments{"memory.page_cycle_ns=0"}, "workstation");
    const MachineConfig small =
        machine_with({"video.mode=cvt:512x512@60", "memory.serial_banks=1"}, "workstation");
    return {{"1280x1024x32 at 60 Hz, ns a word", "12.7",
             in_seconds(plain.scanout.average_word) * 1e9, tolerance::as_printed},
            {"how many times too slow 200 ns DRAM is", "16", 60 / plain.max_field_hz,
             tolerance::as_printed},
            {"bandwidth with page mode over that without (\"nearly\")", "2",
             paged.max_field_hz / plain.max_field_hz, tolerance::drawing_speed},
            {"VRAM at 512x512, transfer cycles a row", "1",
             share(idle_frame(small).bus.scanout, 512 * small.memory.cycle), tolerance::exact},
            {"one 30 MHz serial port at 512x512, late pixels", "0",
             real(idle_frame(small).underflow_pixels), tolerance::exact},
            {"five banks at 1280x1024, late pixels", "0",
             real(idle_frame(machine_with({}, "workstation")).underflow_pixels), tolerance::exact}};
}

Figures tms34020() {
    const MachineConfig machine = machine_with({}, "tms34020");
    const auto speed = [&](const char* program) {
        const ProcessorCounters cost = cost_on(machine, program);
        return real(cost.pixels) / in_us(cost.busy());
    };
    const auto figure = [](const char* what, const char* published, double simulated) {
        return Figure{what, published, simulated, tolerance::drawing_speed, Basis::calibrated};
    };
    const double blit = speed("blit 0, 0, 1024, 384, 0, 384");
    return {figure("fill, Mpixel/s", "160", speed("fill_rect 0, 0, 1024, 768")),
            figure("blit, Mpixel/s", "18", blit),
            {"the same, Mbit/s", "142", blit * 8, tolerance::drawing_speed, Basis::repeated},
            figure("line, Mpixel/s", "5", speed("line 0, 0, 1023, 767")),
            figure("circle, Mpixel/s", "2", speed("circle 512, 384, 380"))};
}

/// The processor's time with the waits for the display and for refresh taken out.
Duration unhindered(const ProcessorCounters& cost) {
    return cost.work + cost.memory;
}

Figures amiga() {
    Figures figures;
    const Assignments high_resolution{"video.mode=14.18758 640 708 776 908 256 282 285 313"};
    for (const auto& [what, settings, slots, percent] :
         {std::tuple{"4 planes", Assignments{}, "80", "69.4"},
          {"5 planes", {"framebuffer.planes=5"}, "60", "62.2"},
          {"6 planes", {"framebuffer.planes=6"}, "40", "55.0"},
          {"4 planes at 640", high_resolution, "0", "40.6"}}) {
        const MachineConfig machine = machine_with(settings, "amiga-ocs");
        const BusTime bus = idle_frame(machine).bus;
        figures.push_back({fmt::format("{}: free slots of the 160 under the picture", what), slots,
                           160 - share(bus.scanout, 256 * machine.memory.cycle),
                           tolerance::bus_share, Basis::definition});
        figures.push_back({fmt::format("{}: % of the frame free", what), percent,
                           100 * share(bus.idle, bus.total()), tolerance::bus_share,
                           Basis::definition});
    }
    const MachineConfig ntsc =
        machine_with({"framebuffer.planes=1", "memory.cycle_ns=279.4",
                      "processor.clock_mhz=7.15909", "framebuffer.offscreen_rows=200"},
                     "amiga-ocs");
    figures.push_back({"blit of 320x200 in one plane, µs, waits aside", "2235",
                       in_us(unhindered(cost_on(ntsc, "blit 0, 0, 320, 200, 0, 256"))),
                       tolerance::drawing_speed});
    figures.push_back(
        {"slots a line pixel", "4",
         share(unhindered(cost_on(ntsc, "line 0, 0, 319, 255")), 320 * ntsc.memory.cycle),
         tolerance::drawing_speed, Basis::calibrated});
    return figures;
}

Figures other_machines() {
    const MachineConfig mac = machine_with({}, "mac-plus");
    const BusTime bus = idle_frame(mac).bus;
    const auto filling = run_frames(mac, "again: clear\njump again", 10);
    return {{"Macintosh Plus, Hz", "60.15", field_rate(mac), tolerance::rate, Basis::definition},
            {"Macintosh Plus, MB/s left to the processor", "2.56",
             share(bus.idle, bus.total()) * 2 / in_us(mac.memory.cycle), tolerance::bus_share},
            {"the same, as written by a loop of fills", "2.56",
             real(filling->machine().processor_counters().writes) * 2 /
                 in_us(filling->machine().now().time_since_epoch()),
             tolerance::bus_share, Basis::repeated},
            {"µPD7220, ns a pixel, waits aside", "800",
             in_ns(unhindered(cost_on(machine_with({}, "upd7220"), "line 0, 0, 999, 700"))) / 1000,
             tolerance::drawing_speed, Basis::calibrated}};
}

Figures fpga_board() {
    const Assignments deep{"framebuffer.planes=32"};
    const Budget fpga = budget_of(deep, "fpga");
    const auto fails = [&](int fifo_lines) {
        return idle_frame(machine_with(deep + Assignments{fmt::format("memory.fifo_words={}",
                                                                      1280 * fifo_lines)},
                                       "fpga"))
                           .underflow_pixels > 0
                   ? 1.0
                   : 0.0;
    };
    return {{"640x480x32, Mbit/s over a frame", "589", fpga.scanout.average_bytes_per_s * 8e-6},
            {"640x480x32, Mbit/s over a line", "644", fpga.scanout.line_bytes_per_s * 8e-6},
            {"640x480x32, Mbit/s at the peak", "806", fpga.scanout.peak_bytes_per_s * 8e-6},
            {"on 640 Mbit/s with a FIFO of one line: fails (1 is yes)", "1", fails(1),
             tolerance::exact},
            {"with a FIFO of four lines: fails", "0", fails(4), tolerance::exact}};
}

/// Each part's times are set as keys, and measured again from the cycles that drawing takes.
Figures chip_figures() {
    Figures figures;
    const auto add = [&](const std::string& what, const std::string& published, double simulated) {
        figures.push_back({what, published, simulated});
    };
    for (const auto& [name, cycle, page] : {std::tuple{"41256-150", 260, 0},
                                            {"44C256-80", 150, 50},
                                            {"44C256-100", 190, 55},
                                            {"44C251-100", 190, 60},
                                            {"EDO-60", 104, 25}}) {
        const MachineConfig machine =
            machine_with({fmt::format("memory.cycle_ns={}", cycle),
                          fmt::format("memory.page_cycle_ns={}", page), "memory.refresh_us=0"});
        const auto drawing_ns = [&](const char* program) {
            return in_ns(run_frames(machine, program, 1)->machine().frame_counters().bus.drawing);
        };
        add(fmt::format("{}, ns a word down a column", name), std::to_string(cycle),
            drawing_ns("fill_rect 0, 0, 4, 100") / 100);
        if (page != 0)
            add(fmt::format("{}, ns a further word along a row", name), std::to_string(page),
                (drawing_ns("fill_rect 0, 0, 404, 1") - drawing_ns("point 0, 0")) / 100);
    }
    const MachineConfig standard = machine_with({});
    const BusTime bus = idle_frame(standard).bus;
    const double refreshes_per_ms = share(bus.refresh, standard.memory.cycle) / in_ms(bus.total());
    add("44C256, refreshes in 8 ms", "512", refreshes_per_ms * 8);
    add("EDO, refreshes in 64 ms", "4096", refreshes_per_ms * 64);
    const auto highest_mhz = [](const Assignments& settings) {
        return machine_with(settings)
            .timing.at_field_rate(budget_of(settings).max_field_hz)
            .pixel_clock.mhz();
    };
    add("44C251, ns a serial word at the highest rate", "30",
        1000 / highest_mhz({"memory.bus_bits=8"}));
    add("44C251, words a block write", "4",
        160 /
            real(cost_on(machine_with({"memory.block_write=4"}), "fill_rect 0, 0, 640, 1").writes));
    add("VGA's DAC, colours to choose 256 from", "262144",
        real(budget_of({"framebuffer.planes=8"}, "vga").framebuffer.palette_colors));
    add("Bt458 at 5:1, highest MHz", "165",
        highest_mhz({"dac.max_mhz=165", "memory.bus_bits=8", "memory.serial_banks=5"}));
    add("RS-343A, volts at white", "0.714", to_volts(255, 8));
    add("RS-343A, volts at black", "0.054", to_volts(0, 8));
    return figures;
}

Figures phosphors() {
    Figures figures;
    using Times = std::array<const char*, 3>;
    for (const auto& [name, kind, times] :
         {std::tuple{"P1", PhosphorKind::p1, Times{"27", "60", "95"}},
          {"P3", PhosphorKind::p3, {"19", "45", "74"}},
          {"P4", PhosphorKind::p4, {"0.32", "3.3", "20"}},
          {"P31", PhosphorKind::p31, {"0.34", "4.5", "32"}}}) {
        Seconds time{1e-5};
        for (std::size_t i = 0; i < times.size(); ++i) {
            const double level = std::pow(0.1, real(static_cast<int>(i) + 1));
            while (phosphor_of(kind).afterglow(time) > level) time *= 1.0002;
            figures.push_back(
                {fmt::format("{}, ms to {:g}%", name, 100 * level), times[i], time.count() * 1000});
        }
    }
    return figures;
}

Figures fusion_rates() {
    Figures figures;
    for (const auto& [luminance, hz] : {std::pair{10.0, "71.5"}, {30.0, "80.4"}, {100.0, "89.9"}}) {
        figures.push_back({fmt::format("fusion of 24° by 18° at {} cd/m², Hz", luminance), hz,
                           fusion_hz({luminance, 24, 18}, [](double /*hz*/) { return 1.0; })});
    }
    return figures;
}

}  // namespace

double Figure::published_value() const {
    return parse_real(published).value();
}

bool Figure::is_met() const {
    if (allowed.bound == Bound::at_least) return simulated >= published_value();
    if (allowed.bound == Bound::at_most) return simulated <= published_value();
    const std::size_t point = published.find('.');
    const double last_digit = point == std::string::npos
                                  ? 1
                                  : std::pow(0.1, real(std::ssize(published)) -
                                                      real(static_cast<std::int64_t>(point)) - 1);
    return std::abs(simulated - published_value()) <=
           allowed.relative * published_value() + allowed.last_digits * last_digit;
}

std::vector<FigureTable> published_figures() {
    const char* rogers = "Rogers, *Procedural Elements for Computer Graphics*, 2nd ed., chapter 1.";
    const char* foley =
        "Foley et al., *Computer Graphics: Principles and Practice*, 2nd ed., chapter 18.";
    const auto defined = [](FigureTable table) {
        table.figures = as_definitions(table.figures);
        return table;
    };
    return {
        v9938_figures(),
        n64_figures(),
        sdram_burst_figures(),
        controller_figures(),
        defined(
            {"Flicker",
             "The elaTCSF model of Cai et al., SIGGRAPH Asia 2024, whose formula and constants are "
             "used here.",
             fusion_rates()}),
        stm32_figures(),
        esp32_figures(),
        {"Amiga OCS", "The Amiga Hardware Reference Manual, for the blitter of an NTSC machine.",
         amiga(), Evidence::maker},
        {"Macintosh Plus and µPD7220",
         "Guide to the Macintosh Family Hardware; Intel's 82720 data sheet.", other_machines(),
         Evidence::maker},
        {"TMS34020 with 8-bit pixels", foley, tms34020()},
        triangle_machine_figures(),
        architecture_figures(),
        depth_and_texel_figures(),
        defined({"Frame buffers", rogers, textbook_buffers()}),
        defined({"Television", rogers, television()}),
        defined({"Interlaced modes", "ITU-R BT.601, CTA-861 and VESA DMT.", interlaced_modes()}),
        defined({"Memory", foley, memory_systems()}),
        defined({"An FPGA board", "Arithmetic.", fpga_board()}),
        defined(geometry_figures()),
        defined(classic_load_figures()),
        defined(cell_and_sprite_figures()),
        defined({"Parts", "Data sheets.", chip_figures()}),
        defined({"Phosphors", "Tektronix, 1966.", phosphors()})};
}

}  // namespace rasterlab
