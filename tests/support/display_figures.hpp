// The published figures of displays that are more, or less, than a bitmap.
#pragma once

#include "support/published_figures.hpp"

namespace rasterlab {

FigureTable cell_and_sprite_figures();

}  // namespace rasterlab
