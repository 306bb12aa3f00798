#include "files/input.hpp"
#include "fonts/font_builder.hpp"
#include "fonts/formats.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr std::string_view psf1_magic = "\x36\x04";
constexpr std::string_view psf2_magic = "\x72\xB5\x4A\x86";

struct PsfHeader {
    std::size_t size;
    std::size_t glyphs;
    std::size_t glyph_bytes;
    std::uint32_t width;
    std::uint32_t height;
    bool has_table;
};

PsfHeader psf_header(std::string_view bytes) {
    if (bytes.starts_with(psf1_magic)) {
        const std::uint32_t mode = little_endian(bytes, 2, 1);
        const std::uint32_t height = little_endian(bytes, 3, 1);
        return {4, (mode & 1U) != 0 ? 512U : 256U, height, 8, height, (mode & 6U) != 0};
    }
    const auto field = [&](std::size_t index) { return little_endian(bytes, 4 * index, 4); };
    return {field(2), field(4), field(5), field(7), field(6), (field(3) & 1U) != 0};
}

/// Removes one glyph's entry from the Unicode table. Sequences of combining characters follow the
/// single ones, and are passed over.
std::u32string take_entry(std::string_view& table, bool utf8) {
    std::u32string characters;
    if (utf8) {
        const std::string_view entry = table.substr(0, table.find('\xFF'));
        table.remove_prefix(std::min(table.size(), entry.size() + 1));
        return decode_utf8(entry.substr(0, entry.find('\xFE')));
    }
    while (table.size() >= 2 && !characters.ends_with(0xFFFF)) {
        characters += char32_t{little_endian(table, 0, 2)};
        table.remove_prefix(2);
    }
    return characters.substr(0, characters.find_first_of(U"\xFFFE\xFFFF"));
}

}  // namespace

bool is_psf(std::string_view bytes) {
    return bytes.starts_with(psf1_magic) || bytes.starts_with(psf2_magic);
}

Font parse_psf(std::string_view bytes, Findings& findings) {
    constexpr std::size_t longest_header = 32;
    constexpr std::size_t most_glyphs = 0x110000;
    if (bytes.size() < longest_header) findings.fail("the PSF font is cut short");
    const PsfHeader header = psf_header(bytes);
    FontBuilder font(header.height, 0, findings);
    font.check_size(header.width, header.height);
    const std::size_t pitch = (header.width + 7) / 8;
    if (pitch * header.height == 0 || header.glyph_bytes < pitch * header.height ||
        header.glyphs > most_glyphs) {
        findings.fail("the sizes in the PSF header do not add up");
    }
    const std::size_t glyphs_end = header.size + header.glyphs * header.glyph_bytes;
    if (glyphs_end > bytes.size()) findings.fail("the PSF font is cut short");
    std::string_view table = bytes.substr(glyphs_end);
    const auto width = static_cast<int>(header.width);
    const auto height = static_cast<int>(header.height);
    if (!header.has_table) findings.warn("the font has no Unicode table; code page 437 is assumed");
    for (std::size_t i = 0; i < header.glyphs; ++i) {
        if (header.has_table && table.empty())
            findings.fail("the PSF font's Unicode table is cut short");
        const Glyph glyph =
            cell_glyph(bytes.substr(header.size + i * header.glyph_bytes), width, height);
        if (!header.has_table) {
            font.add({"CP437"}, static_cast<std::uint32_t>(i), glyph);
            continue;
        }
        for (const char32_t character : take_entry(table, bytes.starts_with(psf2_magic)))
            font.add(character, glyph);
    }
    return font.finish();
}

}  // namespace rasterlab
