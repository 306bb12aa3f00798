// Layers and window IDs.
#include <fmt/format.h>

#include "instructions/family.hpp"

namespace rasterlab {
namespace {

constexpr std::int32_t window_ids = Datapath::window_ids;
constexpr std::int32_t any_window = -1;

void select_layer(FullDatapath& datapath, const Operands& operands) {
    require_layer("layer", datapath, operands[0]);
    datapath.set_layer(operands[0]);
}

void place_layer(FullDatapath& datapath, const Operands& operands) {
    require_layer("layer_position", datapath, operands[0]);
    datapath.settled().place_layer(operands[0], operands.point(1));
}

void select_window(FullDatapath& datapath, const Operands& operands) {
    if (operands[0] == any_window) {
        datapath.state.window.reset();
        return;
    }
    require_layer("window", datapath, window_ids);
    const int bits = datapath.config().framebuffer.window_bits;
    if (operands[0] >> bits != 0)
        throw Fault(fmt::format("window: id is {}, outside 0 to {}; framebuffer.window_bits is {}",
                                operands[0], low_bits(bits), bits));
    datapath.state.window = static_cast<Pixel>(operands[0]);
}

void select_eye(FullDatapath& datapath, const Operands& operands) {
    if (!datapath.config().video.stereo)
        throw Fault("eye: this machine has one picture for both eyes; set video.stereo to true");
    datapath.settled().select_eye(operands[0]);
}

}  // namespace

void add_layer_instructions(InstructionSet& set) {
    Family family(set, "layers");
    const OperandSpec layer{
        .name = "n", .low = window_ids, .high = overlay_count, .words = {{"windows", window_ids}}};
    family.add(
        "layer", {layer.operand()}, select_layer,
        "Drawing and `scroll` go to that layer, and the clip is all of it. 0 is the picture, "
        "and `windows` its window IDs.",
        ".machine \"layer1.kind=bitmap\"\ncolor 1\nfill_rect 4, 4, 24, 16\nlayer 1\ncolor "
        "14\ncircle 28, 18, 11");
    family.add(
        "layer_position",
        {Operand::value("n", 1, overlay_count), Operand::coordinate("x"), Operand::coordinate("y")},
        place_layer, "Sets where a layer's top left shows, from the next field.",
        ".machine \"layer1.kind=bitmap\"\nlayer 1\nfill_circle 8, 8, 8\nlayer_position 1, 26, 10");
    family.add("eye", {Operand::choice("which", {"left", "right"})}, select_eye,
               "Drawing in the picture goes to that eye's buffer. At reset it is the left. `swap` "
               "changes over both.",
               ".machine \"video.stereo=true\"\ncircle 22, 16, 10\neye right\ncircle 26, 16, 10");
    const OperandSpec window{.name = "id",
                             .low = any_window,
                             .high = (1 << max_window_bits) - 1,
                             .words = {{"any", any_window}}};
    family.add(
        "window", {window.operand()}, select_window,
        "The picture is written only where it has this window ID, and `lut` and `palette` go "
        "to that window's table. `window any` ends that.",
        ".machine \"framebuffer.window_bits=1\"\nlayer windows\nfill_rect 4, 4, 24, 16\nlayer "
        "0\nwindow 1\nlut 255, 0xFF8020\nfill_circle 28, 18, 13");
}

}  // namespace rasterlab
