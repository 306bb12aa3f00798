// Sutherland and Hodgman's clipping, to the near and far planes and to a guard band far outside the
// picture. Within that band, the rasterizer leaves out what does not show.
#pragma once

#include <vector>

#include "geometry/view.hpp"

namespace rasterlab {

/// How many pixels from the origin the guard band ends.
inline constexpr double guard_band = 32000;

/// A bit for each plane that the vertex is beyond.
unsigned outcode(const ViewVertex& vertex);

/// Cuts off what is beyond any plane, and gives the number of edges cut. An edge is cut at the same
/// point whichever way it runs, so neighbours stay joined.
int clip_polygon(std::vector<ViewVertex>& polygon);

}  // namespace rasterlab
