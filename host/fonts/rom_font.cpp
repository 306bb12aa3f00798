#include "fonts/font_builder.hpp"
#include "fonts/formats.hpp"

namespace rasterlab {

std::optional<Font> parse_rom(std::string_view bytes, int pixel_size, Findings& findings) {
    constexpr int code_page = 256;
    constexpr int printable_ascii = 96;
    constexpr int least_height = 5;
    constexpr int most_height = 32;
    const int size = int_size(bytes);
    int height = pixel_size;
    if (height == 0) height = size < least_height * code_page ? 8 : size / code_page;
    const int glyphs = size / height;
    const bool fits = height <= most_height && size % height == 0 &&
                      (glyphs == printable_ascii || glyphs == code_page / 2 ||
                       (glyphs > 0 && glyphs % code_page == 0));
    // Every font has blank rows, and no text has.
    if (!fits || bytes.find('\0') == std::string_view::npos) return std::nullopt;
    findings.warn(fmt::format(
        "the file has no header; it is read as a ROM of {} glyphs of 8x{} in {}", glyphs, height,
        glyphs == printable_ascii ? "ASCII, from the space on" : "code page 437"));
    FontBuilder font(height, 0, findings);
    const int first_code = glyphs == printable_ascii ? ' ' : 0;
    for (int i = 0; i < std::min(glyphs, code_page); ++i)
        font.add({"CP437"}, static_cast<std::uint32_t>(first_code + i),
                 cell_glyph(bytes.substr(to_size(i) * to_size(height)), 8, height));
    if (glyphs > code_page)
        findings.warn(fmt::format("its last {} glyphs have no character, and are left out",
                                  glyphs - code_page));
    return font.finish();
}

}  // namespace rasterlab
