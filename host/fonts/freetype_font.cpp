#include <ft2build.h>
#include FT_FREETYPE_H
#include FT_BDF_H

#include <algorithm>
#include <bit>
#include <memory>

#include "fonts/font_builder.hpp"
#include "fonts/formats.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

constexpr int default_pixel_size = 16;

/// FreeType counts in 64ths of a pixel.
int whole_pixels(FT_Pos length) {
    return static_cast<int>(std::clamp<std::int64_t>(floor_div(length + 32, 64),
                                                     -max_glyph_side - 1, max_glyph_side + 1));
}

class FreeTypeFont {
public:
    /// `bytes` must outlive this.
    FreeTypeFont(std::string_view bytes, Findings& findings) : findings_(findings) {
        FT_Library library = nullptr;
        if (FT_Init_FreeType(&library) != 0) throw std::bad_alloc();
        library_.reset(library);
        const FT_Error error = FT_New_Memory_Face(
            library, std::bit_cast<const FT_Byte*>(bytes.data()), std::ssize(bytes), 0, &face_);
        if (error != 0 && error != FT_Err_Unknown_File_Format &&
            error != FT_Err_Invalid_Stream_Operation)
            fail(fmt::format("this is not a font, or a damaged one (FreeType error {:#04x})",
                             error));
    }

    std::optional<Font> read(int pixel_size) {
        if (face_ == nullptr) return std::nullopt;
        if (face_->num_faces > 1)
            findings_.warn(fmt::format("only the first of its {} fonts is read", face_->num_faces));
        select_size(pixel_size);
        if (face_->charmap == nullptr && face_->num_charmaps > 0)
            FT_Set_Charmap(face_, face_->charmaps[0]);
        FontBuilder font(whole_pixels(face_->size->metrics.ascender),
                         -whole_pixels(face_->size->metrics.descender), findings_);
        const std::optional<CharacterSet> set = legacy_character_set();
        FT_UInt index = 0;
        for (FT_ULong code = FT_Get_First_Char(face_, &index); index != 0 && code <= 0x10FFFF;
             code = FT_Get_Next_Char(face_, code, &index)) {
            if (set) {
                font.add(*set, static_cast<std::uint32_t>(code), render(index, font));
            } else {
                font.add(static_cast<char32_t>(code), render(index, font));
            }
        }
        return font.finish();
    }

private:
    [[noreturn]] void fail(const std::string& message) const { findings_.fail(message); }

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
            if (!wanted || FT_Select_Size(face_, i) != 0) continue;
            if (pixel_size == 0 && face_->num_fixed_sizes > 1)
                findings_.warn(fmt::format("of its {} sizes, {} is taken", face_->num_fixed_sizes,
                                           sizes.back()));
            return;
        }
        refuse_size(pixel_size, sizes, findings_);
    }

    /// Nothing if the codes are Unicode's, or have to be taken for that.
    std::optional<CharacterSet> legacy_character_set() {
        if (face_->charmap == nullptr) return std::nullopt;
        switch (face_->charmap->encoding) {
            case FT_ENCODING_UNICODE: return std::nullopt;
            case FT_ENCODING_APPLE_ROMAN: return CharacterSet{"MACINTOSH"};
            case FT_ENCODING_SJIS: return CharacterSet{"CP932"};
            case FT_ENCODING_PRC: return CharacterSet{"GBK"};
            case FT_ENCODING_BIG5: return CharacterSet{"BIG5"};
            case FT_ENCODING_WANSUNG: return CharacterSet{"CP949"};
            case FT_ENCODING_JOHAB: return CharacterSet{"JOHAB"};
            default: break;
        }
        const char* encoding = nullptr;
        const char* registry = nullptr;
        if (FT_Get_BDF_Charset_ID(face_, &encoding, &registry) != 0 || registry == nullptr) {
            findings_.warn(
                "the font names no known character set; its codes are taken for Unicode");
            return std::nullopt;
        }
        if (encoding == nullptr) encoding = "0";
        if (lowercase(registry) == "iso10646" || lowercase(registry) == "unicode")
            return std::nullopt;
        auto set = CharacterSet::of_x_font(registry, encoding);
        if (!set)
            findings_.warn(
                fmt::format("the character set '{}-{}' is unknown; its codes are taken for Unicode",
                            registry, encoding));
        return set;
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

    Findings& findings_;
    std::unique_ptr<FT_LibraryRec_, FT_Error (*)(FT_Library)> library_{
        nullptr, FT_Done_FreeType};  ///< owns the face
    FT_Face face_ = nullptr;
};

}  // namespace

std::optional<Font> parse_with_freetype(std::string_view bytes, int pixel_size,
                                        Findings& findings) {
    return FreeTypeFont(bytes, findings).read(pixel_size);
}

}  // namespace rasterlab
