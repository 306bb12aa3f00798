// One program on every preset that can run it. Items are simulated seconds.
#include <fmt/format.h>

#include "bench/workloads.hpp"
#include "files/disk_files.hpp"
#include "runs/project.hpp"

namespace rasterlab {
namespace {

/// The demo's first second from reset, with its pictures.
void demo_on(benchmark::State& state, const std::string& preset) {
    const Project project(demo_path(), {.machine = preset}, builtin_instructions());
    while (state.KeepRunning()) {
        Simulation simulation(project.machine(), project.program());
        simulation.machine().start_output(OutputLevel::picture);
        simulation.machine().run_until(Instant{std::chrono::seconds{1}});
        if (simulation.processor().stopped()) state.SkipWithError("the program stopped");
    }
    state.SetItemsProcessed(state.iterations());
}

}  // namespace

void register_preset_benchmarks() {
    for (const EmbeddedFile& preset : presets()) {
        const MachineConfig machine = machine_with({}, preset.name);
        if (machine.framebuffer.kind != LayerKind::bitmap) continue;
        benchmark::RegisterBenchmark(fmt::format("preset/{}", preset.name).c_str(), demo_on,
                                     std::string(preset.name));
    }
}

}  // namespace rasterlab
