// Two programs on every preset that can run it. Items are simulated seconds.
#include "bench/workloads.hpp"
#include "files/disk_files.hpp"
#include "runs/project.hpp"

namespace rasterlab {
namespace {

/// The program's first second, from reset.
void run_on(benchmark::State& state, const std::string& path, const std::string& preset,
            OutputLevel level) {
    const Project project(path, {.machine = preset}, builtin_instructions());
    while (state.KeepRunning()) {
        Simulation simulation(project.machine(), project.program());
        simulation.machine().start_output(level);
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
        const std::string name(preset.name);
        benchmark::RegisterBenchmark(("demo_on/" + name).c_str(), run_on, demo_path(), name,
                                     OutputLevel::picture);
        benchmark::RegisterBenchmark(("workload_on/" + name).c_str(), run_on,
                                     example_path("workload.dl"), name, OutputLevel::timing);
    }
}

}  // namespace rasterlab
