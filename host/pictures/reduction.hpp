#pragma once

#include "assembler/files.hpp"
#include "color/color_wiring.hpp"
#include "pictures/picture.hpp"

namespace rasterlab {

/// Pixel values for a machine. With one table for all planes the image gets a palette of its own,
/// and an indexed picture that fits keeps its indices. Otherwise each gun's planes take its level.
Image reduce_picture(const Picture& picture, const ImageOptions& options,
                     const ColorWiring& wiring);

}  // namespace rasterlab
