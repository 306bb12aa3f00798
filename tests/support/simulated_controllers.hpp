// Open-source SDRAM controllers: the highest pixel clock of their Verilog, and the keys that
// `measure` found in one waveform of each.
#pragma once

#include "support/figure_tools.hpp"

namespace rasterlab {

struct SimulatedController {
    struct Depth {
        int fifo_words;
        const char* alone_mhz;
        const char* with_cpu_mhz;
    };

    /// Of the design that was simulated, at the mode's own pixel clock.
    [[nodiscard]] Assignments settings(const Depth& depth, bool has_cpu) const;

    const char* name;
    const char* part;
    const char* keys;  ///< of `[memory]`
    double cpu_mb_per_s;
    int cpu_words;
    std::vector<Depth> depths;
    Miss miss;
    std::pair<int, bool> calibrated;  ///< the depth, and whether with the CPU
};

std::vector<SimulatedController> simulated_controllers();

}  // namespace rasterlab
