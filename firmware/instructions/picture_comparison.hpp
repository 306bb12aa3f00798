#pragma once

#include <optional>
#include <string>

#include "support/grid.hpp"

namespace rasterlab {

/// What a pixel should be: a value, or (nothing) any value but 0.
using ExpectedPixel = std::optional<Pixel>;

/// `.` for 0, a digit for 1 to 9, and `#` for more.
char pixel_symbol(Pixel value);

/// Nothing if the two agree. Otherwise a line on the first difference, then expected, actual and
/// difference side by side. Both have the same size; `corner` is where they are in the buffer.
std::optional<std::string> compare_pictures(const Grid<ExpectedPixel>& expected,
                                            const Grid<Pixel>& actual, Point corner = {});

}  // namespace rasterlab
