// Polygons for antialiasing, in sixteenths of a pixel, which reach past a bench of 24 by 24.
#pragma once

#include <fmt/format.h>

#include "rasterlab/geometry.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {

inline constexpr int polygon_bench_side = 24;
inline constexpr double polygon_unit = 16;

inline std::vector<Point> random_corners(Dice& dice, int count) {
    const int grid = dice.pick({1, 1, 8, 16});
    std::vector<Point> corners(to_size(count));
    for (Point& corner : corners) {
        corner.x = dice.between(-48, 432) / grid * grid;
        corner.y = dice.between(-48, 432) / grid * grid;
    }
    return corners;
}

inline std::string antialiased_fill(const std::vector<Point>& corners) {
    std::string text = "subpixel 4\nfill_polygon.antialiased ";
    for (const Point corner : corners) text += fmt::format("{}, {}, ", corner.x, corner.y);
    return text.substr(0, text.size() - 2);
}

}  // namespace rasterlab
