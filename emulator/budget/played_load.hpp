// Figures that follow no formula taken from running the machine.
#pragma once

#include "budget/display_model.hpp"
#include "machine/frame_counters.hpp"

namespace rasterlab {

// These throw InputError for a machine that is too large to run.

/// Of a few steady frames.
FrameCounters play_idle(const MachineConfig& config, Content content);
/// Plays until a frame repeats the one before, as all later ones then do. A display that keeps
/// falling behind counts as an underflow. Only for a memory on which a scroll changes no time.
bool underflows_when_idle(MachineConfig config, Content content);
/// The lines that an endless `clear` covers in a frame, with no work between them.
double lines_cleared_by_processor(const MachineConfig& config);
double lines_cleared_by_engines(const MachineConfig& config);

}  // namespace rasterlab
