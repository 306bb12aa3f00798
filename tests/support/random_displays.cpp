#include "support/random_displays.hpp"

namespace rasterlab {
namespace {

void add_overlay(Dice& dice, int number, bool tiny, Settings& settings) {
    const auto set_own = [&](const char* key, auto value) {
        set(settings, fmt::format("layer{}.{}", number, key).c_str(), value);
    };
    set_own("kind", dice.pick({"bitmap", "bitmap", "cells"}));
    set_own("planes", dice.one_in(4) ? dice.pick({5, 16, 24, 32}) : dice.pick({1, 2, 3, 4, 8}));
    set_own("width", dice.one_in(2) ? 0 : dice.between(1, tiny ? 50 : 900));
    set_own("height", dice.one_in(2) ? 0 : dice.between(1, tiny ? 14 : 700));
    set_own("blend", dice.pick({"key", "key", "opaque", "alpha"}));
    set_own("alpha", dice.pick({0, 77, 128, 255}));
}

void add_sprites(Dice& dice, bool tiny, Settings& settings) {
    set(settings, "sprites.count", dice.between(1, tiny ? 6 : 64));
    set(settings, "sprites.width", tiny ? dice.between(3, 9) : dice.pick({8, 16, 24}));
    set(settings, "sprites.height", tiny ? dice.between(3, 5) : dice.pick({8, 21, 200}));
    set(settings, "sprites.planes", dice.pick({1, 2, 4, 8}));
    set(settings, "sprites.per_line", dice.between(1, tiny ? 3 : 8));
}

}  // namespace

void add_display_settings(Dice& dice, bool tiny, Settings& settings) {
    const std::string_view kind =
        dice.pick({"bitmap", "bitmap", "bitmap", "cells", "cells", "runs", "bands"});
    set(settings, "framebuffer.kind", kind);
    set(settings, "video.scale_x", dice.pick({1, 1, 1, 2, 2, 3}));
    set(settings, "video.scale_y", dice.pick({1, 1, 1, 2, 2, 3}));
    set(settings, "framebuffer.band_rows", dice.pick({1, 1, 2, 5}));
    set(settings, "rasterizer.primitive_processors", dice.pick({0, 0, 1, 3}));
    set(settings, "video.samples", tiny ? dice.pick({1, 1, 1, 1, 2, 2, 3}) : 1);
    set(settings, "video.filter", dice.pick({"box", "weighted"}));
    set(settings, "video.stereo", kind == "bitmap" && dice.one_in(4));
    if (kind == "bands") return;

    if (dice.one_in(4)) set(settings, "framebuffer.layout", "tight");
    if (dice.one_in(4)) set(settings, "framebuffer.buffers", 3);
    set(settings, "framebuffer.line_buffer", dice.one_in(4));
    set(settings, "framebuffer.offscreen_columns", dice.pick({0, 0, 0, 5, 16}));
    set(settings, "framebuffer.cell_width", tiny ? dice.between(3, 9) : dice.pick({8, 9, 16}));
    set(settings, "framebuffer.cell_height", tiny ? dice.between(3, 5) : dice.pick({8, 14, 16}));
    set(settings, "framebuffer.tiles", dice.pick({128, 256, 1000}));
    set(settings, "framebuffer.tile_planes", dice.pick({0, 0, 1, 3}));
    set(settings, "framebuffer.cell_flips", dice.one_in(3));
    set(settings, "framebuffer.tile_memory", dice.pick({"own", "shared"}));
    if (dice.one_in(2)) return;

    for (int number = 1; number <= overlay_count; ++number) {
        if (dice.one_in(2)) add_overlay(dice, number, tiny, settings);
    }
    if (dice.one_in(2)) add_sprites(dice, tiny, settings);
    if (dice.one_in(4)) set(settings, "framebuffer.window_bits", dice.between(1, max_window_bits));
}

void color_some_bitmaps(Dice& dice, const MachineConfig& machine, Program& program) {
    int cell_planes = 0;
    for (const int number : machine.layer_numbers()) {
        const Layer layer = machine.layer(number);
        if (layer.kind == LayerKind::cells) cell_planes = std::max(cell_planes, layer.planes);
    }
    // Colours that are made anew for a layer of other planes may differ in all of those.
    const bool may_spread = machine.color.lut != LutKind::indexed &&
                            cell_planes != machine.framebuffer.planes &&
                            cell_planes > machine.tile_planes();
    const Pixel stored =
        may_spread ? 0 : low_bits(std::min(machine.tile_planes(), machine.sprites.planes));
    const Pixel shown = low_bits(machine.table_planes()) &
                        (machine.has_cells() ? low_bits(cell_planes) : ~Pixel{0});
    for (Resource& resource : program.resources) {
        const auto* bitmap = std::get_if<Bitmap>(&resource);
        if (bitmap == nullptr || dice.one_in(2)) continue;
        Image image{bitmap->width, bitmap->height, {}, {}, {}};
        const Pixel upper = static_cast<Pixel>(dice.between(0, 0xFFFF)) & ~stored;
        for (int i = 0; i < image.width * image.height; ++i) {
            const Pixel value = upper | (static_cast<Pixel>(dice.between(0, 0xFF)) & stored);
            image.opaque.push_back(dice.one_in(4) ? 0 : 1);
            image.pixels.push_back(image.opaque.back() * (value & shown));
        }
        resource = image;
    }
}

}  // namespace rasterlab
