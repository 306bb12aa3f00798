// What the words of one stream of the display cost at worst, with what can come between its turns.
#pragma once

#include "budget/burst_costs.hpp"
#include "budget/display_model.hpp"
#include "controller/fetch_rules.hpp"
#include "controller/policy.hpp"

namespace rasterlab {

/// For the beam's times, which are rounded to a picosecond.
inline constexpr Seconds beam_rounding{4e-12};

struct Pace {
    Seconds turn{};  ///< a whole burst from each plane
    Seconds word{};
    Seconds line{};         ///< what short bursts and new rows add to a line's words
    Seconds within_line{};  ///< the part of that which can come before the line's last word
};

/// What the others can put between two turns of a stream.
struct Between {
    Duration guests{};            ///< the bursts of the host and of drawing
    bool rival = false;           ///< another stream of the display, which is not counted here
    bool in_other_banks = false;  ///< the rivals leave its row open
};

/// What the host and drawing can do to the display. Each time is zero where there is no such burst.
struct GuestLoad {
    GuestLoad(const MachineConfig& config, const Policy& policy, Drawing load);

    // The longest stride of a burst.
    Duration host{};
    Duration drawing{};
    Duration early{};  ///< the bursts that an early arbiter has chosen already
    Policy::DisplayWait wait;
    Policy::DisplayWait wait_without_host;
};

/// Bursts of a whole line begin at multiples of this many words.
int grain_of(const LineShape& line, const MemoryConfig& memory);
/// From a serial port, a burst is one transfer.
inline BurstCosts::Shape burst_shape(const LineShape& line, int words, int grain) {
    return {line.serial ? 1 : words, grain};
}
/// Of a stream whose words follow each other.
Pace pace_of(const BurstCosts& costs, const MemoryConfig& memory, const LineShape& line, int grain,
             Between between);

/// What refresh takes from the display.
struct RefreshLoad {
    /// `each` is what one adds, and `held_up` the longest that one can wait.
    RefreshLoad(const FetchRules& rules, Seconds each, Seconds held_up);

    double share = 0;
    Seconds at_once{};  ///< one may fall due at once, and more may have waited
};

/// What a time becomes where others take `share` of it.
inline double slowdown_for(double share) {
    constexpr double least_left = 1e-6;
    return 1 / std::max(1 - share, least_left);
}

}  // namespace rasterlab
