// The classic ways to fill a polygon. They give the same pixels at very different costs.
#include <fmt/format.h>

#include <numeric>

#include "primitives/polygon_edges.hpp"
#include "primitives/rows.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_edge_list_crossings = std::size_t{1} << 22U;

bool is_inside(FillRule rule, int winding) {
    return rule == FillRule::nonzero ? winding != 0 : winding % 2 != 0;
}

void fill_between(Datapath& datapath, int y, int left, int right) {
    if (left >= right) return;
    datapath.spend(Step::span_setup);
    datapath.write_span({left, y}, right - left);
}

/// Fills row `y` from its crossings, which have `x` and `winding` and are sorted by x.
template <typename Crossings>
void fill_row(Datapath& datapath, int y, const Crossings& crossings) {
    const FillRule rule = datapath.style().fill_rule;
    int winding = 0;
    int left = 0;
    for (const auto& crossing : crossings) {
        const bool was_inside = is_inside(rule, winding);
        winding += crossing.winding;
        if (!was_inside) left = crossing.x;
        if (was_inside && !is_inside(rule, winding)) fill_between(datapath, y, left, crossing.x);
    }
}

/// Keeps only the edges on the current row, in order by insertion as they seldom cross.
void fill_by_active_edges(Datapath& datapath, Polygon& polygon) {
    datapath.spend(Step::sort_step, std::ssize(polygon.edges));  // into a bucket for each row
    std::ranges::stable_sort(polygon.edges, {}, &PolygonEdge::top);
    std::vector<PolygonEdge> active;
    auto waiting = polygon.edges.begin();
    for (int y = polygon.box.top(); y < polygon.box.bottom(); ++y) {
        std::erase_if(active, [y](const PolygonEdge& edge) { return edge.bottom == y; });
        for (; waiting != polygon.edges.end() && waiting->top == y; ++waiting)
            active.push_back(*waiting);
        for (std::size_t i = 1; i < active.size(); ++i) {
            for (std::size_t j = i; j > 0; --j) {
                datapath.spend(Step::sort_step);
                if (active[j - 1].x <= active[j].x) break;
                std::swap(active[j - 1], active[j]);
            }
        }
        fill_row(datapath, y, active);
        for (PolygonEdge& edge : active) edge.step(datapath);
    }
}

/// Lists every crossing of every row, then sorts the whole list.
void fill_by_edge_list(Datapath& datapath, Polygon& polygon) {
    struct Crossing {
        int y, x, winding;
    };
    std::vector<Crossing> list;
    for (PolygonEdge& edge : polygon.edges) {
        for (int y = edge.top; y < edge.bottom; ++y, edge.step(datapath))
            list.push_back({y, edge.x, edge.winding});
        if (list.size() > max_edge_list_crossings)
            throw Fault(
                fmt::format("the edge list holds at most {} crossings", max_edge_list_crossings));
    }
    // A merge sort of our own: the count of comparisons must not depend on the host's library.
    const auto before = [&](const Crossing& a, const Crossing& b) {
        datapath.spend(Step::sort_step);
        return std::tie(a.y, a.x) < std::tie(b.y, b.x);
    };
    std::vector<Crossing> sorted(list.size());
    for (std::ptrdiff_t run = 1; run < std::ssize(list); run *= 2, list.swap(sorted)) {
        for (std::ptrdiff_t start = 0; start < std::ssize(list); start += 2 * run) {
            const auto at = [&](std::ptrdiff_t runs) {
                return list.begin() + std::min(start + runs * run, std::ssize(list));
            };
            std::merge(at(0), at(1), at(1), at(2), sorted.begin() + start, before);
        }
    }
    for (auto row = list.begin(); row != list.end();) {
        const auto end = std::find_if(
            row, list.end(), [&](const Crossing& crossing) { return crossing.y != row->y; });
        fill_row(datapath, row->y, std::span(row, end));
        row = end;
    }
}

