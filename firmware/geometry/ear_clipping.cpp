#include "geometry/ear_clipping.hpp"

#include <algorithm>

#include "support/numbers.hpp"

namespace rasterlab {
namespace {

Int128 doubled_area(Point a, Point b, Point c) {
    return (Int128{b.x} - a.x) * (Int128{c.y} - a.y) - (Int128{b.y} - a.y) * (Int128{c.x} - a.x);
}

/// The corners that are left of a polygon.
class CornerRing {
public:
    explicit CornerRing(std::span<const Point> polygon)
        : points_(polygon), winding_(winding_of(polygon) < 0 ? -1 : 1) {
        for (std::size_t i = 0; i < polygon.size(); ++i)
            links_.push_back({(i + polygon.size() - 1) % polygon.size(), (i + 1) % polygon.size()});
        for (std::size_t i = 0; i < polygon.size(); ++i) {
            if (turn_at(i) <= 0) dents_.push_back(i);
        }
    }

    [[nodiscard]] std::size_t after(std::size_t corner) const { return links_[corner].after; }
    /// Positive where the corner is convex.
    [[nodiscard]] Int128 turn_at(std::size_t corner) const {
        return turn(points_[links_[corner].before], points_[corner], points_[after(corner)]);
    }

    /// Whether cutting the corner off takes nothing that is outside the polygon.
    [[nodiscard]] bool is_ear(std::size_t corner) const {
        const Point a = points_[links_[corner].before];
        const Point b = points_[corner];
        const Point c = points_[after(corner)];
        if (a == b || b == c || c == a) return true;
        return turn(a, b, c) > 0 && std::ranges::none_of(dents_, [&](std::size_t dent) {
                   const Point p = points_[dent];
                   return turn(c, a, p) >= 0 && turn(a, b, p) >= 0 && turn(b, c, p) >= 0 &&
                          p != a && p != b && p != c;
               });
    }

    std::array<std::size_t, 3> cut(std::size_t corner) {
        const Link link = links_[corner];
        links_[link.before].after = link.after;
        links_[link.after].before = link.before;
        std::erase_if(dents_, [&](std::size_t dent) {
            return dent == corner || dent == link.before || dent == link.after;
        });
        for (const std::size_t neighbour : {link.before, link.after}) {
            if (turn_at(neighbour) <= 0) dents_.push_back(neighbour);
        }
        return {link.before, corner, link.after};
    }

private:
    struct Link {
        std::size_t before;
        std::size_t after;
    };

    [[nodiscard]] Int128 turn(Point a, Point b, Point c) const {
        return winding_ * doubled_area(a, b, c);
    }

    std::span<const Point> points_;
    int winding_;
    std::vector<Link> links_;
    std::vector<std::size_t> dents_;  ///< the corners that are not convex; only they spoil an ear
};

}  // namespace

int winding_of(std::span<const Point> polygon) {
    Int128 area = 0;
    for (std::size_t i = 2; i < polygon.size(); ++i)
        area += doubled_area(polygon[0], polygon[i - 1], polygon[i]);
    return static_cast<int>(std::clamp<Int128>(area, -1, 1));
}

Triangulation clip_ears(std::span<const Point> polygon) {
    CornerRing ring(polygon);
    Triangulation result;
    bool has_ears = true;
    std::size_t corner = 1;
    for (std::size_t left = polygon.size(); left >= 3; --left) {
        for (std::size_t tried = 1; has_ears && left > 3 && !ring.is_ear(corner); ++tried) {
            corner = ring.after(corner);
            has_ears = tried < left;
        }
        result.overlaps = result.overlaps || ring.turn_at(corner) < 0;
        const auto [before, tip, after] = result.triangles.emplace_back(ring.cut(corner));
        // Passing over a corner avoids a fan of slivers. Failing that, an ear is likeliest by the
        // cut.
        corner = has_ears && ring.is_ear(ring.after(after)) ? ring.after(after) : before;
    }
    return result;
}

}  // namespace rasterlab
