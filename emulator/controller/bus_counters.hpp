// Who uses the memory, and what is counted of that.
#pragma once

#include <array>

#include "device/access.hpp"

namespace rasterlab {

enum class BusOwner : std::uint8_t { idle, scanout, refresh, drawing, host };

/// The host and drawing are the memory's guests.
constexpr bool is_guest(BusOwner owner) {
    return owner == BusOwner::host || owner == BusOwner::drawing;
}

/// Who had the port that the processor draws on.
struct BusTime {
    Duration scanout{};
    Duration refresh{};
    Duration drawing{};
    Duration idle{};
    Duration host{};

    [[nodiscard]] Duration total() const { return scanout + refresh + drawing + idle + host; }
    /// In the order of `BusOwner`.
    static constexpr std::array<Duration BusTime::*, 5> parts() {
        return {&BusTime::idle, &BusTime::scanout, &BusTime::refresh, &BusTime::drawing,
                &BusTime::host};
    }
    [[nodiscard]] Duration& of(BusOwner owner) {
        return this->*parts()[static_cast<std::size_t>(owner)];
    }
    friend bool operator==(const BusTime&, const BusTime&) = default;
};

/// Time lost to others before an access could start.
struct Waits {
    Duration scanout{};
    Duration refresh{};
    Duration host{};
};

/// What drawing got of what it asked for: its first `words`.
struct Grant {
    Instant start;
    Instant end;  ///< when the words have moved
    int words = 0;
    bool row_was_open = false;
    Instant until{};  ///< of a burst: when its own time on the memory is over
};

/// Of all bursts that have been granted. A machine that draws in single cycles counts none.
struct BurstCounters {
    std::int64_t bursts = 0;
    std::int64_t row_misses = 0;
    TimeUse use;

    void add(const Service& burst) {
        ++bursts;
        row_misses += burst.row_miss ? 1 : 0;
        use += burst.use;
    }
    friend bool operator==(const BurstCounters&, const BurstCounters&) = default;
};

/// Of the requests whose last word has been granted. Latency runs from asking to that word's end.
struct HostCounters {
    std::int64_t requests = 0;
    Seconds total_latency{};
    Duration worst_latency{};

    friend bool operator==(const HostCounters&, const HostCounters&) = default;
};

/// Of a machine that draws in bands, which count from the top.
struct BandCounters {
    std::int64_t late = 0;  ///< each once for each frame
    int worst = -1;         ///< the one that took longest to draw, if any took time
    Duration worst_time{};
    std::int64_t dropped = 0;  ///< primitives without a processor, once for each band and frame

    friend bool operator==(const BandCounters&, const BandCounters&) = default;
};

}  // namespace rasterlab
