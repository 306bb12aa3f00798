#include "fonts/font_file.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

#include <bit>

#include "files/input.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr int default_pixel_size = 16;

/// FreeType counts in 64ths of a pixel.
int whole_pixels(FT_Pos length) {
    return static_cast<int>(std::clamp<std::int64_t>(floor_div(length + 32, 64),
                                                     -max_glyph_side - 1, max_glyph_side + 1));
}

/// A BDF file that an editor has saved again, as FreeType wants it; any other font unchanged.
std::string normalised_font(std::string_view bytes, const std::string& file_name) {
    std::string start(bytes.substr(0, 64));
    std::erase(start, '\0');
    if (start.find("STARTFONT") == std::string::npos) return std::string(bytes);
    std::string text;
    const std::string decoded = plain_text(decode_text(bytes, file_name));
    for (const std::string_view line : split(decoded, '\n')) {
        if (!trim(line).empty()) text += fmt::format("{}\n", fmt::join(split_words(line), " "));
    }
    return text;
}

class FreeTypeFont {
public:
    FreeTypeFont(std::string bytes, const std::string& file_name)
        : bytes_(std::move(bytes)), file_name_(file_name) {
        FT_Library library = nullptr;
        if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
        library_.reset(library);
        const FT_Error error = FT_New_Memory_Face(
            library, std::bit_cast<const FT_Byte*>(bytes_.data()), std::ssize(bytes_), 0, &face_);
        if (error == FT_Err_Unknown_File_Format)
            fail("this is not a BDF, PCF, PSF, TrueType, OpenType or Type 1 font");
        if (error != 0)
            fail(fmt::format("this is not a font, or a damaged one (FreeType error {:#04x})",
                             error));
    }

    Font read(int pixel_size) {
        select_size(pixel_size);
        if (face_->charmap == nullptr && face_->num_charmaps > 0)
            FT_Set_Charmap(face_, face_->charmaps[0]);
        FontBuilder font(whole_pixels(face_->size->metrics.ascender),
                         -whole_pixels(face_->size->metrics.descender), file_name_);
        const std::string character_set = legacy_character_set();
        FT_UInt index = 0;
        for (FT_ULong code = FT_Get_First_Char(face_, &index); index != 0 && code <= 0x10FFFF;
             code = FT_Get_Next_Char(face_, code, &index)) {
            auto character = static_cast<char32_t>(code);
            if (!character_set.empty() && code < 256) {
                const std::u32string mapped = decode_utf8(
                    to_utf8(std::string(1, static_cast<char>(code)), character_set).value_or(""));
                if (mapped.size() != 1) continue;
                character = mapped.front();
            }
            font.add(character, render(index, font));
        }
        return font.finish();
    }

private:
    [[noreturn]] void fail(const std::string& message) const {
        throw InputError({file_name_}, message);
    }

    void select_size(int pixel_size) {
        if (FT_IS_SCALABLE(face_)) {
            if (FT_Set_Pixel_Sizes(
                    face_, 0,
                    static_cast<FT_UInt>(pixel_size == 0 ? default_pixel_size : pixel_size)) != 0)
                fail("the font cannot be set to that size");
            return;
        }
        std::vector<int> sizes;
        for (int i = 0; i < face_->num_fixed_sizes; ++i) {
            sizes.push_back(whole_pixels(face_->available_sizes[i].y_ppem));
            const bool wanted = pixel_size == 0 || pixel_size == sizes.back() ||
                                pixel_size == face_->available_sizes[i].height;
            if (wanted && FT_Select_Size(face_, i) == 0) return;
        }
        fail(fmt::format("this bitmap font has no size {}, only {}; text_style scales it",
                         pixel_size, fmt::join(sizes, ", ")));
    }

