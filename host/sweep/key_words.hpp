#pragma once

#include <string>
#include <string_view>

namespace rasterlab {

/// For an axis: "Refresh rate (Hz)" for `video.refresh_hz`.
std::string key_in_words(std::string_view key);

}  // namespace rasterlab
