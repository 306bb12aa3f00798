#pragma once

#include "assembler/files.hpp"

namespace rasterlab {

/// Any kind of font, by its content. `pixel_size` is the em of an outline font, or picks among a
/// bitmap font's sizes; 0 means 16, or the first. Throws InputError that names the file.
Loaded<Font> parse_font(std::string_view bytes, int pixel_size, const std::string& file_name);

}  // namespace rasterlab
