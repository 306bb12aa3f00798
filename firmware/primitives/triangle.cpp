#include "primitives/triangle.hpp"

#include <fmt/format.h>

#include "primitives/rows.hpp"

namespace rasterlab {
namespace {

constexpr std::int64_t whole_pixel = 1 << subpixel_bits;
constexpr std::int64_t half_pixel = whole_pixel / 2;

/// The first row or column whose centre is not before `position`.
int first_centre_from(int position) {
    return static_cast<int>(ceil_div(position - half_pixel, whole_pixel));
}

/// For each row, exactly, the first pixel whose centre is not left of an edge.
class TriangleEdge {
public:
    /// `upper` is above `lower`.
    TriangleEdge(Point upper, Point lower, int row)
        : denominator_(whole_pixel * (lower.y - upper.y)) {
        const std::int64_t run = lower.x - upper.x;
        const std::int64_t numerator = (upper.x - half_pixel) * (lower.y - upper.y) +
                                       (row * whole_pixel + half_pixel - upper.y) * run;
        x_ = ceil_div(numerator, denominator_);
        excess_ = x_ * denominator_ - numerator;
        whole_step_ = ceil_div(whole_pixel * run, denominator_);
        excess_step_ = whole_step_ * denominator_ - whole_pixel * run;
    }

    [[nodiscard]] int x() const { return static_cast<int>(x_); }
    void step() {
        excess_ += excess_step_;
        const bool carries = excess_ >= denominator_;
        excess_ -= carries ? denominator_ : 0;
        x_ += whole_step_ - (carries ? 1 : 0);
    }

private:
    std::int64_t denominator_;
    std::int64_t x_ = 0;
    std::int64_t excess_ = 0;
    std::int64_t whole_step_ = 0;
    std::int64_t excess_step_ = 0;
};

/// The values of a triangle, as a plane over the screen.
struct ValuePlane {
    /// `area` is twice the triangle's, with its sign.
    ValuePlane(const std::array<Corner, 3>& corners, std::int64_t area) : origin(corners[0]) {
        const Point side1 = corners[1].at - origin.at;
        const Point side2 = corners[2].at - origin.at;
        const Fragment rise1 = corners[1].value - origin.value;
        const Fragment rise2 = corners[2].value - origin.value;
        const double scale = whole_pixel / static_cast<double>(area);
        across = (rise1 * side2.y - rise2 * side1.y) * scale;
        down = (rise2 * side1.x - rise1 * side2.x) * scale;
    }

    [[nodiscard]] Fragment at_centre_of(Point pixel) const {
        const auto offset = [](int centre, int from) {
            return static_cast<double>(centre * whole_pixel + half_pixel - from) / whole_pixel;
        };
        return origin.value + across * offset(pixel.x, origin.at.x) +
               down * offset(pixel.y, origin.at.y);
    }

    Corner origin;
    Fragment across;
    Fragment down;
};

/// `corners` are in order from the top.
void draw_rows(Datapath& datapath, const std::array<Corner, 3>& corners) {
    const auto& [top, middle, bottom] = corners;
    const Point side1 = middle.at - top.at;
    const Point side2 = bottom.at - top.at;
    const std::int64_t area = std::int64_t{side1.x} * side2.y - std::int64_t{side2.x} * side1.y;
    const auto row_from = [clip = datapath.clip()](const Corner& corner) {
        return std::clamp(first_centre_from(corner.at.y), clip.top(), clip.bottom());
    };
    int y = row_from(top);
    if (area == 0 || y == row_from(bottom)) return;

    const ValuePlane plane(corners, area);
    TriangleEdge long_edge(top.at, bottom.at, y);
    for (const auto& [upper, lower] : {std::pair{&top, &middle}, std::pair{&middle, &bottom}}) {
        const int end = row_from(*lower);
        if (y == end) continue;
        TriangleEdge short_edge(upper->at, lower->at, y);
        const TriangleEdge& left = area > 0 ? long_edge : short_edge;
        const TriangleEdge& right = area > 0 ? short_edge : long_edge;
        for (; y < end; ++y, long_edge.step(), short_edge.step()) {
            const Point start{left.x(), y};
            datapath.write_fragments(start, right.x() - left.x(), plane.at_centre_of(start),
                                     plane.across, plane.down);
            datapath.spend(Step::triangle_row);
        }
    }
}

constexpr std::size_t operands_of_corner = 4;

int subpixel_coordinate(const Datapath& datapath, std::int32_t value) {
    const int bits = datapath.style().subpixel_bits;
    if (value >> bits < min_coordinate || value >> bits > max_coordinate)
        throw Fault(fmt::format("triangle: a coordinate is {}, outside {} to {}", value,
                                min_coordinate * (1 << bits),
                                (max_coordinate + 1) * (1 << bits) - 1));
    return value * (1 << (subpixel_bits - bits));
}

void triangle_from_operands(Datapath& datapath, const Operands& operands) {
    std::array<Corner, 3> corners{};
    for (std::size_t i = 0; i < corners.size(); ++i) {
        const std::size_t first = i * operands_of_corner;
        const TexturePlace place = datapath.style().texture_places[i];
        Corner& corner = corners[i];
        corner.at = {subpixel_coordinate(datapath, operands[first]),
                     subpixel_coordinate(datapath, operands[first + 1])};
        corner.value = datapath.fragment_of(static_cast<Pixel>(operands[first + 3]));
        if (datapath.style().depth_test != DepthTest::off)
            corner.value.z = depth_operand("triangle", datapath, operands[first + 2]);
        corner.value.q = 1.0 / place.w;
        corner.value.u = place.texel.x * corner.value.q;
        corner.value.v = place.texel.y * corner.value.q;
    }
    draw_triangle(datapath, corners);
}

}  // namespace

void draw_triangle(Datapath& datapath, std::array<Corner, 3> corners) {
    datapath.spend(Step::triangle_setup);
    for (Corner& corner : corners) {
        Fragment& value = corner.value;
        if (datapath.style().affine)
            value = {value.z, value.channels, value.u / value.q, value.v / value.q, 1};
    }
    for (const auto& [a, b] : {std::pair{0U, 1U}, std::pair{1U, 2U}, std::pair{0U, 1U}}) {
        if (corners[b].at.y < corners[a].at.y) std::swap(corners[a], corners[b]);
    }
    draw_rows(datapath, corners);
    datapath.end_triangle();
}

void add_triangle_instruction(InstructionSet& set) {
    std::vector<Operand> corners;
    for (int i = 0; i < 3; ++i) {
        for (const char* name : {"x", "y", "z", "c"})
            corners.push_back(Operand::value(fmt::format("{}{}", name, i)));
    }
    Rows(set, "triangles")
        .add("triangle", corners, triangle_from_operands,
             "A triangle whose z and colour are interpolated: each gun's planes apart, or a "
             "table index as a whole.",
             "palette grey\ntriangle 4, 29, 0, 40, 22, 2, 0, 255, 45, 24, 0, 120");
}

}  // namespace rasterlab
