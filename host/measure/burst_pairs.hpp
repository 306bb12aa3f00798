// The kinds of pairs of bursts in a waveform, and what such a pair takes on our SDRAM.
#pragma once

#include <map>

#include "measure/pin_bursts.hpp"

namespace rasterlab {

struct BurstPair {
    // Of the first burst.
    Direction direction{};
    int words = 0;
    bool had_to_open = false;
    // Of the second.
    Direction next_direction{};
    PinBurst::Row next_found{};
    bool is_in_same_bank = false;
    bool goes_on = false;  ///< at the next column
    bool has_refresh = false;

    [[nodiscard]] bool turns() const { return direction != next_direction; }
    [[nodiscard]] bool only_reads() const { return !turns() && direction == Direction::read; }
    /// From the first one's first read or write to the second one's, where the second one waits.
    [[nodiscard]] Clocks stride_on(const MemoryConfig& memory) const;

    friend auto operator<=>(const BurstPair&, const BurstPair&) = default;
};

struct SeenStrides {
    Clocks least;
    int times = 0;
    int times_least = 0;
};

/// Of the pairs that have no refresh between them.
std::map<BurstPair, SeenStrides> pairs_in(const std::vector<PinBurst>& bursts);

}  // namespace rasterlab