/// Looks at every pixel of the bounds, and flips a flag at each edge.
void fill_by_parity(Datapath& datapath, Polygon& polygon) {
    const Rect box = polygon.box;
    const FillRule rule = datapath.style().fill_rule;
    std::vector<int> change(to_size(box.width) + 1);
    for (int y = box.top(); y < box.bottom(); ++y) {
        std::ranges::fill(change, 0);
        for (PolygonEdge& edge : polygon.edges) {
            datapath.spend(Step::test_pixel);
            if (y < edge.top || y >= edge.bottom) continue;
            change[to_size(std::clamp(edge.x - box.left(), 0, box.width))] += edge.winding;
            edge.step(datapath);
        }
        int winding = 0;
        for (int x = box.left(); x < box.right(); ++x) {
            datapath.spend(Step::test_pixel);
            winding += change[to_size(x - box.left())];
            if (is_inside(rule, winding)) datapath.write_span({x, y}, 1);
        }
    }
}

/// What each crossing complements in the scratch plane.
enum class Complement : std::uint8_t { to_right_side, to_fence, one_pixel };

void mark_edges(Datapath& datapath, Polygon& polygon, Complement complement) {
    const Rect box = polygon.box;
    for (int y = box.top(); y < box.bottom(); ++y) {
        datapath.spend(Step::span_setup);
        datapath.clear_scratch({box.left(), y}, box.width);
    }
    const int fence = complement == Complement::to_fence ? box.left() + box.width / 2 : box.right();
    for (PolygonEdge& edge : polygon.edges) {
        for (int y = edge.top; y < edge.bottom; ++y, edge.step(datapath)) {
            const int x = std::clamp(edge.x, box.left(), box.right());
            const int other =
                complement == Complement::one_pixel ? std::min(x + 1, box.right()) : fence;
            if (complement != Complement::one_pixel) datapath.spend(Step::span_setup);
            datapath.invert_scratch({std::min(x, other), y}, std::abs(other - x));
        }
    }
}

/// Edge fill and fence fill leave the shape in the scratch plane; edge flag leaves its outline.
void fill_through_scratch(Datapath& datapath, Polygon& polygon, Complement complement) {
    mark_edges(datapath, polygon, complement);
    const Rect box = polygon.box;
    const bool flags = complement == Complement::one_pixel;
    std::vector<Pixel> bits(to_size(box.width));
    for (int y = box.top(); y < box.bottom(); ++y) {
        datapath.spend(Step::span_setup);
        datapath.read_scratch({box.left(), y}, bits);
        if (flags) {
            datapath.spend(Step::test_pixel, box.width);
            std::partial_sum(bits.begin(), bits.end(), bits.begin(), std::bit_xor{});
        }
        for (auto on = std::ranges::find(bits, 1U); on != bits.end();) {
            const auto off = std::find(on, bits.end(), 0U);
            fill_between(datapath, y, box.left() + static_cast<int>(on - bits.begin()),
                         box.left() + static_cast<int>(off - bits.begin()));
            on = std::find(off, bits.end(), 1U);
        }
    }
}

}  // namespace

void add_polygon_fill_instructions(InstructionSet& set) {
    Rows rows(set, "fills");
    const auto add = [&](const std::string& suffix,
                         const std::function<void(Datapath&, Polygon&)>& fill, const char* help) {
        rows.add(
            "fill_polygon" + suffix, {Operand::contours(3)},
            [fill](Datapath& datapath, const Operands& operands) {
                Polygon polygon(datapath, operands);
                if (!polygon.box.empty()) fill(datapath, polygon);
            },
            help,
            "fill_polygon" + suffix +
                " [3, 29, 12, 3, 26, 12, 45, 4, 38, 29], [14, 16, 32, 20, 14, 25]");
    };
    const auto through_scratch = [](Complement complement) {
        return [complement](Datapath& datapath, Polygon& polygon) {
            fill_through_scratch(datapath, polygon, complement);
        };
    };
    add("", fill_by_active_edges,
        "Fills a polygon, with an active edge table. Several contours go in brackets.");
    add(".parity", fill_by_parity, "The same pixels, testing and writing one pixel at a time.");
    add(".edge_list", fill_by_edge_list, "The same pixels, from one sorted list of all crossings.");
    add(".edge_fill", through_scratch(Complement::to_right_side),
        "Complements the scratch plane right of each edge. Always even-odd.");
    add(".fence_fill", through_scratch(Complement::to_fence),
        "Complements the scratch plane between each edge and a fence. Always even-odd.");
    add(".edge_flag", through_scratch(Complement::one_pixel),
        "Flags the outline in the scratch plane, then scans it. Always even-odd.");
}

}  // namespace rasterlab
