// Cutting a polygon into triangles, in exact arithmetic.
#pragma once

#include <array>
#include <cstddef>
#include <span>
#include <vector>

#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// The sign of the area: 1 if the corners turn from +x towards +y, -1 the other way, or 0.
int winding_of(std::span<const Point> polygon);

struct Triangulation {
    /// Indices of corners, two triangles fewer than there are corners.
    std::vector<std::array<std::size_t, 3>> triangles;
    /// Some triangle winds against the polygon, which must then cross itself.
    bool overlaps = false;
};

/// `polygon` has at least three corners. It may be concave, and may touch itself, as one does
/// whose hole is joined to its rim.
Triangulation clip_ears(std::span<const Point> polygon);

}  // namespace rasterlab
