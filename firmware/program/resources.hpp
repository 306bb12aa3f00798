// What a program carries besides code and data.
#pragma once

#include <map>
#include <optional>
#include <variant>

#include "color/dac.hpp"
#include "program/mesh.hpp"
#include "rasterlab/instruction.hpp"

namespace rasterlab {

inline constexpr int max_bitmap_side = 4096;
inline constexpr int max_glyph_side = 1024;  ///< also bounds offsets, advance, ascent and descent
inline constexpr std::int64_t max_font_pixels = std::int64_t{1} << 26;
inline constexpr int max_image_side = 16384;
inline constexpr std::int64_t max_image_pixels = std::int64_t{1} << 24;
inline constexpr std::size_t max_palette_colors = 65536;
inline constexpr int max_frames_of_picture = 65536;
inline constexpr std::size_t max_text_bytes = 65536;
inline constexpr std::int64_t max_resource_bytes = std::int64_t{256} << 20;  ///< of a whole program

struct Font {
    int ascent = 0;
    int descent = 0;
    std::map<char32_t, Glyph> glyphs;

    /// The character's glyph, or a stand-in: its plain twin, U+FFFD or '?'. Null if there is none.
    [[nodiscard]] const Glyph* glyph_for(char32_t character) const;

    friend bool operator==(const Font&, const Font&) = default;
};

/// Colours of 16 bits a gun, which any DAC can be scaled from.
struct Palette {
    static constexpr int bits = 16;
    std::vector<DacCodes> colors;

    friend bool operator==(const Palette&, const Palette&) = default;
};

/// Pixel values for one machine.
struct Image {
    int width = 0;
    int height = 0;
    std::vector<Pixel> pixels;
    std::vector<std::uint8_t> opaque;  ///< empty if all are; a clear pixel's value is 0
    Palette palette;                   ///< empty where the values drive the guns directly
    std::int64_t stored_words = 0;     ///< of its pixels in the list; see `measure_storage`

    friend bool operator==(const Image&, const Image&) = default;
};

/// Pictures that a register can choose from.
struct Frames {
    std::vector<int> pictures;  ///< indices of earlier resources, each a bitmap or an image

    friend bool operator==(const Frames&, const Frames&) = default;
};

using Resource = std::variant<std::string, Bitmap, Font, Image, Palette, Mesh, Frames>;

/// In the order of `Resource`.
inline constexpr std::array<std::string_view, 7> resource_kind_names{
    "string", "bitmap", "font", "image", "palette", "mesh", "frames"};

inline bool is_picture(const Resource& resource) {
    return std::holds_alternative<Bitmap>(resource) || std::holds_alternative<Image>(resource);
}
/// Of a bitmap or an image.
Point size_of(const Resource& picture);

/// In text art, the digits are 0 to 9 and the letters, in either case, 10 to 35.
constexpr std::optional<Pixel> value_of_symbol(char32_t symbol) {
    if (symbol >= '0' && symbol <= '9') return symbol - '0';
    if (symbol >= 'a' && symbol <= 'z') return symbol - 'a' + 10;
    if (symbol >= 'A' && symbol <= 'Z') return symbol - 'A' + 10;
    return std::nullopt;
}

/// Of a palette, or of an image.
const Palette& palette_of(const Resource& resource);
/// Roughly what it takes of the host's memory.
std::int64_t resource_bytes(const Resource& resource);

/// The font that is selected at reset: printable ASCII in cells of 6 by 10.
const Font& builtin_font();

}  // namespace rasterlab
