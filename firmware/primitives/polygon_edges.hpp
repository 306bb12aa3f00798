// A polygon as the edges that cross the rows of the clip box. Vertices lie on pixel corners and
// rows are sampled at their centres, so no vertex needs a special case.
#pragma once

#include <vector>

#include "rasterlab/instruction.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

class PolygonEdge {
public:
    /// From `upper` to `lower`, for the rows `top` to `bottom` - 1 between them.
    PolygonEdge(Point upper, Point lower, int direction, int first_row, int end_row)
        : top(first_row),
          bottom(end_row),
          winding(direction),
          denominator_(2 * (lower.y - upper.y)),
          whole_step_(
              static_cast<int>(floor_div(std::int64_t{2} * (lower.x - upper.x), denominator_))),
          part_step_(wrap(std::int64_t{2} * (lower.x - upper.x), denominator_)) {
        // The crossing plus a half, rounded down: a centre on the edge falls to its left.
        const std::int64_t numerator =
            std::int64_t{2 * (top - upper.y) + 1} * (lower.x - upper.x) + denominator_ / 2;
        x = upper.x + static_cast<int>(floor_div(numerator, denominator_));
        remainder_ = wrap(numerator, denominator_);
    }

    /// On to the next row.
    void step(Datapath& datapath) {
        datapath.spend(Step::edge_step);
        x += whole_step_;
        remainder_ += part_step_;
        if (remainder_ >= denominator_) {
            remainder_ -= denominator_;
            ++x;
        }
    }

    int x = 0;  ///< the first pixel to its right on the current row
    int top;
    int bottom;
    int winding;

private:
    int denominator_;
    int whole_step_;
    int part_step_;
    int remainder_ = 0;
};

/// Calls `visit(from, to)` for each side of the contours that the operands list.
template <typename Visit>
void for_each_side(const Operands& operands, const Visit& visit) {
    for (std::size_t start = 0; start < operands.size();
         start += 1 + 2 * to_size(operands[start])) {
        const std::size_t count = to_size(operands[start]);
        for (std::size_t i = 0; i < count; ++i)
            visit(operands.point(start + 1 + 2 * i),
                  operands.point(start + 1 + 2 * ((i + 1) % count)));
    }
}

struct Polygon {
    /// From the operands of a contour list.
    Polygon(Datapath& datapath, const Operands& operands) {
        const Rect clip = datapath.clip();
        Point low = operands.point(1);
        Point high = low;
        for_each_side(operands, [&](Point from, Point to) {
            low = {std::min(low.x, from.x), std::min(low.y, from.y)};
            high = {std::max(high.x, from.x), std::max(high.y, from.y)};
            const int top = std::max(std::min(from.y, to.y), clip.top());
            const int bottom = std::min(std::max(from.y, to.y), clip.bottom());
            if (top >= bottom) return;
            datapath.spend(Step::edge_setup);
            const bool down = from.y < to.y;
            edges.emplace_back(down ? from : to, down ? to : from, down ? 1 : -1, top, bottom);
        });
        box = intersect({low.x, low.y, high.x - low.x, high.y - low.y}, clip);
    }

    std::vector<PolygonEdge> edges;
    Rect box;  ///< the visible part of its bounds
};

}  // namespace rasterlab
