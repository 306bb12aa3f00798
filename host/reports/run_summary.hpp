#pragma once

#include "processor/profile.hpp"
#include "processor/simulation.hpp"
#include "reports/rasterizer_report.hpp"
#include "surfaces/sources/bands.hpp"

namespace rasterlab {

/// What a run has come to, for reports.
struct RunSummary {
    /// The buffer on show, where that is stored as runs.
    struct Runs {
        std::int64_t count = 0;
        std::int64_t bytes = 0;  ///< each row in whole words
        int busiest_row = 0;
        int most_in_row = 0;
    };

    explicit RunSummary(const Simulation& simulation);

    [[nodiscard]] double load() const { return share(processor.busy(), elapsed); }
    /// While the processor is busy, or the engine of the bands if that takes longer.
    [[nodiscard]] double pixels_per_s() const {
        return processor.pixels == 0 ? 0
                                     : static_cast<double>(processor.pixels) /
                                           in_seconds(std::max(processor.busy(), band_work));
    }
    [[nodiscard]] Seconds mean_host_latency() const {
        return frames.host.total_latency /
               static_cast<double>(std::max<std::int64_t>(1, frames.host.requests));
    }

    Duration elapsed;
    FrameCounters frames;
    ProcessorCounters processor;
    Duration band_work;
    RasterizerSummary rasterizer;
    bool halted;  ///< without a fault
    std::optional<Diagnostic> fault;
    std::vector<InstructionCost> instructions;
    /// Pictures that the program completes a second: its swaps, or else its waits for vertical
    /// blanking. If it has neither and halts, how often it could run.
    double pictures_per_s = 0;
    std::optional<std::int64_t> pictures;  ///< if it has swaps or waits
    double host_bytes_per_s = 0;
    bool host_stalled = false;  ///< so long that it lost over 1% of its requests
    std::optional<std::int64_t> fifo_least_words;
    std::optional<Runs> runs;
};

/// Nothing unless the picture is stored as runs.
std::optional<RunSummary::Runs> shown_runs(const Machine& machine);

}  // namespace rasterlab
