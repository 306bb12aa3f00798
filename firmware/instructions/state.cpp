#include "instructions/family.hpp"

namespace rasterlab {
namespace {

constexpr int max_line_width = 256;
constexpr int max_text_scale = 64;

template <Pixel FullDatapath::Colors::* Which>
void set_color_register(FullDatapath& datapath, const Operands& operands) {
    FullDatapath::Colors colors = datapath.colors();
    colors.*Which = static_cast<Pixel>(operands[0]);
    datapath.set_colors(colors);
}

std::shared_ptr<const Bitmap> dither_tile(int level) {
    Bitmap tile{4, 4};
    for (const auto& row : dither_matrix) {
        for (const int threshold : row) tile.bits.push_back(threshold < level ? 1 : 0);
    }
    return std::make_shared<const Bitmap>(std::move(tile));
}

void add_color_state(Family& family) {
    family.add("color", {Operand::value("v")}, set_color_register<&FullDatapath::Colors::color>,
               "Sets the colour, modulo 2^planes.", "color 12\nfill_rect 8, 8, 32, 16");
    family.add("background", {Operand::value("v")},
               set_color_register<&FullDatapath::Colors::background>,
               "Sets the colour of clear, and of the gaps in patterns and opaque text.",
               "background 1\nclear");
    family.add(
        "rop", {Operand::choice("op", {raster_op_names.begin(), raster_op_names.end()})},
        [](FullDatapath& d, const Operands& o) { d.state.rop = static_cast<RasterOp>(o[0]); },
        "Sets how what is drawn combines with what is there.",
        "rop xor\nfill_rect 4, 4, 24, 16\nfill_circle 30, 18, 11");
    family.add("plane_mask", {Operand::value("m")},
               set_color_register<&FullDatapath::Colors::plane_mask>,
               "Only planes whose bit is 1 are written.",
               "plane_mask 9\nfill_rect 4, 4, 24, 16\nplane_mask 4\nfill_rect 18, 12, 24, 16");
    family.add(
        "clip", box_operands(), [](FullDatapath& d, const Operands& o) { d.set_clip(box_of(o)); },
        "Only pixels in this box are written.", "clip 12, 6, 36, 14\nfill_circle 24, 16, 14");
}

void add_style_state(Family& family) {
    const Operand gaps = Operand::choice("gaps", {"opaque", "transparent"}).optional();
    family.add(
        "dash", {Operand::value("bits"), Operand::value("length", 1, 32)},
        [](FullDatapath& d, const Operands& o) {
            d.state.dash = {static_cast<std::uint32_t>(o[0]) & low_bits(o[1]), o[1]};
        },
        "Outlines repeat the low `length` bits, highest first. `dash 1, 1` is solid.",
        "dash 0b11110010, 8\npolyline 3, 28, 16, 4, 32, 26, 44, 6");
    family.add(
        "pattern",
        {OperandSpec{.name = "BITMAP", .kind = OperandSpec::Kind::bitmap, .words = {{"solid", -1}}}
             .operand(),
         gaps},
        [](Processor& p, const Operands& o) {
            p.datapath().state.pattern = o[0] < 0 ? nullptr : p.share_resource<Bitmap>(o[0]);
            p.datapath().state.pattern_transparent = o.value_or(1, 0) != 0;
        },
        "Fills repeat this tile from the origin. `pattern solid` ends that.",
        ".bitmap BRICK\n######\n#.....\n######\n...#..\n.end\npattern BRICK\nfill_ellipse 24, 16, "
        "21, 13");
    family.add(
        "shade", {Operand::value("level", 0, 16), gaps},
        [](FullDatapath& d, const Operands& o) {
            d.state.pattern = dither_tile(o[0]);
            d.state.pattern_transparent = o.value_or(1, 0) != 0;
        },
        "Sets the pattern to an ordered dither with `level` of 16 pixels on.",
        "shade 3\nfill_rect 4, 4, 20, 24\nshade 11\nfill_rect 24, 4, 20, 24");
    family.add(
        "line_width", {Operand::value("n", 1, max_line_width)},
        [](FullDatapath& d, const Operands& o) { d.state.line_width = o[0]; },
        "Outlines are drawn with a round pen n pixels across.",
        "line_width 5\npolyline 6, 25, 20, 6, 41, 22");
    family.add(
        "fill_rule", {Operand::choice("rule", {"even_odd", "nonzero"})},
        [](FullDatapath& d, const Operands& o) { d.state.fill_rule = static_cast<FillRule>(o[0]); },
        "Sets which parts of a self-crossing polygon are inside.",
        "fill_rule nonzero\nfill_polygon 24, 1, 34, 31, 8, 12, 40, 12, 14, 31");
}

void add_text_state(Family& family) {
    family.add(
        "font",
        {OperandSpec{.name = "FONT", .kind = OperandSpec::Kind::font, .words = {{"builtin", -1}}}
             .operand()},
        [](Processor& p, const Operands& o) {
            p.datapath().state.font = o[0] < 0 ? nullptr : p.share_resource<Font>(o[0]);
        },
        "Selects a `.font`, or `builtin`.", "font builtin\ntext 3, 12, \"Raster!\"");
    const OperandSpec style{.name = "style",
                            .low = 0,
                            .high = 7,
                            .words = {{"plain", 0},
                                      {"bold", TextStyle::bold},
                                      {"italic", TextStyle::italic},
                                      {"opaque", TextStyle::opaque}}};
    family.add(
        "text_style",
        {style.operand(), Operand::value("turns").optional(),
         Operand::value("scale", 1, max_text_scale).optional()},
        [](FullDatapath& d, const Operands& o) {
            d.state.text = {o[0], wrap(o.value_or(1, 0), 4), o.value_or(2, 1)};
        },
        "For text and masks: styles joined by `|`, quarter turns clockwise, and a scale.",
        "text_style bold | italic, 0, 2\ntext 4, 6, \"Ab\"\ntext_style plain, 1\ntext 44, 2, "
        "\"down\"");
}

}  // namespace

void add_state_instructions(InstructionSet& set) {
    Family family(set, "state");
    add_color_state(family);
    add_style_state(family);
    add_text_state(family);
}

}  // namespace rasterlab
