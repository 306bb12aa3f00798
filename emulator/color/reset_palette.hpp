#pragma once

#include "color/color_wiring.hpp"

namespace rasterlab {

/// What an indexed table for three guns holds at reset. The first entry is black, the last white.
Rgb reset_palette_entry(Pixel index, int planes);

}  // namespace rasterlab
