// From the name of a mode to its timing.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "video/modeline.hpp"

namespace rasterlab {

/// The timing for a size and rate, `ntsc`, `pal`, a name with a prefix such as `vic:`, or a
/// modeline. Gives nothing if the text has none of these shapes (it may be a file's name), and
/// throws InputError if it has one but names no valid mode.
std::optional<VideoTiming> parse_mode(std::string_view text);

/// Text for `parse_mode` that gives `timing` again: its number in a standard, or its modeline.
std::string mode_text(const VideoTiming& timing);

/// Every mode that has a name of its own.
std::vector<NamedTiming> named_modes();

}  // namespace rasterlab
