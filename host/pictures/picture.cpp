#include "pictures/picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pictures/formats.hpp"

namespace rasterlab {

void apply_palette(Picture& picture, std::span<const Rgb> palette, const Findings& findings) {
    for (const Rgb color : palette)
        picture.palette.colors.push_back(to_codes(color, Palette::bits));
    for (std::size_t i = 0; i < picture.indices.size(); ++i) {
        std::uint8_t& index = picture.indices[i];
        const bool is_clear = !picture.opaque.empty() && picture.opaque[i] == 0;
        if (is_clear && index >= palette.size()) index = 0;
        if (index >= palette.size())
            findings.fail("the picture is damaged: a pixel is beyond its palette");
        picture.colors.cells()[i] = picture.palette.colors[index];
    }
}

void take_pixels(Picture& picture, const SdlPicture& decoded, const Findings& findings) {
    if (decoded.values.bounds() != picture.colors.bounds())
        findings.fail("the picture's header is damaged");
    if (!decoded.palette.empty()) {
        for (const std::uint32_t index : decoded.values.cells())
            picture.indices.push_back(static_cast<std::uint8_t>(index));
        apply_palette(picture, decoded.palette, findings);
        return;
    }
    auto color = picture.colors.cells().begin();
    for (const std::uint32_t value : decoded.values.cells()) {
        *color++ = to_codes(value & 0xFFFFFFU, Palette::bits);
        picture.add_alpha(static_cast<std::uint8_t>(value >> 24U));
    }
}

Grid<Rgb> rgb_picture(const Picture& picture) {
    Grid<Rgb> result(picture.colors.width(), picture.colors.height());
    std::ranges::transform(picture.colors.cells(), result.cells().begin(),
                           [](const DacCodes& codes) { return to_rgb(codes, Palette::bits); });
    return result;
}

std::vector<Rgb> grey_palette(int bits) {
    std::vector<Rgb> greys;
    for (std::uint32_t level = 0; level <= low_bits(bits); ++level)
        greys.push_back(rescale(level, bits, 8) * 0x010101U);
    return greys;
}

Picture blank_picture(std::int64_t width, std::int64_t height, const std::string& file_name) {
    if (std::min(width, height) < 1 || std::max(width, height) > max_image_side ||
        width * height > max_image_pixels) {
        throw InputError(
            {file_name},
            fmt::format("an image of {}x{} is past the limit of 1 to {} a side and {} pixels",
                        width, height, max_image_side, max_image_pixels));
    }
    return {Grid<DacCodes>(static_cast<int>(width), static_cast<int>(height)), {}, {}, {}};
}

}  // namespace rasterlab
