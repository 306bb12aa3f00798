// Sweeps and the window, on the wall clock.
#include <fmt/format.h>

#include "bench/workloads.hpp"
#include "files/input.hpp"
#include "sweep/row_formats.hpp"
#include "sweep/sweep.hpp"
#include "window/window.hpp"

namespace rasterlab {
namespace {

/// Items are whole sweeps, with each row formatted as JSON and as CSV.
void run_sweep(benchmark::State& state, const std::vector<std::string>& vary, bool with_program) {
    DiskFiles files;
    const ProgramFile program(example_path("workload.dl"), files, builtin_instructions());
    const Combinations combinations(vary);
    const RowFormats formats(combinations, with_program);
    const Sweep sweep(combinations, {}, files, with_program ? &program : nullptr, 10);
    while (state.KeepRunning()) {
        work_in_order(
            0, combinations.size(), static_cast<int>(state.range(0)), [&](std::size_t index) {
                const Json row = sweep.row(index, [](const Json& /*row*/) { return true; });
                return [&state, text = json_text(row, -1) + formats.csv_line(row),
                        failed = row.contains("error")] {
                    if (failed) state.SkipWithError(text.c_str());
                };
            });
    }
    state.SetItemsProcessed(state.iterations());
}

void budget_rows(benchmark::State& state) {
    run_sweep(state,
              {"memory.kind=vram,dram", "video.refresh_hz=21:120:1", "memory.cycle_ns=100:198:2"},
              false);
}
BENCHMARK(budget_rows)->Arg(2)->UseRealTime();

void simulated_rows(benchmark::State& state) {
    run_sweep(state, {"memory.kind=vram,dram", "video.refresh_hz=51:100:1"}, true);
}
BENCHMARK(simulated_rows)->Arg(1)->Arg(2)->UseRealTime();

/// Five seconds of the demo with the CRT on. Items are simulated seconds, or pictures presented.
void window(benchmark::State& state, const char* mode, bool counts_pictures) {
    Project project(demo_path(), {.mode = mode}, builtin_instructions());
    while (state.KeepRunning()) {
        try {
            const WindowRun run = run_in_window(project, 300);
            const double items =
                counts_pictures ? static_cast<double>(run.presented)
                                : in_seconds(run.simulation->machine().now().time_since_epoch());
            state.counters["items_per_second"] = items / run.host_time.count();
        } catch (const NoWindow& reason) {
            state.SkipWithError(reason.what());
        }
    }
}
BENCHMARK_CAPTURE(window, small_speed, "640x480@60", false)->Iterations(1)->Repetitions(1);
BENCHMARK_CAPTURE(window, small_pictures, "640x480@60", true)->Iterations(1)->Repetitions(1);
BENCHMARK_CAPTURE(window, large_speed, "1280x1024@60", false)->Iterations(1)->Repetitions(1);
BENCHMARK_CAPTURE(window, large_pictures, "1280x1024@60", true)->Iterations(1)->Repetitions(1);

}  // namespace
}  // namespace rasterlab
