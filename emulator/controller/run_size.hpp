#pragma once

#include "description/config.hpp"

namespace rasterlab {

/// Throws InputError if a frame has too many bursts or cycles to simulate.
void check_run_size(const MachineConfig& config);

/// At most how many bursts the display, refresh and host have in a frame, and how many slots.
std::int64_t bursts_per_frame(const MachineConfig& config);

/// The least that any access takes.
Duration shortest_access(const MemoryConfig& memory);

}  // namespace rasterlab
