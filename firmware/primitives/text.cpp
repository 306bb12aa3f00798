#include "instructions/family.hpp"
#include "primitives/styled_mask.hpp"

namespace rasterlab {
namespace {

void draw_mask(FullDatapath& datapath, const Operands& operands) {
    const Bitmap& shape = operands.bitmap(2);
    StyledMask mask(datapath);
    mask.add(shape, {}, shape.height);
    mask.add_cell({0, 0, shape.width + mask.extra_width(), shape.height});
    mask.draw(operands.point(0));
}

void draw_text(FullDatapath& datapath, Point origin, std::string_view text) {
    const Font& font = datapath.state.font ? *datapath.state.font : builtin_font();
    const int line_height = font.ascent + font.descent;
    StyledMask mask(datapath);
    Point pen{0, font.ascent};
    for (const std::string_view line : split(text, '\n')) {
        for (const char32_t character : decode_utf8(line)) {
            const Glyph* glyph = font.glyph_for(character);
            if (glyph == nullptr) continue;
            mask.add(glyph->shape, pen + glyph->offset, pen.y);
            pen.x += glyph->advance + mask.extra_width();
        }
        mask.add_cell({0, pen.y - font.ascent, pen.x, line_height});
        pen = {0, pen.y + line_height};
    }
    mask.draw(origin);
}

void draw_number(FullDatapath& datapath, const Operands& operands) {
    const std::string digits = std::to_string(operands[2]);
    datapath.spend(Step::divide, std::ssize(digits));
    draw_text(datapath, operands.point(0), digits);
}

}  // namespace

void add_text_instructions(InstructionSet& set) {
    Family family(set, "masks");
    family.add(
        "mask", coordinates({"x", "y"}, {Operand::bitmap("BITMAP")}), draw_mask,
        "Draws a bitmap's `#` pixels, in the text style.",
        ".bitmap TREE\n..#..\n.###.\n#####\n..#..\n.end\ntext_style plain, 0, 6\nmask 9, 4, TREE");
    family.add(
        "text", coordinates({"x", "y"}, {Operand::text("\"string\"")}),
        [](FullDatapath& d, const Operands& o) { draw_text(d, o.point(0), o.text(2)); },
        "Draws text with its top left at x, y. `\\n` starts a new line.",
        R"(text 6, 6, "Hello,\nbeam")");
    family.add("number", coordinates({"x", "y"}, {Operand::value("v")}), draw_number,
               "Draws a value in decimal.", "number 6, 12, 640 * 480");
}

}  // namespace rasterlab
