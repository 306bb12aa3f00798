#include <fmt/format.h>

#include "instructions/family.hpp"
#include "instructions/picture_comparison.hpp"

namespace rasterlab {
namespace {

void require_in_buffer(const Datapath& datapath, Rect box) {
    const Rect bounds = datapath.bounds();
    if (intersect(box, bounds) != box) {
        throw Fault(fmt::format("the check reaches outside the buffer of {}x{}", bounds.width,
                                bounds.height));
    }
}

void expect_equal(FullDatapath& /*datapath*/, const Operands& operands) {
    if (operands[0] != operands[1])
        throw Fault(fmt::format("expected {}, got {}", operands[1], operands[0]));
}

void add_comparisons(Family& family) {
    const auto add = [&](const std::string& condition, const std::string& relation, int passing,
                         auto holds) {
        family.add(
            "expect_" + condition, {Operand::value("a"), Operand::value("b")},
            [=](FullDatapath& /*datapath*/, const Operands& o) {
                if (!holds(o[0], o[1]))
                    throw Fault(fmt::format("expected {} {}, got {}", relation, o[1], o[0]));
            },
            "Fails unless a is " + relation + " b.",
            fmt::format("expect_{} r0, {}", condition, passing));
    };
    add("ne", "anything but", 5, std::not_equal_to{});
    add("lt", "less than", 5, std::less{});
    add("le", "at most", 0, std::less_equal{});
    add("gt", "more than", -5, std::greater{});
    add("ge", "at least", 0, std::greater_equal{});
}

void print_value(Processor& processor, const Operands& operands) {
    processor.print(operands.size() > 1 ? fmt::format("{} = {}", operands.text(1), operands[0])
                                        : std::to_string(operands[0]));
}

void expect_pixel(FullDatapath& datapath, const Operands& operands) {
    const Point at = operands.point(0);
    require_in_buffer(datapath, {at.x, at.y, 1, 1});
    const Pixel expected = static_cast<Pixel>(operands[2]) & datapath.drawn_layer().all_planes();
    if (const Pixel actual = datapath.settled().peek(at); actual != expected) {
        throw Fault(fmt::format("pixel {}, {}: expected {}, got {}", at.x, at.y, expected, actual));
    }
}

void expect_depth(FullDatapath& datapath, const Operands& operands) {
    const Point at = operands.point(0);
    const Pixel expected = depth_operand("expect_depth", datapath, operands[2]);
    if (!Rect{0, 0, datapath.config().buffer_width(), datapath.config().buffer_rows()}.contains(at))
        throw Fault("the check reaches outside the z-buffer");
    Pixel actual = 0;
    datapath.settled().peek_span(Surface::depth, at, {&actual, 1});
    if (actual != expected)
        throw Fault(fmt::format("z at {}, {}: expected {}, got {}", at.x, at.y, expected, actual));
}

void expect_picture(FullDatapath& datapath, const Operands& operands) {
    const Point corner = operands.point(0);
    const Bitmap& shape = operands.bitmap(2);
    require_in_buffer(datapath, {corner.x, corner.y, shape.width, shape.height});
    const Hardware& hardware = datapath.settled();
    Grid<ExpectedPixel> expected(shape.width, shape.height);
    Grid<Pixel> actual(shape.width, shape.height);
    for (int y = 0; y < shape.height; ++y) {
        for (int x = 0; x < shape.width; ++x) {
            if (shape.row(y)[to_size(x)] == 0) expected[{x, y}] = 0;
            actual[{x, y}] = hardware.peek(corner + Point{x, y});
        }
    }
    if (const auto difference = compare_pictures(expected, actual, corner))
        throw Fault(*difference);
}

void expect_cycles(FullDatapath& datapath, const Operands& operands) {
    const std::int64_t cycles =
        ceil_div(datapath.totals().busy().count(), datapath.cycle_time().count());
    if (cycles > operands[0])
        throw Fault(fmt::format("expected at most {} cycles, took {}", operands[0], cycles));
}

}  // namespace

void add_check_instructions(InstructionSet& set) {
    Family family(set, check_family);
    family.add("expect", {Operand::value("a"), Operand::value("b")}, expect_equal,
               "Fails unless a, the actual value, equals b.", "mov r0, 5\nexpect r0, 5");
    add_comparisons(family);
    family.add("expect_pixel", coordinates({"x", "y"}, {Operand::value("v")}), expect_pixel,
               "Fails unless that pixel of the buffer being drawn is v.", "expect_pixel 3, 3, 0");
    family.add("expect_depth", coordinates({"x", "y"}, {Operand::value("z")}), expect_depth,
               "Fails unless the z-buffer has that value there.",
               ".machine \"framebuffer.depth_bits=8\"\nclear_depth\nexpect_depth 3, 3, 255");
    family.add("expect_picture", coordinates({"x", "y"}, {Operand::bitmap("BITMAP")}),
               expect_picture,
               "Fails unless the pixels from x, y are 0 where the bitmap has `.`, and not 0 where "
               "it has `#`.",
               ".bitmap EMPTY\n...\n.end\nexpect_picture 0, 0, EMPTY");
    family.add("expect_cycles", {Operand::value("limit")}, expect_cycles,
               "Fails if the processor has been busy for more clock cycles than this since reset.",
               "expect_cycles 100");
    add_screen_checks(family);
    Family(set, print_family)
        .add("print", {Operand::value("v"), Operand::text("\"name\"").optional()}, print_value,
             "Writes v and the source line's place to the terminal, and takes no time.",
             "print r0, \"speed\"");
}

}  // namespace rasterlab
