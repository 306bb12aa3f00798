#pragma once

#include "controller/bus_counters.hpp"

namespace rasterlab {

/// Totals over the frames that have ended.
struct FrameCounters {
    std::int64_t frames = 0;
    BusTime bus;
    std::int64_t underflow_pixels = 0;
    std::int64_t torn_frames = 0;
    BurstCounters bursts{};
    HostCounters host{};

    friend bool operator==(const FrameCounters&, const FrameCounters&) = default;
};

}  // namespace rasterlab
