// The readers that `parse_font` chooses from. All throw InputError.
#pragma once

#include <optional>

#include "files/findings.hpp"
#include "program/resources.hpp"

namespace rasterlab {

/// BDF, PCF and outline fonts. Nothing if FreeType does not know the format.
std::optional<Font> parse_with_freetype(std::string_view bytes, int pixel_size, Findings& findings);
/// A BDF file that an editor may have saved again, as FreeType wants it. Warns of what FreeType
/// would drop or fill in.
std::string checked_bdf(std::string_view text, Findings& findings);

bool is_psf(std::string_view bytes);
/// The console's fonts, versions 1 and 2. They have no baseline, so all is ascent.
Font parse_psf(std::string_view bytes, Findings& findings);

/// Nothing but rows of 8 pixels, as a character generator holds them. Nothing if the size of the
/// file fits no such ROM.
std::optional<Font> parse_rom(std::string_view bytes, int pixel_size, Findings& findings);

/// Whether one of the first lines is `CODE:ROWS` in hex, as Unifont has them.
bool is_hex_font(std::string_view start);
Font parse_hex_font(std::string_view text, Findings& findings);

}  // namespace rasterlab
