// The state of a triangle's pixels.
#include <fmt/format.h>

#include "instructions/family.hpp"
#include "primitives/triangle.hpp"

namespace rasterlab {
namespace {

void set_depth_test(FullDatapath& datapath, const Operands& operands) {
    const auto test = static_cast<DepthTest>(operands[0]);
    if (test != DepthTest::off) depth_operand("depth_test", datapath, 0);
    datapath.state.depth_test = test;
}

void clear_depths(FullDatapath& datapath, const Operands& operands) {
    const Pixel depth = depth_operand(
        "clear_depth", datapath,
        operands.value_or(0, static_cast<std::int32_t>(low_bits(datapath.depth_bits()))));
    if (datapath.drawn_layer().number != 0)
        throw Fault("clear_depth: only the picture has a z-buffer; use 'layer 0'");
    const Rect box = datapath.clip();
    for (int y = box.top(); y < box.bottom(); ++y) {
        datapath.spend(Step::span_setup);
        datapath.hardware().write_span(datapath.take_work(),
                                       {Surface::depth, {box.left(), y}, box.width, {depth}});
    }
    datapath.end_primitive(PrimitiveKind::clear);
}

void add_depth_state(Family& family) {
    const std::string depth = ".machine \"framebuffer.depth_bits=8\"\n";
    family.add(
        "subpixel", {Operand::value("n", 0, subpixel_bits)},
        [](FullDatapath& d, const Operands& o) { d.state.subpixel_bits = o[0]; },
        "The x and y of `triangle` and `fill_polygon.antialiased` have n fraction bits.",
        "subpixel 2\ntriangle 17, 115, 0, 12, 90, 9, 0, 12, 178, 97, 0, 12");
    family.add(
        "depth_test", {Operand::choice("op", {depth_test_names.begin(), depth_test_names.end()})},
        set_depth_test,
        "A triangle's pixel is drawn only if `its z op the z there` holds; it then replaces that "
        "z.",
        depth +
            "depth_test greater\ntriangle 4, 29, 9, 9, 14, 2, 9, 9, 45, 20, 99, 9\ntriangle 44, "
            "30, 9, 14, 36, 2, 9, 14, 3, 12, 99, 14");
    family.add(
        "clear_depth", {Operand::value("v").optional()}, clear_depths,
        "Sets z in the clip box; the default is all ones.",
        depth +
            "clear_depth 50\ndepth_test less\ntriangle 4, 29, 0, 10, 22, 2, 0, 10, 45, 24, 99, 10");
}

void add_pixel_state(Family& family) {
    family.add(
        "blend", {Operand::choice("op", {compose_names.begin(), compose_names.end()})},
        [](FullDatapath& d, const Operands& o) { d.state.blend = static_cast<Compose>(o[0]); },
        "All that is drawn is composed with what is there, by one of Porter and Duff's operators.",
        "palette grey\nblend src_over\nalpha 128\nfill_rect 4, 4, 24, 16\nfill_circle 30, 18, 11");
    family.add(
        "alpha", {Operand::value("v", 0, full_alpha)},
        [](FullDatapath& d, const Operands& o) { d.state.alpha = static_cast<Pixel>(o[0]); },
        "How opaque what is blended is, from 0 to 255. With 32 planes, a colour's top 8 bits count "
        "too.",
        "palette grey\nblend src_over\nalpha 64\nfill_rect 4, 4, 24, 16\nfill_circle 30, 18, 11");
    family.add(
        "dither", {Operand::choice("mode", {"off", "on"})},
        [](FullDatapath& d, const Operands& o) { d.state.dither = o[0] != 0; },
        "A triangle's colours are rounded by an ordered dither, not to the nearest.",
        "lut 1, 0xFFFFFF\ndither on\ntriangle 4, 29, 0, 0, 22, 2, 0, 1, 45, 24, 0, 1");
}

}  // namespace

void add_fragment_instructions(InstructionSet& set) {
    Family family(set, "triangles");
    add_depth_state(family);
    add_texture_instructions(family);
    add_pixel_state(family);
}

}  // namespace rasterlab
