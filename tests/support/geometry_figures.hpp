#pragma once

#include "support/published_figures.hpp"

namespace rasterlab {

FigureTable geometry_figures();

}  // namespace rasterlab
