#include "support/random_fragments.hpp"

#include "support/random_triangles.hpp"

namespace rasterlab {
namespace {

constexpr int texture_count = 2;

int random_depth(Dice& dice, const MachineConfig& machine) {
    const auto top = static_cast<int>(low_bits(std::min(machine.framebuffer.depth_bits, 30)));
    return dice.one_in(4) ? top / 2 : dice.between(0, top);
}

std::string some_triangles(Dice& dice, const MachineConfig& machine) {
    std::string text = "subpixel 8\n";
    for (int left = dice.pick({1, 1, 2, 5}); left > 0; --left) {
        TestTriangle triangle =
            random_triangle(dice, {0, 0, machine.buffer_width(), machine.buffer_rows()}, 2);
        for (TestCorner& corner : triangle) corner.z = random_depth(dice, machine);
        text += instruction_for(triangle);
    }
    return text;
}

std::string some_texture(Dice& dice) {
    if (dice.one_in(5)) return "texture off";
    std::string text = fmt::format("texture TEXELS{}", dice.between(0, texture_count - 1));
    text += dice.pick({", nearest", ", nearest", ", bilinear", ", mipmap"});
    text += dice.one_in(3) ? ", affine\nuv " : "\nuv ";
    for (int i = 0; i < 6; ++i) text += fmt::format("{}, ", dice.between(-20, 40));
    return text + dice.pick({"1, 1, 1", "1, 4, 2", "7, 1, 3"});
}

}  // namespace

void add_fragment_settings(Dice& dice, Settings& settings) {
    set(settings, "framebuffer.depth_bits", dice.pick({0, 1, 5, 8, 8, 16, 16, 24, 32}));
    set(settings, "memory.size_kib", 4096);  // the textures must fit
    set(settings, "framebuffer.separate_banks", dice.one_in(2));
    set(settings, "rasterizer.early_color_read", dice.one_in(3));
    set(settings, "rasterizer.span_pixels", dice.pick({0, 0, 0, 3, 8}));
    for (const char* step : {"triangle_setup", "triangle_row", "shade_pixel", "bucket_entry"})
        set(settings, fmt::format("processor.cycles.{}", step).c_str(), dice.pick({0, 1, 3, 20}));
}

void add_engine_settings(Dice& dice, Settings& settings) {
    set(settings, "rasterizer.engines_x", dice.pick({1, 2, 2, 3, 4, 7}));
    set(settings, "rasterizer.engines_y", dice.pick({1, 1, 2, 3}));
    set(settings, "rasterizer.partition",
        dice.pick({"interleaved", "interleaved", "regions", "regions", "primitives"}));
    set(settings, "rasterizer.lock_step", dice.one_in(2));
    set(settings, "rasterizer.pixel_cache", dice.one_in(2));
    set(settings, "rasterizer.stages", dice.one_in(2));
    set(settings, "rasterizer.region_width", dice.pick({1, 3, 8, 13, 64}));
    set(settings, "rasterizer.region_height", dice.pick({1, 2, 4, 5, 64}));
    set(settings, "rasterizer.fifo", dice.pick({1, 1, 2, 3, 16}));
}

std::string random_fragment_instruction(Dice& dice, const MachineConfig& machine) {
    const bool has_depth = machine.framebuffer.depth_bits > 0;
    const int choice = dice.between(0, 11);
    if (choice < 2 && has_depth)
        return std::string("depth_test ") + dice.pick({"less", "less_equal", "greater", "greater",
                                                       "greater_equal", "equal", "always", "off"});
    if (choice == 2 && has_depth) return fmt::format("clear_depth {}", random_depth(dice, machine));
    if (choice == 3 || choice == 4) return some_texture(dice);
    if (choice == 5)
        return std::string("blend ") +
               dice.pick({"off", "off", "src", "src_over", "dst_in", "xor"});
    if (choice == 7 && dice.one_in(2))
        return "subpixel 2\nfill_polygon.antialiased 3, 1, 50, 9, 14, 22";
    if (choice == 6) return dice.pick({"alpha 99", "alpha 255", "dither on", "dither off"});
    return some_triangles(dice, machine);
}

std::string random_textures(Dice& dice, const MachineConfig& machine) {
    constexpr int word_bits = 32;
    const auto values = static_cast<int>(low_bits(std::min(machine.framebuffer.planes, 30)));
    std::string text;
    for (int number = 0; number < texture_count; ++number) {
        const int width = dice.pick({1, 2, 4, 5, 8});
        const int height = dice.pick({1, 3, 4});
        const int has_clear_texels = dice.between(0, 1);
        text += fmt::format(".packed TEXELS{}, image\n{}, {}, {}, {}, {}\n", number, width, height,
                            word_bits, has_clear_texels, width * height);
        Pixel opaque = 0;
        for (int i = 0; i < width * height; ++i) {
            text += fmt::format("{}\n", dice.between(0, values));
            opaque |= dice.one_in(4) ? 0 : 1U << i;
        }
        if (has_clear_texels != 0) text += fmt::format("{:#x}\n", opaque);
        text += "0\n.end\n";
    }
    return text;
}

}  // namespace rasterlab
