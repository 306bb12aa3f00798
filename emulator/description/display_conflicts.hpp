#pragma once

#include <optional>
#include <string>

#include "description/memory_conflicts.hpp"

namespace rasterlab {

/// Whether the picture has a size at all. If not, nothing else can be checked.
bool check_scale(const MachineConfig& config, const ReportConflict& conflict);
/// Of layers, cells, sprites, runs and bands.
void add_display_conflicts(const MachineConfig& config, const ReportConflict& conflict);

/// A key by which the display is not plain, and what that gives it.
struct DisplayFeature {
    std::string key;
    const char* what;
};
std::optional<DisplayFeature> feature_beyond_plan(const MachineConfig& config);

}  // namespace rasterlab
