#pragma once

#include <optional>
#include <string_view>

namespace rasterlab {

/// Where `line` of a text, from 1, is after an edit. A line that was changed in its place is still
/// that line; nothing if it is gone.
std::optional<int> moved_line(std::string_view before, std::string_view after, int line);

}  // namespace rasterlab
