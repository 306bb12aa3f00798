#pragma once

#include "files/findings.hpp"
#include "fonts/character_set.hpp"
#include "program/resources.hpp"

namespace rasterlab {

/// Adds glyphs to a font within the limits of resources.hpp.
class FontBuilder {
public:
    FontBuilder(std::int64_t ascent, std::int64_t descent, Findings& findings);

    /// Call before making a glyph of this size.
    void check_size(std::int64_t width, std::int64_t height) const;
    /// The first glyph for a character stays.
    void add(char32_t character, const Glyph& glyph);
    /// Warns if the set has no such code, unless the glyph is blank.
    void add(const CharacterSet& set, std::uint32_t code, const Glyph& glyph);
    Font finish();

private:
    Findings& findings_;
    Font font_;
    std::int64_t pixels_ = 0;
};

/// From rows of `pitch` bytes, highest bit first.
Bitmap unpack_rows(const unsigned char* rows, std::ptrdiff_t pitch, int width, int height);
/// A glyph that fills its cell and stands on the baseline. Its rows are whole bytes.
Glyph cell_glyph(std::string_view rows, int width, int height);

/// Throws the error for a size that a bitmap font does not come in.
[[noreturn]] void refuse_size(int pixel_size, const std::vector<int>& sizes,
                              const Findings& findings);

}  // namespace rasterlab
