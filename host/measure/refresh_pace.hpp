// How often a controller refreshes. Some do several refreshes close together, and then rest.
#pragma once

#include <optional>
#include <span>

#include "time/units.hpp"

namespace rasterlab {

struct RefreshPace {
    int group = 1;    ///< how many usually come close together
    Clocks interval;  ///< from one group to the next; rather too short than too long
};

/// `starts` are in order. Nothing unless there are three groups.
std::optional<RefreshPace> pace_of_refreshes(std::span<const Clocks> starts);

}  // namespace rasterlab
