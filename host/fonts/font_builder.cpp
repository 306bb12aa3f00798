#include "fonts/font_builder.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <bit>

namespace rasterlab {

Bitmap unpack_rows(const unsigned char* rows, std::ptrdiff_t pitch, int width, int height) {
    Bitmap bitmap{width, height};
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            bitmap.bits.push_back(rows[y * pitch + x / 8] >> (7 - x % 8) & 1);
    }
    return bitmap;
}

Glyph cell_glyph(std::string_view rows, int width, int height) {
    return {unpack_rows(std::bit_cast<const unsigned char*>(rows.data()), (width + 7) / 8, width,
                        height),
            {0, -height},
            width};
}

void refuse_size(int pixel_size, const std::vector<int>& sizes, const Findings& findings) {
    findings.fail(fmt::format("this bitmap font has no size {}, only {}; text_style scales it",
                              pixel_size, fmt::join(sizes, ", ")));
}

FontBuilder::FontBuilder(std::int64_t ascent, std::int64_t descent, Findings& findings)
    : findings_(findings), font_{static_cast<int>(ascent), static_cast<int>(descent), {}} {
    check_size(ascent, descent);
}

void FontBuilder::check_size(std::int64_t width, std::int64_t height) const {
    if (std::max(std::abs(width), std::abs(height)) > max_glyph_side)
        findings_.fail(fmt::format(
            "a glyph's size, offset or advance is past the limit of {} pixels", max_glyph_side));
}

void FontBuilder::add(char32_t character, const Glyph& glyph) {
    check_size(glyph.offset.x, glyph.offset.y);
    check_size(glyph.advance, 0);
    const auto [entry, is_new] = font_.glyphs.try_emplace(character, glyph);
    if (is_new) {
        pixels_ += std::ssize(glyph.shape.bits);
    } else if (entry->second != glyph) {
        findings_.warn("twice", {findings_.file_name()},
                       fmt::format("U+{:04X} has a second glyph, which is left out",
                                   std::uint32_t{character}));
    }
    if (pixels_ > max_font_pixels)
        findings_.fail(
            fmt::format("at this size the font is past the limit of {} pixels", max_font_pixels));
}

void FontBuilder::add(const CharacterSet& set, std::uint32_t code, const Glyph& glyph) {
    const std::u32string characters = set.characters(code);
    for (const char32_t character : characters) add(character, glyph);
    if (characters.empty() && std::ranges::count(glyph.shape.bits, 1) > 0)
        findings_.warn("no character", {findings_.file_name()},
                       fmt::format("code {:#04x} is no character of {}, so its glyph is left out",
                                   code, set.iconv_name));
}

Font FontBuilder::finish() {
    if (font_.glyphs.empty()) findings_.fail("the font has no glyph with a character code");
    return std::move(font_);
}

}  // namespace rasterlab
