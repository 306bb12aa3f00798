// Seeded triangles, with 8 sub-pixel bits, 16 of z and 24 of colour.
#pragma once

#include <fmt/format.h>

#include "rasterlab/geometry.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {

struct TestCorner {
    Point at;
    int z;
    int color;
};
using TestTriangle = std::array<TestCorner, 3>;

/// Often on whole or half pixels, so that centres lie on its edges; it may reach `beyond` the
/// screen.
inline TestTriangle random_triangle(Dice& dice, Rect screen, int beyond) {
    const int grain = dice.pick({1, 128, 128, 256});
    const auto within = [&](int size) {
        return dice.between(-beyond * 256, (size + beyond) * 256) / grain * grain;
    };
    TestTriangle triangle{};
    for (TestCorner& corner : triangle)
        corner = {{within(screen.width), within(screen.height)},
                  dice.between(0, 65000),
                  dice.between(0, 0xFFFFFF)};
    if (dice.one_in(4)) triangle[1].at.y = triangle[0].at.y;
    if (dice.one_in(4)) triangle[2].at.x = triangle[1].at.x;
    return triangle;
}

/// Right-angled, with about 100 pixels in 14 rows, anywhere on the screen.
inline TestTriangle small_triangle(Dice& dice, Rect screen) {
    constexpr int side = 3620;
    const Point corner{dice.between(0, screen.width * 256 - side),
                       dice.between(0, screen.height * 256 - side)};
    std::array<Point, 4> square{corner, corner + Point{side, 0}, corner + Point{side, side},
                                corner + Point{0, side}};
    std::ranges::rotate(square, square.begin() + dice.between(0, 3));
    const int z = dice.between(1000, 64000);
    TestTriangle triangle{};
    for (std::size_t i = 0; i < triangle.size(); ++i)
        triangle[i] = {square[i], z + dice.between(-1000, 1000), dice.between(0, 0xFFFFFF)};
    return triangle;
}

/// A line of a display list that has `subpixel 8`.
inline std::string instruction_for(const TestTriangle& triangle) {
    std::string text = "triangle ";
    for (const TestCorner& corner : triangle)
        text += fmt::format("{}, {}, {}, {}{}", corner.at.x, corner.at.y, corner.z, corner.color,
                            &corner == &triangle.back() ? "\n" : ", ");
    return text;
}

}  // namespace rasterlab
