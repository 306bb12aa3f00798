// Runs the benchmarks, then prints each figure that has a target.
#include <benchmark/benchmark.h>
#include <fmt/format.h>

#include <map>

#include "bench/workloads.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

struct Ratio {
    std::string what;
    std::string ours;
    std::string peer;  ///< empty where our rate is the figure
    double reach = 0;
    double aim = 0;
};

std::vector<Ratio> all_ratios() {
    std::vector<Ratio> ratios{
        {"scan-out / SDL_BlitSurface", "scanout/vram", "sdl_blit", 1.5, 2},
        {"lines / SDL's software renderer", "lines/vram", "sdl_lines", 0.5, 1},
        {"fills / pixman_fill", "fills/vram", "pixman_fills", 0.25, 0.5},
        {"text / pixman through a 1-bit mask", "text", "pixman_text", 0.25, 0.5},
        {"triangles / llvmpipe", "triangles", "llvmpipe_triangles", 0.75, 1.5},
        {"measure / vcd2fst", "measure_dump", "vcd2fst", 1},
        {"fills under processor arbitration / steal", "fills/snowy_vram", "fills/vram", 0.1,
         1.0 / 3},
        {"the same on DRAM", "fills/snowy_dram", "fills/dram", 0.1, 1.0 / 3}};
    for (const std::string memory : {"dram", "starved_dram", "planar", "sdram"}) {
        for (const std::string work : {"scanout", "lines", "fills"}) {
            ratios.push_back({fmt::format("{} on {} / on vram", work, memory),
                              fmt::format("{}/{}", work, memory), work + "/vram", 0.1, 1.0 / 3});
        }
    }
    for (const std::string program : {"demo", "workload"}) {
        for (const EmbeddedFile& preset : presets()) {
            if (preset.name == "default") continue;
            ratios.push_back({fmt::format("the {} on {} / on the default", program, preset.name),
                              fmt::format("{}_on/{}", program, preset.name),
                              program + "_on/default", 0.1, 1.0 / 3});
        }
    }
    ratios.insert(ratios.end(),
                  {{"fills on SDRAM with a host / on DRAM", "fills/sdram", "fills/dram", 0.1},
                   {"large fills on 16-bit SDRAM with a host / on DRAM",
                    "draw/large_fills_on_sdram", "draw/large_fills_on_dram", 1.0 / 30},
                   {"four layers and 64 sprites / real time", "layers_and_sprites", "", 5},
                   {"a still picture / real time", "still/picture", "", 200, 1000},
                   {"timing only / real time", "still/timing", "", 200, 1000},
                   {"the demo / real time", "demo", "", 20},
                   {"a sweep on two cores / on one", "simulated_rows/2", "simulated_rows/1", 1.8},
                   {"sweeps of 10,000 budgets a second", "budget_rows/2", "", 1},
                   {"sweeps of 100 runs a second", "simulated_rows/2", "", 0.5},
                   {"window at 640x480 / real time", "window/small_speed", "", 0.99},
                   {"window at 640x480, pictures a second", "window/small_pictures", "", 30},
                   {"window at 1280x1024 / real time", "window/large_speed", "", 0.99},
                   {"window at 1280x1024, pictures a second", "window/large_pictures", "", 55, 60},
                   {"rate at ten times the frames", "whole_run/500/200", "whole_run/50/200"},
                   {"rate at ten times the pixels", "whole_run/50/2000", "whole_run/50/200"},
                   {"rate at ten times the program", "assembler/500000", "assembler/50000"},
                   {"product / reference model", "product_model", "reference_model"},
                   {"own stack / coroutines", "own_stack", "coroutines"}});
    return ratios;
}

class RatioReporter final : public benchmark::ConsoleReporter {
public:
    RatioReporter() : ConsoleReporter(OO_None) {}

    void ReportRuns(const std::vector<Run>& runs) override {
        for (const Run& run : runs) {
            if (run.run_type == Run::RT_Aggregate && run.aggregate_name != "median") continue;
            ConsoleReporter::ReportRuns({run});
            const auto rate = run.counters.find("items_per_second");
            if (rate == run.counters.end()) continue;
            rates_[run.run_name.function_name +
                   (run.run_name.args.empty() ? "" : "/" + run.run_name.args)] = rate->second.value;
        }
    }

    void Finalize() override {
        std::vector<TableRow> rows{{""}, {"", "measured", "reach", "aim", ""}};
        const auto target = [](double value) { return value == 0 ? "" : plain_number(value, 3); };
        for (const Ratio& ratio : all_ratios()) {
            if (!rates_.contains(ratio.ours) || !rates_.contains(ratio.peer)) continue;
            const double measured = rates_[ratio.ours] / rates_[ratio.peer];
            rows.push_back({ratio.what, plain_number(measured, 3), target(ratio.reach),
                            target(ratio.aim), measured < ratio.reach ? "MISSED" : ""});
        }
        GetOutputStream() << table_text(rows, "<>>><");
    }

private:
    std::map<std::string, double> rates_{{"", 1}};
};

}  // namespace
}  // namespace rasterlab

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
    rasterlab::register_preset_benchmarks();
    rasterlab::RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    benchmark::Shutdown();
    return 0;
}
