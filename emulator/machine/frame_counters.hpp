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
    std::int64_t sprites_dropped = 0;  ///< once for each sprite and scan
    BandCounters bands{};

    /// What has been added to `earlier`. What is worst stays that of all frames.
    [[nodiscard]] FrameCounters since(const FrameCounters& earlier) const {
        FrameCounters change = *this;
        change.frames -= earlier.frames;
        for (const auto part : BusTime::parts()) change.bus.*part -= earlier.bus.*part;
        change.underflow_pixels -= earlier.underflow_pixels;
        change.torn_frames -= earlier.torn_frames;
        change.bursts.bursts -= earlier.bursts.bursts;
        change.bursts.row_misses -= earlier.bursts.row_misses;
        for (const auto part :
             {&TimeUse::data, &TimeUse::opening, &TimeUse::turnaround, &TimeUse::overhead})
            change.bursts.use.*part -= earlier.bursts.use.*part;
        change.host.requests -= earlier.host.requests;
        change.host.total_latency -= earlier.host.total_latency;
        change.sprites_dropped -= earlier.sprites_dropped;
        change.bands.late -= earlier.bands.late;
        change.bands.dropped -= earlier.bands.dropped;
        return change;
    }

    friend bool operator==(const FrameCounters&, const FrameCounters&) = default;
};

}  // namespace rasterlab
