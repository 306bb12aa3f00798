// From the eye's space to the picture. There y is up, and the eye is at the origin and looks along
// -z.
#pragma once

#include "geometry/matrix.hpp"
#include "rasterlab/fragment.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// A vertex before the division by `w`, where all of it is linear along an edge.
struct ViewVertex {
    double x = 0;  ///< in pixels, times `w`
    double y = 0;  ///< in pixels, times `w`
    double w = 1;
    /// Its z is 0 on the near plane and `w` on the far one. `u` and `v` are in texels.
    Fragment value{};
};

struct Viewport {
    Point size;
    double pixel_aspect = 1;  ///< a pixel's width over its height, on the screen
};

class Projection {
public:
    /// A little more than a mesh's default size, so that rounding cuts nothing off.
    static constexpr int reset_reach = 1024;

    /// As at reset: orthographic, and `reset_reach` to the nearer sides of the picture.
    Projection() = default;
    static Projection orthographic(int half_height, int half_depth);
    /// `field` is the angle from the top of the picture to its bottom; `near` is at least 1.
    static Projection perspective(Turn field, int near, int far);

    /// Sets the place and the z of `vertex`.
    void project(Vector3 point, const Viewport& viewport, ViewVertex& vertex) const;

private:
    bool is_perspective_ = false;
    double half_height_ = 0;  ///< where `w` is 1; 0 as at reset
    double near_ = -reset_reach;
    double far_ = reset_reach;
};

}  // namespace rasterlab
