#pragma once

#include "description/memory_conflicts.hpp"

namespace rasterlab {

/// Whether the picture has a size at all. If not, nothing else can be checked.
bool check_scale(const MachineConfig& config, const ReportConflict& conflict);
/// Of layers, cells, sprites, runs and bands.
void add_display_conflicts(const MachineConfig& config, const ReportConflict& conflict);

}  // namespace rasterlab
