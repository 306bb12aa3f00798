// Whether a design that fits an ideal SDRAM or PSRAM controller would also fit a real one.
// docs/validation.md has the controllers that the figures here are from.
#pragma once

#include "budget/display_model.hpp"

namespace rasterlab {

/// Whether the machine has such a memory, and its controller has not been measured.
bool assumes_ideal_controller(const MachineConfig& config);

/// Whether the display is still fed behind each of the slowest controllers that we have measured.
bool fits_slow_controllers(const MachineConfig& config, Drawing drawing, Content content);

}  // namespace rasterlab
