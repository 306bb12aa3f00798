// Modes that are valid, but probably not what their user meant.
#pragma once

#include <string>
#include <string_view>

#include "video/timing.hpp"

namespace rasterlab {

/// What was probably wanted, where `timing` is what `name` gives. Empty if there is no doubt.
std::string mode_advice(std::string_view name, const VideoTiming& timing);

}  // namespace rasterlab
