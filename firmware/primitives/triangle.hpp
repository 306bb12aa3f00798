// A triangle by the top-left rule: vertices lie on pixel corners, and a pixel is drawn if its
// centre is inside, or on a top or left edge. Its values are those at the centre.
#pragma once

#include "rasterlab/datapath.hpp"

namespace rasterlab {

inline constexpr int subpixel_bits = 8;

struct Corner {
    Point at;  ///< in 256ths of a pixel, within 32768 pixels of the origin
    Fragment value;
};

/// Of either winding. Spends its own steps, and ends the primitive.
void draw_triangle(Datapath& datapath, std::array<Corner, 3> corners);

}  // namespace rasterlab
