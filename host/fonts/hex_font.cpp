#include <algorithm>

#include "fonts/font_builder.hpp"
#include "fonts/formats.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {
namespace {

struct HexGlyph {
    char32_t character;
    std::string rows;
};

std::optional<std::uint32_t> hex_value(std::string_view digits) {
    if (digits.empty() || digits.size() > 8 || !std::ranges::all_of(digits, is_hex_digit))
        return std::nullopt;
    return static_cast<std::uint32_t>(parse_integer("0x" + std::string(digits)).value_or(0));
}

std::optional<HexGlyph> hex_glyph(std::string_view line) {
    const auto fields = split(line.substr(0, line.find('#')), ':');
    if (fields.size() != 2) return std::nullopt;
    const auto code = hex_value(trim(fields[0]));
    const std::string_view digits = trim(fields[1]);
    if (!code || *code > 0x10FFFF || digits.empty() || digits.size() % 16 != 0) return std::nullopt;
    HexGlyph glyph{*code, {}};
    for (std::size_t i = 0; i < digits.size(); i += 2) {
        const auto byte = hex_value(digits.substr(i, 2));
        if (!byte) return std::nullopt;
        glyph.rows += static_cast<char>(*byte);
    }
    return glyph;
}

/// Unifont's glyphs have 16 rows, but there are fonts of 8x8 in the same form.
int hex_font_height(std::string_view text, const std::string& file_name) {
    int majority = 0;
    for_each_line(text, file_name, [&](const TextLine& line) {
        if (const auto glyph = hex_glyph(line.text())) majority += glyph->rows.size() == 8 ? 1 : -1;
    });
    return majority > 0 ? 8 : 16;
}

}  // namespace

bool is_hex_font(std::string_view start) {
    return std::ranges::any_of(split(start, '\n'),
                               [](std::string_view line) { return hex_glyph(line).has_value(); });
}

Font parse_hex_font(std::string_view text, Findings& findings) {
    constexpr int most_bytes_a_row = 4;
    const int height = hex_font_height(text, findings.file_name());
    const int descent = height / 8;
    FontBuilder font(height - descent, descent, findings);
    for_each_line(text, findings.file_name(), [&](const TextLine& line) {
        if (line.first_word().starts_with('#')) return;
        const auto entry = hex_glyph(line.text());
        const int bytes = entry ? int_size(entry->rows) : 0;
        if (!entry || bytes % height != 0 || bytes / height > most_bytes_a_row) {
            findings.warn("line", line.place(),
                          fmt::format("this line is left out: expected a code, a colon and {} rows "
                                      "of 2, 4, 6 or 8 hex digits",
                                      height));
            return;
        }
        Glyph glyph = cell_glyph(entry->rows, 8 * bytes / height, height);
        glyph.offset.y += descent;
        font.add(entry->character, glyph);
    });
    return font.finish();
}

}  // namespace rasterlab
