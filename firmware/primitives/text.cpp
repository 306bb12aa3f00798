#include "primitives/rows.hpp"
#include "primitives/styled_mask.hpp"

namespace rasterlab {
namespace {

void draw_mask(Datapath& datapath, const Operands& operands) {
    const Bitmap& shape = operands.bitmap(2);
    StyledMask mask(datapath);
    mask.add(shape, {}, shape.height);
    mask.add_cell({0, 0, shape.width + mask.extra_width(), shape.height});
    mask.draw(operands.point(0));
}

void draw_text(Datapath& datapath, Point origin, std::u32string_view text) {
    const int ascent = datapath.font_ascent();
    const int line_height = ascent + datapath.font_descent();
    StyledMask mask(datapath);
    Point pen{0, ascent};
    const auto end_line = [&] {
        mask.add_cell({0, pen.y - ascent, pen.x, line_height});
        pen = {0, pen.y + line_height};
    };
    for (const char32_t character : text) {
        if (character == U'\n') {
            end_line();
        } else if (const Glyph* glyph = datapath.glyph(character)) {
            mask.add(glyph->shape, pen + glyph->offset, pen.y);
            pen.x += glyph->advance + mask.extra_width();
        }
    }
    end_line();
    mask.draw(origin);
}

void draw_number(Datapath& datapath, const Operands& operands) {
    const std::string digits = std::to_string(operands[2]);
    datapath.spend(Step::divide, std::ssize(digits));
    draw_text(datapath, operands.point(0), std::u32string(digits.begin(), digits.end()));
}

}  // namespace

void add_text_instructions(InstructionSet& set) {
    Rows rows(set, "masks");
    rows.add(
        "mask", coordinates({"x", "y"}, {Operand::bitmap("BITMAP")}), draw_mask,
        "Draws a bitmap's `#` pixels, in the text style.",
        ".bitmap TREE\n..#..\n.###.\n#####\n..#..\n.end\ntext_style plain, 0, 6\nmask 9, 4, TREE");
    rows.add(
        "text", coordinates({"x", "y"}, {Operand::text("\"string\"")}),
        [](Datapath& d, const Operands& o) { draw_text(d, o.point(0), o.characters(2)); },
        "Draws text with its top left at x, y. `\\n` starts a new line.",
        R"(text 6, 6, "Hello,\nbeam")");
    rows.add("number", coordinates({"x", "y"}, {Operand::value("v")}), draw_number,
             "Draws a value in decimal.", "number 6, 12, 640 * 480");
}

}  // namespace rasterlab
