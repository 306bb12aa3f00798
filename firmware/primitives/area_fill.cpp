// Area antialiasing: each pixel gets the share of it that a polygon covers.
//
// A row is cut into strips at each vertex. Where no edges cross within a strip, the inside is a row
// of trapezoids, whose areas are exact. A strip with a crossing is halved, a few times.
#include <cmath>

#include "primitives/polygon_edges.hpp"
#include "primitives/rows.hpp"
#include "primitives/triangle.hpp"

namespace rasterlab {
namespace {

struct AreaEdge {
    double top, bottom;
    double x_at_top, slope;
    int winding;

    [[nodiscard]] double x_at(double y) const { return x_at_top + (y - top) * slope; }
};

/// The covered share of each pixel of one row, from column `left` on.
class RowAreas {
public:
    RowAreas(int left, int width)
        : left_(left), parts_(to_size(width)), steps_(to_size(width) + 1) {}

    /// Adds what lies to the right of a straight edge. A negative `height` takes it away.
    void add(double x0, double x1, double height) {
        const double low = std::min(x0, x1) - left_;
        const double high = std::max(x0, x1) - left_;
        const auto column = [&](double x) {
            return static_cast<std::size_t>(std::clamp<double>(x, 0, int_size(parts_)));
        };
        const std::size_t end = column(std::ceil(high));
        for (std::size_t i = column(std::floor(low)); i < end; ++i) {
            const double right = static_cast<double>(i) + 1;
            parts_[i] += height * (high - low < 1e-6
                                       ? std::clamp(right - low, 0.0, 1.0)
                                       : (summed_share(right - low) - summed_share(right - high)) /
                                             (high - low));
        }
        steps_[end] += height;
    }

    /// Calls `visit(x, share)` for each pixel, and forgets them.
    template <typename Visit>
    void take(const Visit& visit) {
        double whole = 0;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            whole += std::exchange(steps_[i], 0);
            visit(left_ + static_cast<int>(i), whole + std::exchange(parts_[i], 0));
        }
    }

private:
    /// The integral of the share of a pixel that lies right of an edge, `distance` from its right
    /// side.
    static double summed_share(double distance) {
        return distance >= 1 ? distance - 0.5 : std::max(0.0, distance) * distance / 2;
    }

    int left_;
    std::vector<double> parts_;  ///< of the pixels that edges pass through
    std::vector<double> steps_;  ///< each counts from its pixel on
};

class AreaFill {
public:
    AreaFill(Datapath& datapath, const Operands& operands) : datapath_(datapath) {
        const double unit = 1 << datapath.style().subpixel_bits;
        double left = max_coordinate;
        double right = min_coordinate;
        for_each_side(operands, [&](Point from, Point to) {
            left = std::min(left, from.x / unit);
            right = std::max(right, from.x / unit);
            if (from.y == to.y) return;
            datapath.spend(Step::edge_setup);
            const Point upper = from.y < to.y ? from : to;
            waiting_.push_back({upper.y / unit, std::max(from.y, to.y) / unit, upper.x / unit,
                                1.0 * (to.x - from.x) / (to.y - from.y), from.y < to.y ? 1 : -1});
        });
        std::ranges::stable_sort(waiting_, std::greater{}, &AreaEdge::top);
        left_ = std::max(datapath.clip().left(), static_cast<int>(std::floor(left)));
        right_ = std::min(datapath.clip().right(), static_cast<int>(std::ceil(right)));
    }

    void draw() {
        if (waiting_.empty() || left_ >= right_) return;
        RowAreas areas(left_, right_ - left_);
        const Rect clip = datapath_.clip();
        for (int y = std::max(clip.top(), static_cast<int>(std::floor(waiting_.back().top)));
             y < clip.bottom() && !(waiting_.empty() && active_.empty()); ++y) {
            for (double top = y; top < y + 1;) {
                const double bottom = begin_strip(top, y + 1);
                add_strip(areas, top, bottom, most_halvings);
                top = bottom;
            }
            write_row(areas, y);
        }
    }

private:
    static constexpr int most_halvings = 6;
    static constexpr int full_share = 4096;

    /// Finds the edges that pass `top`, and gives the next vertex below it, or `bottom`.
    double begin_strip(double top, double bottom) {
        for (; !waiting_.empty() && waiting_.back().top <= top; waiting_.pop_back())
            active_.push_back(waiting_.back());
        std::erase_if(active_, [&](const AreaEdge& edge) { return edge.bottom <= top; });
        for (const AreaEdge& edge : active_) bottom = std::min(bottom, edge.bottom);
        return waiting_.empty() ? bottom : std::min(bottom, waiting_.back().top);
    }

    void add_strip(RowAreas& areas, double top, double bottom, int halvings) {
        const double middle = (top + bottom) / 2;
        const auto at = [](double y) { return [y](const AreaEdge& edge) { return edge.x_at(y); }; };
        datapath_.spend(Step::edge_step, std::ssize(active_));
        datapath_.spend(Step::sort_step, std::ssize(active_));
        std::ranges::stable_sort(active_, {}, at(middle));
        const auto in_order = [&](double y) {
            return std::ranges::adjacent_find(
                       active_, [](double a, double b) { return a > b + 1e-6; }, at(y)) ==
                   active_.end();
        };
        if (halvings > 0 && !(in_order(top) && in_order(bottom))) {
            add_strip(areas, top, middle, halvings - 1);
            add_strip(areas, middle, bottom, halvings - 1);
            return;
        }
        const auto inside = [&](int winding) {
            const bool nonzero = datapath_.style().fill_rule == FillRule::nonzero;
            const bool is_inside = nonzero ? winding != 0 : winding % 2 != 0;
            return is_inside ? 1 : 0;
        };
        for (int winding = 0; const AreaEdge& edge : active_) {
            const int change = inside(winding + edge.winding) - inside(winding);
            winding += edge.winding;
            if (change != 0) areas.add(edge.x_at(top), edge.x_at(bottom), change * (bottom - top));
        }
    }

    void write_row(RowAreas& areas, int y) {
        int whole = 0;  // pixels in a row that are covered whole
        const auto end_span = [&](int x) {
            if (whole == 0) return;
            datapath_.spend(Step::span_setup);
            datapath_.write_solid({x - whole, y}, whole, datapath_.color());
            whole = 0;
        };
        areas.take([&](int x, double area) {
            const auto share = static_cast<int>(std::lround(area * full_share));
            if (share >= full_share) {
                ++whole;
                return;
            }
            end_span(x);
            if (share <= 0) return;
            datapath_.spend(Step::blend_pixel);
            datapath_.write_partly({x, y}, share, full_share);
        });
        end_span(right_);
    }

    Datapath& datapath_;
    std::vector<AreaEdge> waiting_;  ///< the highest last
    std::vector<AreaEdge> active_;
    int left_ = 0;
    int right_ = 0;
};

}  // namespace

void add_area_fill_instruction(InstructionSet& set) {
    Rows(set, "fills")
        .add(
            "fill_polygon.antialiased", {Operand::contours(3, subpixel_bits)},
            [](Datapath& datapath, const Operands& operands) {
                AreaFill(datapath, operands).draw();
            },
            "Gives each pixel the share of it that is covered, mixed as for `line.antialiased`. "
            "Its vertices follow `subpixel`, and it has no pattern.",
            "palette grey\nfill_polygon.antialiased [3, 29, 12, 3, 26, 12, 45, 4, 38, 29], [14, "
            "16, 32, 20, 14, 25]");
}

}  // namespace rasterlab
