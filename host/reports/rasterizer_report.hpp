// What a run's triangles, stages and engines come to. Shares are of the processor's busy time,
// outside which no engine works.
#pragma once

#include <optional>
#include <string_view>

#include "machine/machine.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {

/// Whether drawing's memory cycles are those of engines' banks, which no observer is told of.
inline bool draws_in_banks(const MachineConfig& config) {
    return config.rasterizer.has_engines() && !config.draws_in_bands();
}

struct RasterizerSummary {
    explicit RasterizerSummary(const Machine& machine);

    std::int64_t triangles = 0;
    double triangles_per_s = 0;
    double set_up_load = 0;           ///< the processor's own work
    std::optional<double> edge_load;  ///< with stages
    /// Without engines the processor is the one. An array in lock step is one if it is very large.
    std::vector<double> engine_load;
    /// "set-up", "edges" or "engines"; without engines, "processor" or "memory".
    std::string_view binding;
    // Of the triangles, if there were any.
    std::optional<double> footprint_use;
    std::optional<double> regions_per_primitive;
};

/// None for a run with no triangles and no engines.
void add_rasterizer_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                         const RasterizerSummary& summary);
/// ", 4 x 4 engines in lock step", or nothing.
std::string rasterizer_features(const MachineConfig& config);

}  // namespace rasterlab
