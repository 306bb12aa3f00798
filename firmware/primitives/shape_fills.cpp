#include "primitives/conics.hpp"
#include "primitives/rows.hpp"

namespace rasterlab {
namespace {

/// Fills `box` a row at a time; the datapath turns each span into word writes.
void fill_rect(Datapath& datapath, Rect box) {
    const Rect visible = intersect(box, datapath.clip());
    for (int y = visible.top(); y < visible.bottom(); ++y) {
        datapath.spend(Step::span_setup);
        datapath.write_span({visible.left(), y}, visible.width);
    }
}

/// A span for each row, out to the outline's farthest pixel on it.
void fill_outline(Datapath& datapath, Point centre, const std::vector<Point>& quadrant, Step step) {
    datapath.spend(Step::line_setup);
    datapath.spend(step, std::ssize(quadrant));
    const int half_height = quadrant.front().y;
    std::vector<int> half_width(to_size(half_height) + 1);
    for (const Point pixel : quadrant) half_width[to_size(pixel.y)] = pixel.x;
    const Rect clip = datapath.clip();
    for (int y = std::max(centre.y - half_height, clip.top());
         y <= std::min(centre.y + half_height, clip.bottom() - 1); ++y) {
        const int reach = half_width[to_size(std::abs(y - centre.y))];
        datapath.spend(Step::span_setup);
        datapath.write_span({centre.x - reach, y}, 2 * reach + 1);
    }
}

}  // namespace

void add_shape_fill_instructions(InstructionSet& set) {
    Rows rows(set, "fills");
    rows.add(
        "fill_rect", box_operands(),
        [](Datapath& d, const Operands& o) { fill_rect(d, box_of(o)); }, "Fills w by h pixels.",
        "fill_rect 6, 5, 36, 22");
    rows.add(
        "fill_circle", coordinates({"x", "y"}, {radius_operand("r")}),
        [](Datapath& d, const Operands& o) {
            fill_outline(d, o.point(0), circle_quadrant(o[2]), Step::circle_pixel);
        },
        "A circle's outline and all within.", "fill_circle 24, 16, 13");
    rows.add(
        "fill_ellipse", coordinates({"x", "y"}, {radius_operand("a"), radius_operand("b")}),
        [](Datapath& d, const Operands& o) {
            fill_outline(d, o.point(0), ellipse_quadrant(o[2], o[3]), Step::ellipse_pixel);
        },
        "An ellipse's outline and all within.", "fill_ellipse 24, 16, 21, 10");
}

}  // namespace rasterlab
