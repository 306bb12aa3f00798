// Every figure of the two sources that measured real hardware.
#pragma once

#include "support/published_figures.hpp"

namespace rasterlab {

FigureTable v9938_figures();
FigureTable n64_figures();

}  // namespace rasterlab