    /// As iconv names it, for an X font that is not in Unicode. Empty if its codes stand as they
    /// are.
    [[nodiscard]] std::string legacy_character_set() const {
        const char* encoding = nullptr;
        const char* registry = nullptr;
        if (face_->charmap == nullptr || face_->charmap->encoding == FT_ENCODING_UNICODE ||
            FT_Get_BDF_Charset_ID(face_, &encoding, &registry) != 0)
            return {};
        if (registry == nullptr || encoding == nullptr) return {};
        const std::string name = fmt::format("{}-{}", registry, encoding);
        return to_utf8("A", name) == "A" ? name : "";
    }

    Glyph render(FT_UInt index, const FontBuilder& font) {
        FT_GlyphSlot slot = face_->glyph;
        if (FT_Load_Glyph(face_, index, FT_LOAD_TARGET_MONO) != 0)
            fail(fmt::format("glyph {} is damaged", index));
        font.check_size(slot->bitmap.width, slot->bitmap.rows);
        if (FT_Render_Glyph(slot, FT_RENDER_MODE_MONO) != 0)
            fail(fmt::format("glyph {} is damaged", index));
        const FT_Bitmap& bitmap = slot->bitmap;
        Glyph glyph{{}, {slot->bitmap_left, -slot->bitmap_top}, whole_pixels(slot->advance.x)};
        if (bitmap.buffer == nullptr || bitmap.width == 0) return glyph;
        if (bitmap.pixel_mode != FT_PIXEL_MODE_MONO)
            fail("its glyphs have grey levels or colours, and a mask has one bit a pixel");
        glyph.shape = unpack_rows(bitmap.buffer, bitmap.pitch, static_cast<int>(bitmap.width),
                                  static_cast<int>(bitmap.rows));
        return glyph;
    }

    std::string bytes_;
    const std::string& file_name_;
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library_{
        nullptr, FT_Done_FreeType};  ///< owns the face
    FT_Face face_ = nullptr;
};

}  // namespace

Bitmap unpack_rows(const unsigned char* rows, std::ptrdiff_t pitch, int width, int height) {
    Bitmap bitmap{width, height};
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x)
            bitmap.bits.push_back(rows[y * pitch + x / 8] >> (7 - x % 8) & 1);
    }
    return bitmap;
}

FontBuilder::FontBuilder(std::int64_t ascent, std::int64_t descent, std::string file_name)
    : file_name_(std::move(file_name)),
      font_{static_cast<int>(ascent), static_cast<int>(descent), {}} {
    check_size(ascent, descent);
}

void FontBuilder::check_size(std::int64_t width, std::int64_t height) const {
    if (std::max(std::abs(width), std::abs(height)) > max_glyph_side) {
        throw InputError(
            {file_name_},
            fmt::format("a glyph's size, offset or advance is past the limit of {} pixels",
                        max_glyph_side));
    }
}

void FontBuilder::add(char32_t character, const Glyph& glyph) {
    check_size(glyph.offset.x, glyph.offset.y);
    check_size(glyph.advance, 0);
    if (font_.glyphs.try_emplace(character, glyph).second) pixels_ += std::ssize(glyph.shape.bits);
    if (pixels_ > max_font_pixels)
        throw InputError(
            {file_name_},
            fmt::format("at this size the font is past the limit of {} pixels", max_font_pixels));
}

Font FontBuilder::finish() {
    if (font_.glyphs.empty())
        throw InputError({file_name_}, "the font has no glyph with a character code");
    return std::move(font_);
}

Font parse_font(std::string_view bytes, int pixel_size, const std::string& file_name) {
    if (!is_psf(bytes))
        return FreeTypeFont(normalised_font(bytes, file_name), file_name).read(pixel_size);
    Font font = parse_psf(bytes, file_name);
    if (pixel_size == 0 || pixel_size == font.ascent) return font;
    throw InputError({file_name},
                     fmt::format("this bitmap font has no size {}, only {}; text_style scales it",
                                 pixel_size, font.ascent));
}

}  // namespace rasterlab
