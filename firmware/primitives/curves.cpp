#include <bit>
#include <ranges>

#include "primitives/conics.hpp"
#include "primitives/rows.hpp"
#include "primitives/stroke.hpp"

namespace rasterlab {
namespace {

/// The four quadrants in order, clockwise on the screen from the rightmost pixel. Pixels on an
/// axis come once.
std::vector<Point> whole_outline(const std::vector<Point>& quadrant) {
    std::vector<Point> outline;
    outline.reserve(4 * quadrant.size());
    const auto mirror = [&](Point pixel, int x_sign, int y_sign) {
        if ((x_sign > 0 || pixel.x != 0) && (y_sign > 0 || pixel.y != 0))
            outline.push_back({pixel.x * x_sign, pixel.y * y_sign});
    };
    for (const Point pixel : std::views::reverse(quadrant)) mirror(pixel, 1, 1);
    for (const Point pixel : quadrant) mirror(pixel, -1, 1);
    for (const Point pixel : std::views::reverse(quadrant)) mirror(pixel, -1, -1);
    for (const Point pixel : quadrant) mirror(pixel, 1, -1);
    return outline;
}

void stroke_outline(Datapath& datapath, Point centre, std::vector<Point> outline, Step step) {
    datapath.spend(Step::line_setup);
    for (Point& pixel : outline) pixel = centre + pixel;
    Stroke stroke(datapath);
    stroke.plot(outline, step);
    stroke.finish();
}

void arc_outline(Datapath& datapath, const Operands& operands) {
    std::vector<Point> outline = whole_outline(circle_quadrant(operands[2]));
    datapath.spend(Step::test_pixel, std::ssize(outline));
    const std::int64_t from = operands[3];
    const std::int64_t to = operands[4];
    const int sweep = std::abs(to - from) >= 360 ? 360 : wrap(to - from, 360);
    // Positive if the pixel lies less than half a turn clockwise of the direction.
    const auto side_of = [](std::int64_t degrees) {
        return [cosine = fixed_sine(degrees + 90), sine = fixed_sine(degrees)](Point p) {
            return cosine * p.y - sine * p.x;
        };
    };
    const auto past_start = side_of(from);
    const auto past_end = side_of(to);
    const auto ahead = side_of(from - 90);
    const auto inside = [&](Point p) {
        if (sweep > 180) return sweep == 360 || past_start(p) >= 0 || past_end(p) <= 0;
        return past_start(p) >= 0 && past_end(p) <= 0 && (sweep > 0 || ahead(p) >= 0);
    };
    // Start at the arc's own first pixel, so that a dash does.
    std::ranges::rotate(outline, std::ranges::find_if_not(outline, inside));
    std::erase_if(outline, std::not_fn(inside));
    stroke_outline(datapath, operands.point(0), std::move(outline), Step::circle_pixel);
}

/// One coordinate of a cubic in 2^`bits` steps, by forward differences that are exact.
class CubicStepper {
public:
    CubicStepper(int p0, int p1, int p2, int p3, int bits) : shift_(3 * bits) {
        const Int128 steps = Int128{1} << bits;
        const Int128 cubic = p3 - 3 * p2 + 3 * p1 - p0;
        const Int128 square = steps * 3 * (p2 - 2 * p1 + p0);
        const Int128 linear = steps * steps * 3 * (p1 - p0);
        value_ = steps * steps * steps * p0 + steps * steps * steps / 2;
        first_ = cubic + square + linear;
        second_ = 6 * cubic + 2 * square;
        third_ = 6 * cubic;
    }

    int step() {
        value_ += first_;
        first_ += second_;
        second_ += third_;
        return static_cast<int>(value_ >> shift_);
    }

private:
    int shift_;
    Int128 value_, first_, second_, third_;
};

int steps_between(Point a, Point b) {
    return std::max(std::abs(a.x - b.x), std::abs(a.y - b.y));
}

void bezier_curve(Datapath& datapath, const Operands& operands) {
    const std::array p{operands.point(0), operands.point(2), operands.point(4), operands.point(6)};
    // The curve moves at most three times the longest leg, so no step skips a pixel.
    const int leg = std::max(
        {1, steps_between(p[0], p[1]), steps_between(p[1], p[2]), steps_between(p[2], p[3])});
    const auto bits = static_cast<int>(std::bit_width(static_cast<unsigned>(3 * leg - 1)));
    CubicStepper x(p[0].x, p[1].x, p[2].x, p[3].x, bits);
    CubicStepper y(p[0].y, p[1].y, p[2].y, p[3].y, bits);
    datapath.spend(Step::line_setup);
    datapath.change_each_pixel_once();
    Stroke stroke(datapath);
    stroke.plot(p[0]);
    // A pixel is held back until the curve has left the last one's neighbours: that drops corners.
    Point plotted = p[0];
    Point held = p[0];
    for (int step = 0; step < 1 << bits; ++step) {
        datapath.spend(Step::bezier_step);
        const Point next{x.step(), y.step()};
        if (steps_between(next, plotted) > 1) stroke.plot(plotted = held);
        held = next;
    }
    if (held != plotted) stroke.plot(held);
    stroke.finish();
}

}  // namespace

void add_curve_instructions(InstructionSet& set) {
    Rows rows(set, "lines");
    rows.add(
        "circle", coordinates({"x", "y"}, {radius_operand("r")}),
        [](Datapath& d, const Operands& o) {
            stroke_outline(d, o.point(0), whole_outline(circle_quadrant(o[2])), Step::circle_pixel);
        },
        "A circle, by the midpoint algorithm.", "circle 24, 16, 13");
    rows.add(
        "ellipse", coordinates({"x", "y"}, {radius_operand("a"), radius_operand("b")}),
        [](Datapath& d, const Operands& o) {
            stroke_outline(d, o.point(0), whole_outline(ellipse_quadrant(o[2], o[3])),
                           Step::ellipse_pixel);
        },
        "An ellipse with half axes a across and b down.", "ellipse 24, 16, 21, 10");
    rows.add("arc",
             coordinates({"x", "y"},
                         {radius_operand("r"), Operand::value("from"), Operand::value("to")}),
             arc_outline,
             "The circle's pixels clockwise between two angles, in degrees from three o'clock.",
             "arc 24, 18, 14, 150, 30");
    rows.add("bezier", coordinates({"x0", "y0", "x1", "y1", "x2", "y2", "x3", "y3"}), bezier_curve,
             "A cubic Bezier curve from the first point to the last.",
             "bezier 3, 26, 14, -24, 32, 56, 44, 5");
}

}  // namespace rasterlab
