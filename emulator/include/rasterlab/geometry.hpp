// Pixels and their coordinates. The origin is top left and y runs down. Public API.
#pragma once

#include <algorithm>
#include <compare>
#include <cstdint>

namespace rasterlab {

/// The value of one pixel: bit n is plane n.
using Pixel = std::uint32_t;

struct Point {
    int x = 0;
    int y = 0;

    friend constexpr auto operator<=>(const Point&, const Point&) = default;
    friend constexpr Point operator+(Point a, Point b) { return {a.x + b.x, a.y + b.y}; }
    friend constexpr Point operator-(Point a, Point b) { return {a.x - b.x, a.y - b.y}; }
};

/// `width` by `height` pixels; `right()` and `bottom()` lie just outside.
struct Rect {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;

    [[nodiscard]] constexpr int left() const { return x; }
    [[nodiscard]] constexpr int top() const { return y; }
    [[nodiscard]] constexpr int right() const { return x + width; }
    [[nodiscard]] constexpr int bottom() const { return y + height; }
    [[nodiscard]] constexpr bool empty() const { return width <= 0 || height <= 0; }
    [[nodiscard]] constexpr bool contains(Point p) const {
        return p.x >= x && p.x < right() && p.y >= y && p.y < bottom();
    }

    friend constexpr bool operator==(const Rect&, const Rect&) = default;
};

/// The pixels in both; all zero if there are none.
constexpr Rect intersect(Rect a, Rect b) {
    const int left = std::max(a.left(), b.left());
    const int top = std::max(a.top(), b.top());
    const Rect common{left, top, std::min(a.right(), b.right()) - left,
                      std::min(a.bottom(), b.bottom()) - top};
    return common.empty() ? Rect{} : common;
}

}  // namespace rasterlab
