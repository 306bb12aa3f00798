// Quadrants of circles and ellipses about the origin: from (0, b) to (a, 0), each pixel once.
#pragma once

#include <vector>

#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// By the midpoint algorithm: one octant, and its mirror image.
std::vector<Point> circle_quadrant(int radius);

/// For each x the nearest y, and for each y the nearest x; a tie goes to the centre. So a thin
/// ellipse reaches its tips, and one with equal axes is the circle.
std::vector<Point> ellipse_quadrant(int a, int b);

/// The sine of a whole number of degrees, times 2^30.
std::int64_t fixed_sine(std::int64_t degrees);
inline constexpr int fixed_sine_bits = 30;

}  // namespace rasterlab
