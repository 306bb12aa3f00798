#include "primitives/line_walk.hpp"
#include "primitives/rows.hpp"
#include "primitives/stroke.hpp"

namespace rasterlab {
namespace {

/// Plots steps `first` to `last` of a line, of which there is at least one.
using LineAlgorithm = void (*)(Stroke&, LineWalk);

/// Each step goes along the longer axis. The sign of the decision says whether it goes aside too.
std::vector<Point> bresenham_pixels(const LineWalk& line) {
    const std::array moves{line.major, line.major + line.minor};
    const int if_straight = 2 * line.rise;
    const int if_aside = 2 * (line.rise - line.length);
    int decision = line.error(line.first) + 2 * line.rise;
    Point pixel = line.pixel(line.first);
    std::vector<Point> pixels(to_size(line.last - line.first + 1));
    for (Point& next : pixels) {
        next = pixel;
        pixel = pixel + moves[decision >= 0 ? 1 : 0];
        decision += decision >= 0 ? if_aside : if_straight;
    }
    return pixels;
}

void bresenham(Stroke& stroke, LineWalk line) {
    stroke.plot_line(line.pixel(std::max(line.first - 1, 0)), bresenham_pixels(line));
}

/// Adds the slope in fixed point. With 40 fraction bits the sum stays within 2^-24 of the truth,
/// so a nudge of 2^-20 decides ties and changes nothing else.
void digital_differential_analyser(Stroke& stroke, LineWalk line) {
    constexpr int fraction_bits = 40;
    constexpr std::int64_t nudge = std::int64_t{1} << (fraction_bits - 20);
    stroke.datapath().spend(Step::divide);
    const std::int64_t slope = (std::int64_t{line.rise} << fraction_bits) / line.length;
    std::int64_t aside = slope * line.first + (std::int64_t{1} << (fraction_bits - 1)) +
                         (line.bias == line.length ? nudge : -nudge);
    for (int step = line.first; step <= line.last; ++step, aside += slope) {
        stroke.datapath().spend(Step::dda_pixel);
        stroke.plot(line.at(step, static_cast<int>(aside >> fraction_bits)));
    }
}

/// Wu and Rokne: one error term chooses among the shapes that the next two pixels can have.
void double_step(Stroke& stroke, LineWalk line) {
    // Above a slope of one half, a pair moves aside once or twice; below, once or not at all.
    const int least_aside = 2 * line.rise > line.length ? 1 : 0;
    Point pixel = line.pixel(line.first);
    int error = line.error(line.first);
    for (int step = line.first; step <= line.last; step += 2) {
        stroke.datapath().spend(Step::double_step);
        const bool early = error + 2 * line.rise >= 0;
        error += 4 * line.rise - 2 * line.length * least_aside;
        const int aside = least_aside + (error >= 0 ? 1 : 0);
        if (error >= 0) error -= 2 * line.length;
        stroke.plot(pixel);
        if (step < line.last) stroke.plot(pixel + line.major + (early ? line.minor : Point{}));
        pixel = pixel + line.major + line.major + Point{line.minor.x * aside, line.minor.y * aside};
    }
}

/// One segment of a path. After a joint, its first pixel has been plotted already.
void stroke_segment(Stroke& stroke, Point from, Point to, LineAlgorithm algorithm,
                    bool after_joint) {
    stroke.datapath().spend(Step::line_setup);
    LineWalk line(from, to, stroke.reach());
    const int start = after_joint ? 1 : 0;
    line.first = std::max(line.first, start);
    if (line.first > line.last) {
        stroke.skip(line.steps + 1 - start);
        return;
    }
    stroke.skip(line.first - start);
    algorithm(stroke, line);
    stroke.skip(line.steps - line.last);
}

void stroke_path(Datapath& datapath, std::span<const Point> points) {
    datapath.change_each_pixel_once();
    Stroke stroke(datapath);
    for (std::size_t i = 1; i < points.size(); ++i)
        stroke_segment(stroke, points[i - 1], points[i], bresenham, i > 1);
    stroke.finish();
}

std::vector<Point> points_of(const Operands& operands) {
    std::vector<Point> points;
    for (std::size_t i = 0; i < operands.size(); i += 2) points.push_back(operands.point(i));
    return points;
}

void polygon_outline(Datapath& datapath, const Operands& operands) {
    std::vector<Point> points = points_of(operands);
    points.push_back(points.front());
    stroke_path(datapath, points);
}

void rect_outline(Datapath& datapath, const Operands& operands) {
    const Rect box = box_of(operands);
    if (box.empty()) return;
    const Point near{box.left(), box.top()};
    const Point far{box.right() - 1, box.bottom() - 1};
    if (!Stroke(datapath).plain()) {
        stroke_path(datapath,
                    std::array{near, Point{far.x, near.y}, far, Point{near.x, far.y}, near});
        return;
    }
    const Rect visible = intersect(box, datapath.clip());
    for (int y = visible.top(); y < visible.bottom(); ++y) {
        if (y == near.y || y == far.y) {
            datapath.spend(Step::span_setup);
            datapath.write_solid({near.x, y}, box.width, datapath.color());
            continue;
        }
        datapath.spend(Step::line_pixel);
        datapath.write_pixel({near.x, y});
        if (far.x != near.x) datapath.write_pixel({far.x, y});
    }
}

/// Wu's line: each step shares its light between the two pixels that the true line runs between.
void antialiased_line(Datapath& datapath, const Operands& operands) {
    const Rect clip = datapath.clip();
    const LineWalk line(operands.point(0), operands.point(2),
                        {clip.x - 1, clip.y - 1, clip.width + 2, clip.height + 2});
    datapath.spend(Step::line_setup);
    for (int step = line.first; step <= line.last; ++step) {
        datapath.spend(Step::line_pixel);
        if (!datapath.style().dash.on_at(step)) continue;
        const std::int64_t exact = std::int64_t{line.rise} * step;
        const auto aside = static_cast<int>(exact / line.length);
        const auto beyond = static_cast<int>(exact % line.length);
        datapath.spend(Step::blend_pixel);
        datapath.write_partly(line.at(step, aside), line.length - beyond, line.length);
        if (beyond == 0) continue;
        datapath.spend(Step::blend_pixel);
        datapath.write_partly(line.at(step, aside + 1), beyond, line.length);
    }
}

}  // namespace

void add_line_instructions(InstructionSet& set) {
    Rows rows(set, "lines");
    const std::vector<Operand> ends = coordinates({"x0", "y0", "x1", "y1"});
    const auto add_line = [&](const std::string& mnemonic, LineAlgorithm algorithm,
                              const char* help) {
        rows.add(
            mnemonic, ends,
            [algorithm](Datapath& datapath, const Operands& o) {
                Stroke stroke(datapath);
                stroke_segment(stroke, o.point(0), o.point(2), algorithm, false);
                stroke.finish();
            },
            help, mnemonic + " 3, 27, 44, 4");
    };
    rows.add(
        "point", coordinates({"x", "y"}),
        [](Datapath& d, const Operands& o) { d.write_pixel(o.point(0)); }, "One pixel.",
        "point 24, 16");
    add_line("line", bresenham, "A line with both ends, by Bresenham's algorithm.");
    add_line("line.dda", digital_differential_analyser,
             "The same pixels, by adding the slope in fixed point.");
    add_line("line.double_step", double_step, "The same pixels, two for each decision.");
    rows.add("line.antialiased", ends, antialiased_line,
             "A thin line, mixed with the background or, under `blend`, with what is there. An "
             "indexed table needs a ramp between those values.",
             "palette grey\nline.antialiased 3, 27, 44, 4");
    rows.add(
        "polyline", {Operand::points(2)},
        [](Datapath& d, const Operands& o) { stroke_path(d, points_of(o)); },
        "Lines through the points.", "polyline 3, 28, 16, 4, 32, 26, 44, 6");
    rows.add("polygon", {Operand::points(2)}, polygon_outline,
             "Lines through the points and back to the first.",
             "polygon 4, 26, 14, 4, 43, 9, 30, 28");
    rows.add("rect", box_operands(), rect_outline, "The rim of what `fill_rect` covers.",
             "rect 6, 5, 36, 22");
}

}  // namespace rasterlab
