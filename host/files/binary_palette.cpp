#include "files/binary_palette.hpp"

#include <algorithm>

#include "files/input.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t full_table_bytes = 768;
constexpr std::size_t act_bytes = full_table_bytes + 4;
constexpr std::size_t nes_bytes = 192;
constexpr std::size_t nes_emphasis_bytes = 8 * nes_bytes;

std::vector<Rgb> riff_colors(std::string_view bytes, const Findings& findings) {
    if (bytes.size() < 12 || bytes.substr(8, 4) != "PAL ")
        findings.fail("this RIFF file is not a palette");
    for (std::size_t chunk = 12; chunk + 12 <= bytes.size();) {
        if (bytes.substr(chunk, 4) == "data") {
            const std::size_t size = std::size_t{4} * little_endian(bytes, chunk + 10, 2);
            if (chunk + 12 + size > bytes.size()) break;
            return byte_colors(bytes.substr(chunk + 12, size), 4);
        }
        const std::size_t size = little_endian(bytes, chunk + 4, 4);
        chunk += 8 + size + size % 2;
    }
    findings.fail("the RIFF palette is cut short");
}

std::vector<Rgb> act_colors(std::string_view bytes, Findings& findings) {
    const std::size_t count = big_endian(bytes, full_table_bytes, 2);
    const std::size_t clear = big_endian(bytes, full_table_bytes + 2, 2);
    if (count == 0 || 3 * count > full_table_bytes)
        findings.fail(
            fmt::format("as an ACT palette it announces {} colours, not 1 to 256", count));
    if (clear < count)
        findings.warn(
            fmt::format("colour {} is marked as transparent, and is loaded like any other", clear));
    return byte_colors(bytes.substr(0, 3 * count));
}

std::vector<Rgb> raw_colors(std::string_view bytes, Findings& findings) {
    constexpr int vga_bits = 6;
    std::vector<Rgb> colors = byte_colors(bytes);
    if (bytes.size() != full_table_bytes && bytes.size() != nes_bytes &&
        bytes.size() != nes_emphasis_bytes)
        findings.warn(fmt::format(
            "the file is not text; it is read as {} colours of a byte each for red, green and blue",
            colors.size()));
    if (std::ranges::all_of(colors, [](Rgb color) { return (color & 0xC0C0C0U) == 0; })) {
        findings.warn("no level is above 63, so they are read as the VGA's, of 6 bits");
        for (Rgb& color : colors)
            color = to_rgb({channel(color, 0), channel(color, 1), channel(color, 2)}, vga_bits);
    }
    return colors;
}

/// In any encoding, and even with a stray byte.
bool looks_like_text(std::string_view bytes) {
    const auto count = [&](auto test) { return std::ranges::count_if(bytes, test); };
    const auto used = count([](char c) { return c != 0; });
    const auto controls = count([](char c) { return c > 0 && c < ' ' && (c < '\t' || c > '\r'); });
    const auto ascii =
        count([](char c) { return (c >= ' ' && c <= '~') || (c >= '\t' && c <= '\r'); });
    if (count(is_hex_digit) == 0) return false;
    if (10 * ascii >= 9 * used) return true;
    try {
        // Names in another script, and wide encodings, have other bytes too.
        const std::string text = decode_text(bytes, "");
        return (controls <= 1 && 2 * ascii > used) ||
               (std::ranges::count_if(text, is_hex_digit) >= 6 &&
                (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF") ||
                 (controls == 0 && text == bytes)));
    } catch (const InputError&) {
        return false;
    }
}

}  // namespace

std::vector<Rgb> byte_colors(std::string_view bytes, std::size_t stride) {
    std::vector<Rgb> colors;
    for (std::size_t i = 0; i + stride <= bytes.size(); i += stride)
        colors.push_back(big_endian(bytes, i, 3));
    return colors;
}

std::optional<std::vector<Rgb>> parse_binary_palette(std::string_view bytes, Findings& findings) {
    if (bytes.starts_with("RIFF")) return riff_colors(bytes, findings);
    const bool is_raw =
        (!bytes.empty() && bytes.size() % 3 == 0 && bytes.size() <= full_table_bytes) ||
        bytes.size() == nes_emphasis_bytes;
    if ((!is_raw && bytes.size() != act_bytes) || looks_like_text(bytes)) return std::nullopt;
    for (const std::string_view magic : {"\x89PNG", "GIF8", "FORM", "ASEF"}) {
        if (bytes.starts_with(magic))
            findings.fail("this is no palette that can be read; .image reads a picture's colours");
    }
    return is_raw ? raw_colors(bytes, findings) : act_colors(bytes, findings);
}

}  // namespace rasterlab
