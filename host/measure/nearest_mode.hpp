#pragma once

#include <optional>
#include <vector>

#include "video/timing.hpp"

namespace rasterlab {

/// All that standards list, but for those with repeated lines, which the pins do not show.
const std::vector<VideoTiming>& listed_timings();

/// The listed timing that `timing` differs least from, if its totals and its size are within a
/// tenth. Only the totals and the syncs count if `timing` has no shown pixels.
std::optional<VideoTiming> nearest_mode(const VideoTiming& timing);

}  // namespace rasterlab
