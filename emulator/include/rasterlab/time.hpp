// Simulated time, in whole picoseconds. Public API.
#pragma once

#include <chrono>
#include <cstdint>

namespace rasterlab {

/// A length of simulated time. Converts from `std::chrono` literals such as `190ns`.
using Duration = std::chrono::duration<std::int64_t, std::pico>;

/// Tags instants of a simulated machine, so that they cannot be mixed with a wall clock's.
struct MachineClock {};

/// A point in simulated time. Zero is reset: the start of the first vertical blanking.
using Instant = std::chrono::time_point<MachineClock, Duration>;

/// A number of display-processor clock cycles.
struct Cycles {
    std::int64_t count = 0;
};

}  // namespace rasterlab
