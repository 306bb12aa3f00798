#include "primitives/conics.hpp"

#include <cmath>
#include <numbers>

#include "support/numbers.hpp"

namespace rasterlab {
namespace {

/// For x from 0 to a, the nearest y: the highest whose lower midpoint is inside the ellipse.
std::vector<Point> nearest_heights(std::int64_t a, std::int64_t b) {
    std::vector<Point> pixels;
    std::int64_t y = b;
    for (std::int64_t x = 0; x <= a; ++x) {
        while (x > 0 && y > 0 && a * a * (2 * y - 1) * (2 * y - 1) >= 4 * b * b * (a * a - x * x))
            --y;
        pixels.push_back({static_cast<int>(x), static_cast<int>(y)});
    }
    return pixels;
}

}  // namespace

std::vector<Point> circle_quadrant(int radius) {
    std::vector<Point> pixels;
    int decision = 1 - radius;
    for (int x = 0, y = radius; x <= y; ++x) {
        pixels.push_back({x, y});
        if (decision >= 0) decision -= 2 * --y;
        decision += 2 * x + 3;
    }
    for (std::size_t i = pixels.size(); i-- > 0;) {
        const Point pixel = pixels[i];
        if (pixel.x != pixel.y) pixels.push_back({pixel.y, pixel.x});
    }
    return pixels;
}

std::vector<Point> ellipse_quadrant(int a, int b) {
    const std::vector<Point> by_column = nearest_heights(a, b);
    std::vector<Point> by_row = nearest_heights(b, a);
    std::ranges::reverse(by_row);
    for (Point& pixel : by_row) pixel = {pixel.y, pixel.x};
    std::vector<Point> pixels;
    std::ranges::set_union(
        by_column, by_row, std::back_inserter(pixels), {}, [](Point p) { return Point{p.x, -p.y}; },
        [](Point p) { return Point{p.x, -p.y}; });
    return pixels;
}

std::int64_t fixed_sine(std::int64_t degrees) {
    return std::llround(
        std::ldexp(std::sin(wrap(degrees, 360) * std::numbers::pi / 180), fixed_sine_bits));
}

}  // namespace rasterlab
