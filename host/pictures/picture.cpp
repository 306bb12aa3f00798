#include "pictures/picture.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "pictures/formats.hpp"

namespace rasterlab {
namespace {

bool is_pcx(std::string_view bytes) {
    return bytes.size() >= 4 && bytes[0] == '\n' && static_cast<unsigned char>(bytes[1]) <= 5 &&
           (bytes[2] == 0 || bytes[2] == 1) && bytes[3] >= 1 && bytes[3] <= 8;
}

bool is_ilbm(std::string_view bytes) {
    return bytes.starts_with("FORM") && bytes.size() >= 12 &&
           (bytes.substr(8, 4) == "ILBM" || bytes.substr(8, 4) == "PBM ");
}

Picture parse_other_picture(std::string_view bytes, Findings& findings) {
    if (bytes.starts_with("GIF8")) return parse_gif(bytes, findings);
    if (bytes.starts_with("BM")) return parse_bmp(bytes, findings);
    if (bytes.starts_with("\xFF\xD8\xFF")) return parse_jpeg(bytes, findings);
    if (may_be_tga(bytes)) return parse_tga(bytes, findings);
    if (is_pcx(bytes)) return parse_pcx(bytes, findings);
    return is_ilbm(bytes) ? parse_ilbm(bytes, findings) : parse_pnm(bytes, findings);
}

}  // namespace

Picture parse_picture(std::string_view bytes, const std::string& file_name) {
    Findings findings(file_name);
    Picture picture = bytes.starts_with(png_magic) ? parse_png(bytes, file_name)
                                                   : parse_other_picture(bytes, findings);
    if (std::ranges::count(picture.opaque, 0) == 0) picture.opaque.clear();
    if (picture.partly_clear > 0) {
        findings.warn(fmt::format(
            "{} of its pixels are partly clear; those with less than half alpha are left out, "
            "and the others are opaque",
            picture.partly_clear));
    }
    std::ranges::copy(findings.warnings(), std::back_inserter(picture.warnings));
    return picture;
}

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
