#include "color/reset_palette.hpp"

namespace rasterlab {
namespace {

/// Bits 0 to 3 are blue, green, red and brightness; dark yellow is brown, as on a CGA monitor.
Rgb sixteen_colors(Pixel index) {
    const auto level = [&](Pixel bit) {
        return ((index & bit) != 0 ? 0xAAU : 0U) + ((index & 8U) != 0 ? 0x55U : 0U);
    };
    return index == 6 ? 0xAA5500 : pack_rgb(level(4), level(2), level(1));
}

Rgb divided_color(Pixel index, int planes) {
    const auto fields = ColorWiring::divide(planes);
    const auto level = [&](std::size_t gun) {
        return rescale(fields[gun].of(index), fields[gun].bits, 8);
    };
    return pack_rgb(level(0), level(1), level(2));
}

/// After the sixteen colours: a cube of six levels a gun, then 24 greys.
Rgb cube_or_grey(Pixel index) {
    constexpr Pixel first_grey = 16 + 216;
    if (index >= first_grey) return 0x010101 * ((index - first_grey + 1) * 255 / 24);
    const Pixel cell = index - 16;
    return pack_rgb(cell / 36 * 51, cell / 6 % 6 * 51, cell % 6 * 51);
}

}  // namespace

Rgb reset_palette_entry(Pixel index, int planes) {
    if (index == low_bits(planes)) return 0xFFFFFF;
    if (planes <= 2) return std::array<Rgb, 3>{0x000000, 0x55FFFF, 0xFF55FF}[index];
    if (planes >= 4 && planes <= 8 && index < 16) return sixteen_colors(index);
    return planes == 8 ? cube_or_grey(index) : divided_color(index, planes);
}

}  // namespace rasterlab
