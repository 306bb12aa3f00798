// The published figures of z-buffers, textures, stages and engines.
#pragma once

#include "support/published_figures.hpp"

namespace rasterlab {

FigureTable classic_load_figures();
FigureTable architecture_figures();
FigureTable triangle_machine_figures();
FigureTable depth_and_texel_figures();

}  // namespace rasterlab
