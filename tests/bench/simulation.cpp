// Items are pixels, but where a function says otherwise.
#include <fmt/format.h>

#include "bench/workloads.hpp"
#include "files/disk_files.hpp"
#include "pictures/screen.hpp"
#include "reference/plan_machine.hpp"
#include "runs/project.hpp"

namespace rasterlab {
namespace {

using Memory = std::vector<std::string>;

// On the default bus, DRAM cannot feed this mode; four times the width can.
const Memory vram;
const Memory dram{"memory.kind=dram", "memory.bus_bits=128"};
const Memory starved_dram{"memory.kind=dram"};
const Memory planar{"framebuffer.layout=planar"};
const Memory snowy_vram{"memory.arbitration=processor"};
const Memory snowy_dram{"memory.kind=dram", "memory.bus_bits=128", "memory.arbitration=processor"};
// The same width as `dram`, so that a pixel takes as many words.
const Memory sdram{"memory.part=mt48lc16m16a2-75", "memory.bus_bits=128", "memory.fifo_words=128",
                   "memory.arbitration=priority", "host.mb_per_s=100"};

// The chip's own 16 bits.
const Memory narrow_sdram{"memory.part=mt48lc16m16a2-75", "memory.fifo_words=128",
                          "memory.arbitration=priority", "host.mb_per_s=20"};

/// Columns of every value, so that neighbouring pixels differ.
const std::string stripes =
    "mov r0, WIDTH\nstripe: mul r1, r0, 77\ncolor r1\nfill_rect r0, 0, 1, 8\nloop r0, stripe\n"
    "mov r0, 8\ndouble: blit 0, 0, WIDTH, r0, 0, r0\nadd r0, r0\njump_lt r0, HEIGHT, double\n";

std::unique_ptr<Simulation> started_with_stripes(const MachineConfig& machine,
                                                 const std::string& then, OutputLevel level) {
    auto simulation = start(machine, stripes + "mov r15, 1\n" + then, level);
    while (simulation->processor().registers()[15] == 0) simulation->run_frame();
    return simulation;
}

void scanout(benchmark::State& state, const Memory& memory) {
    const auto simulation =
        started_with_stripes(bench_machine(memory),
                             ".ramp A, 256, 0, 0xFF8040\n.ramp B, 256, 0x4080FF, 0\n"
                             "frame: wait_vblank\npalette A\nwait_vblank\npalette B\njump frame",
                             OutputLevel::picture);
    while (state.KeepRunning()) simulation->run_frame();
    state.SetItemsProcessed(state.iterations() * bench_screen.width * bench_screen.height);
}

/// Repeats `body` without end, on a run that converts no pixels.
void draw(benchmark::State& state, const Memory& memory, const std::string& body) {
    const auto simulation = start(bench_machine(memory), "again:\n" + body + "\njump again");
    while (state.KeepRunning()) simulation->run_frame();
    if (simulation->processor().stopped()) state.SkipWithError("the program stopped");
    state.SetItemsProcessed(simulation->machine().processor_counters().pixels);
}

std::string line_program() {
    std::string text;
    for (const auto& [from, to] : long_lines())
        text += fmt::format("line {}, {}, {}, {}\n", from.x, from.y, to.x, to.y);
    return text;
}

std::string fill_program() {
    std::string text;
    for (const Point corner : fill_corners())
        text += fmt::format("fill_rect {0}, {1}, {2}, {2}\n", corner.x, corner.y, fill_side);
    return text;
}

void lines(benchmark::State& state, const Memory& memory) {
    draw(state, memory, line_program());
}

void fills(benchmark::State& state, const Memory& memory) {
    draw(state, memory, fill_program());
}

BENCHMARK_CAPTURE(scanout, vram, vram);
BENCHMARK_CAPTURE(scanout, dram, dram);
BENCHMARK_CAPTURE(scanout, starved_dram, starved_dram);
BENCHMARK_CAPTURE(scanout, planar, planar);
BENCHMARK_CAPTURE(scanout, sdram, sdram);
BENCHMARK_CAPTURE(lines, vram, vram);
BENCHMARK_CAPTURE(lines, dram, dram);
BENCHMARK_CAPTURE(lines, starved_dram, starved_dram);
BENCHMARK_CAPTURE(lines, planar, planar);
BENCHMARK_CAPTURE(lines, sdram, sdram);
BENCHMARK_CAPTURE(fills, vram, vram);
BENCHMARK_CAPTURE(fills, dram, dram);
BENCHMARK_CAPTURE(fills, starved_dram, starved_dram);
BENCHMARK_CAPTURE(fills, planar, planar);
BENCHMARK_CAPTURE(fills, sdram, sdram);
BENCHMARK_CAPTURE(fills, snowy_vram, snowy_vram);
BENCHMARK_CAPTURE(fills, snowy_dram, snowy_dram);
BENCHMARK_CAPTURE(draw, large_fills_on_dram, dram, "fill_rect 0, 0, WIDTH, HEIGHT");
BENCHMARK_CAPTURE(draw, large_fills_on_sdram, narrow_sdram, "fill_rect 0, 0, WIDTH, HEIGHT");
BENCHMARK_CAPTURE(draw, blit, vram, "blit 3, 5, 300, 300, 500, 400");
BENCHMARK_CAPTURE(draw, polygon, vram,
                  "fill_polygon 100, 100, 700, 150, 400, 300, 650, 700, 50, 500");
BENCHMARK_CAPTURE(draw, flood, vram,
                  "color 255\ncircle 500, 500, 300\nxor r0, 1\ncolor r0\nflood_fill 500, 500");

/// Items are characters.
void text(benchmark::State& state) {
    const MachineConfig machine = bench_machine();
    const std::string line = fmt::format("text 10, 10, \"{}\"\n", bench_text);
    draw(state, vram, line);
    state.SetItemsProcessed(state.items_processed() * std::ssize(bench_text) /
                            cost_on(machine, line).pixels);
}
BENCHMARK(text);

/// Items are simulated seconds, so the rate is the speed against real time.
void count_seconds(benchmark::State& state, Simulation& simulation) {
    const Instant begin = simulation.machine().now();
    while (state.KeepRunning()) simulation.run_frame();
    state.counters["items_per_second"] = {in_seconds(simulation.machine().now() - begin),
                                          benchmark::Counter::kIsRate};
}

void still(benchmark::State& state, OutputLevel level) {
    count_seconds(state, *started_with_stripes(bench_machine(), "halt", level));
}
BENCHMARK_CAPTURE(still, picture, OutputLevel::picture);
BENCHMARK_CAPTURE(still, timing, OutputLevel::timing);

void demo(benchmark::State& state) {
    const Project project(demo_path(), {}, builtin_instructions());
    Simulation simulation(project.machine(), project.program());
    simulation.machine().start_output(OutputLevel::picture);
    count_seconds(state, simulation);
}
BENCHMARK(demo);

/// At 640x480, with every layer scrolled and every sprite moved in every frame.
void layers_and_sprites(benchmark::State& state) {
    const MachineConfig machine = machine_with(
        {"layer1.kind=bitmap", "layer2.kind=bitmap", "layer3.kind=cells", "sprites.count=64"});
    Simulation simulation(machine, assemble_text(stripes + R"(
        .bitmap DOT
        .##.
        ####
        .end
        mov r1, 64
        dot: sub r2, r1, 1
        sprite r2, 0, 0, DOT
        loop r1, dot
        layer 1
        fill_circle 200, 200, 150
        layer 2
        shade 8, transparent
        fill_rect 100, 100, 400, 300
        layer 3
        cell_text 5, 5, "four layers"
        mov r15, 1
        frame: wait_vblank
        add r0, 1
        mov r1, 4
        scrolled: sub r2, r1, 1
        layer r2
        mul r2, r0, r1
        scroll r2, r0
        loop r1, scrolled
        mov r1, 64
        moved: sub r2, r1, 1
        mul r3, r2, 7
        add r4, r3, r0
        mod r4, WIDTH
        sprite r2, r4, r3
        loop r1, moved
        jump frame)",
                                                 machine, builtin_instructions()));
    simulation.machine().start_output(OutputLevel::picture);
    while (simulation.processor().registers()[15] == 0 && !simulation.processor().stopped())
        simulation.run_frame();
    count_seconds(state, simulation);
    if (simulation.processor().stopped()) state.SkipWithError("the program stopped");
}
BENCHMARK(layers_and_sprites);

/// Items are frames of 640x480, shown at 1280x960.
void crt_pass(benchmark::State& state) {
    const MachineConfig machine = machine_with({});
    const auto simulation = started_with_stripes(machine, "halt", OutputLevel::picture);
    Screen screen(machine);
    while (state.KeepRunning()) {
        screen.tube->run_to(screen.tube->now() + simulation->machine().beam().frame_period(),
                            simulation->machine().scanout().output().picture());
        screen.tube->steady_light(screen.light);
        benchmark::DoNotOptimize(screen.render(natural_screen_size(machine.timing)));
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(crt_pass);

/// Items are lines of source.
void assembler(benchmark::State& state) {
    std::string text;
    for (std::int64_t i = 0; i < state.range(0); ++i)
        text += fmt::format("l{0}: jump_lt r1, {0} % WIDTH + 1, l{1}\n", i, i / 2);
    const MachineConfig machine = bench_machine();
    while (state.KeepRunning())
        benchmark::DoNotOptimize(assemble_text(text, machine, builtin_instructions()));
    state.SetItemsProcessed(state.iterations() * state.range(0));
}
BENCHMARK(assembler)->Arg(50'000)->Arg(500'000);

/// From reset, repainting in every frame: `range(0)` frames of `range(1)` rows.
void whole_run(benchmark::State& state) {
    const MachineConfig machine =
        machine_with({fmt::format("video.mode=raw:640x{}@10", state.range(1))});
    const auto frames = static_cast<int>(state.range(0));
    while (state.KeepRunning())
        run_frames(machine, "again: add r0, 1\nbackground r0\nclear\nwait_vblank\njump again",
                   frames, OutputLevel::picture);
    state.SetItemsProcessed(state.iterations() * frames * machine.timing.width() *
                            machine.timing.height());
}
BENCHMARK(whole_run)->Args({50, 200})->Args({500, 200})->Args({50, 2000});

// The same program and three frames on both models. Items are runs.

constexpr const char* compared_program =
    "fill_rect 0, 0, WIDTH, HEIGHT / 2\ncolor 5\nfill_circle 160, 120, 100\nline 0, 0, WIDTH, "
    "HEIGHT";

void product_model(benchmark::State& state) {
    const MachineConfig machine = machine_with({"video.mode=320x240@60"});
    while (state.KeepRunning()) run_frames(machine, compared_program, 3, OutputLevel::picture);
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(product_model);

void reference_model(benchmark::State& state) {
    const MachineConfig config = machine_with({"video.mode=320x240@60"});
    while (state.KeepRunning()) {
        reference::PlanMachine machine(config);
        FullDatapath datapath(config, machine);
        Processor(assemble_text(compared_program, config, builtin_instructions()), datapath).run();
        machine.finish_frames(3);
    }
    state.SetItemsProcessed(state.iterations());
}
BENCHMARK(reference_model);

}  // namespace
}  // namespace rasterlab
