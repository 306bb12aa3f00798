#include "pictures/frame_comparison.hpp"

namespace rasterlab {
namespace {

bool agrees_when_moved(const Grid<Rgb>& own, const Grid<Rgb>& expected, Rgb mask, Point shift) {
    const Rect common =
        intersect(own.bounds(), {shift.x, shift.y, expected.width(), expected.height()});
    bool has_detail = false;
    for (int y = common.top(); y < common.bottom(); ++y) {
        for (int x = common.left(); x < common.right(); ++x) {
            if (((own[{x, y}] ^ expected[{x - shift.x, y - shift.y}]) & mask) != 0) return false;
            has_detail = has_detail || (expected.bounds().contains(Point{x, y}) &&
                                        ((own[{x, y}] ^ expected[{x, y}]) & mask) != 0);
        }
    }
    return has_detail;
}

/// A pipeline that is too long or too short moves a picture by a few pixels.
std::optional<Point> find_shift(const Grid<Rgb>& own, const Grid<Rgb>& expected, Rgb mask) {
    constexpr int farthest = 4;
    for (int distance = 1; distance <= farthest; ++distance) {
        for (int y = -distance; y <= distance; ++y) {
            for (const int x : {distance - std::abs(y), std::abs(y) - distance}) {
                if (agrees_when_moved(own, expected, mask, {x, y})) return Point{x, y};
            }
        }
    }
    return std::nullopt;
}

}  // namespace

FrameComparison::FrameComparison(const Grid<Rgb>& own, const Grid<Rgb>& expected, Rgb mask,
                                 const std::vector<bool>& unknown)
    : picture(std::max(own.width(), expected.width()), std::max(own.height(), expected.height())) {
    constexpr Rgb marked = 0xFF2020;
    const Rect common = intersect(own.bounds(), expected.bounds());
    for (int y = 0; y < picture.height(); ++y) {
        for (int x = 0; x < picture.width(); ++x) {
            const Point at{x, y};
            if (common.contains(at) && ((own[at] ^ expected[at]) & mask) == 0 &&
                (unknown.empty() || !unknown[to_size(y * own.width() + x)])) {
                picture[at] = 0x010101U * (luma(to_codes(expected[at], 8)) / 2U);
                continue;
            }
            picture[at] = marked;
            if (differing++ == 0) first = at;
        }
    }
    if (differing > 0) shift = find_shift(own, expected, mask);
}

}  // namespace rasterlab
