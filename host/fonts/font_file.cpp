#include "fonts/font_file.hpp"

#include <algorithm>

#include "files/input.hpp"
#include "fonts/font_builder.hpp"
#include "fonts/formats.hpp"

namespace rasterlab {
namespace {

/// The first lines of what may be text in any encoding, as far as they are ASCII.
std::string ascii_start(std::string_view bytes) {
    std::string start(bytes.substr(0, 16384));
    std::erase_if(start, [](char c) { return c == 0 || (c & 0x80) != 0 || c == '\x1A'; });
    std::ranges::replace(start, '\r', '\n');
    return start;
}

Font parse_any_font(std::string_view bytes, int pixel_size, Findings& findings) {
    const auto of_one_size = [&](Font font) {
        const int height = font.ascent + font.descent;
        if (pixel_size != 0 && pixel_size != height) refuse_size(pixel_size, {height}, findings);
        return font;
    };
    const auto text = [&] { return decode_text(bytes, findings.file_name()); };
    if (is_psf(bytes)) return of_one_size(parse_psf(bytes, findings));
    const std::string start = ascii_start(bytes);
    const bool is_bdf = start.find("STARTFONT") < 64;
    auto font = is_bdf ? parse_with_freetype(checked_bdf(text(), findings), pixel_size, findings)
                       : parse_with_freetype(bytes, pixel_size, findings);
    if (!font && is_hex_font(start)) return of_one_size(parse_hex_font(text(), findings));
    if (!font && !is_bdf) font = parse_rom(bytes, pixel_size, findings);
    if (!font)
        findings.fail(
            "this is not a font: neither BDF, PCF, PSF, Unifont's hex, TrueType, OpenType or "
            "Type 1, nor a ROM dump of 96, 128 or 256 glyphs");
    return std::move(*font);
}

}  // namespace

Loaded<Font> parse_font(std::string_view bytes, int pixel_size, const std::string& file_name) {
    Findings findings(file_name);
    return {parse_any_font(bytes, pixel_size, findings), findings.warnings()};
}

}  // namespace rasterlab
