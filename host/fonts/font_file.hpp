// Fonts, recognised by their content. All throw InputError that names the file.
#pragma once

#include "program/resources.hpp"

namespace rasterlab {

/// PSF, or what FreeType reads: BDF, PCF and outline fonts. `pixel_size` is the em of an outline
/// font, or picks among a bitmap font's sizes; 0 means 16, or the first.
Font parse_font(std::string_view bytes, int pixel_size, const std::string& file_name);

bool is_psf(std::string_view bytes);
/// The console's fonts, versions 1 and 2. They have no baseline, so all is ascent.
Font parse_psf(std::string_view bytes, const std::string& file_name);

/// Adds glyphs to a font within the limits of resources.hpp.
class FontBuilder {
public:
    FontBuilder(std::int64_t ascent, std::int64_t descent, std::string file_name);

    /// Call before making a glyph of this size.
    void check_size(std::int64_t width, std::int64_t height) const;
    /// The first glyph for a character stays.
    void add(char32_t character, const Glyph& glyph);
    Font finish();

private:
    std::string file_name_;
    Font font_;
    std::int64_t pixels_ = 0;
};

/// From rows of `pitch` bytes, highest bit first.
Bitmap unpack_rows(const unsigned char* rows, std::ptrdiff_t pitch, int width, int height);

}  // namespace rasterlab
