#pragma once

#include "assembler/files.hpp"

namespace rasterlab {

/// An OBJ or STL model, centred and scaled to fit a sphere of radius `size`. Throws InputError.
Loaded<Mesh> parse_mesh(std::string_view bytes, int size, const std::string& file_name);

}  // namespace rasterlab
