#pragma once

#include <cstdlib>

#include "rasterlab/geometry.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

/// A line as steps along its longer axis, clipped by arithmetic. Step i lies
/// (2 * rise * i + bias) / (2 * length) along the shorter axis, rounded down.
struct LineWalk {
    LineWalk(Point from, Point to, Rect box) : origin(from) {
        const Point delta = to - from;
        const bool steep = std::abs(delta.y) > std::abs(delta.x);
        const Point across{delta.x < 0 ? -1 : 1, 0};
        const Point down{0, delta.y < 0 ? -1 : 1};
        major = steep ? down : across;
        minor = steep ? across : down;
        steps = std::max(std::abs(delta.x), std::abs(delta.y));
        length = std::max(steps, 1);
        rise = std::min(std::abs(delta.x), std::abs(delta.y));
        // A tie takes the smaller coordinate: it rounds forward only if forward is negative.
        bias = minor.x + minor.y < 0 ? length : length - 1;

        const auto [major_low, major_high] = range_along(major, box);
        const auto [minor_low, minor_high] = range_along(minor, box);
        std::int64_t low = std::max(0, major_low);
        std::int64_t high = std::min(steps, major_high);
        if (rise > 0) {
            low = std::max(
                low, ceil_div(std::int64_t{2} * length * minor_low - bias, std::int64_t{2} * rise));
            high = std::min(high, floor_div(std::int64_t{2} * length * (minor_high + 1) - bias - 1,
                                            std::int64_t{2} * rise));
        }
        if (low > high || minor_low > rise || minor_high < 0) return;
        first = static_cast<int>(low);
        last = static_cast<int>(high);
    }

    [[nodiscard]] Point at(int along, int aside) const {
        return {origin.x + major.x * along + minor.x * aside,
                origin.y + major.y * along + minor.y * aside};
    }
    [[nodiscard]] std::int64_t numerator(int step) const {
        return std::int64_t{2} * rise * step + bias;
    }
    [[nodiscard]] Point pixel(int step) const {
        return at(step, static_cast<int>(numerator(step) / (std::int64_t{2} * length)));
    }
    /// Bresenham's error term at `step`: the pixel moves aside when it reaches zero.
    [[nodiscard]] int error(int step) const {
        return static_cast<int>(numerator(step) % (std::int64_t{2} * length)) - 2 * length;
    }

    Point origin;
    Point major;  ///< one step
    Point minor;
    int steps = 0;
    int length = 0;  ///< `steps`, but 1 for a single point
    int rise = 0;
    int bias = 0;
    int first = 0;  ///< the steps whose pixels are in the box; none if `first` > `last`
    int last = -1;

private:
    /// The least and most steps from the origin in `direction` that are within the box.
    [[nodiscard]] std::pair<int, int> range_along(Point direction, Rect box) const {
        const int low = direction.x != 0 ? box.left() - origin.x : box.top() - origin.y;
        const int high = low + (direction.x != 0 ? box.width : box.height) - 1;
        return direction.x + direction.y > 0 ? std::pair{low, high} : std::pair{-high, -low};
    }
};

}  // namespace rasterlab
