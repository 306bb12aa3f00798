#pragma once

#include "description/memory_conflicts.hpp"

namespace rasterlab {

/// Of the z-buffer, the stages and the engines.
void add_rasterizer_conflicts(const MachineConfig& config, const ReportConflict& conflict);

}  // namespace rasterlab
