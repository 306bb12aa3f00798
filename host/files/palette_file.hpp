#pragma once

#include "assembler/files.hpp"

namespace rasterlab {

/// Any kind of palette, by its content. Throws InputError.
Loaded<Palette> parse_palette(std::string_view bytes, const std::string& file_name);

}  // namespace rasterlab
