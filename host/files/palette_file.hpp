#pragma once

#include "program/resources.hpp"

namespace rasterlab {

/// A GIMP or JASC palette, or a list of hex colours. Throws InputError.
Palette parse_palette(std::string_view bytes, const std::string& file_name);

}  // namespace rasterlab
