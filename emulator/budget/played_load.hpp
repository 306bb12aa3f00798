// Figures that follow no formula under a controller of bursts, taken from running it.
#pragma once

#include "description/config.hpp"
#include "machine/frame_counters.hpp"

namespace rasterlab {

/// Enough frames for a steady figure: one, unless they are tiny.
int frames_to_play(const MachineConfig& config);

/// These throw InputError for a machine that is too large to run.
FrameCounters play_idle(const MachineConfig& config, int frames);
/// The lines that an endless `clear` covers in a frame, with no work between them.
double lines_cleared_in_bursts(const MachineConfig& config);

}  // namespace rasterlab
