#include "geometry/view.hpp"

#include <algorithm>

namespace rasterlab {

Projection Projection::orthographic(int half_height, int half_depth) {
    Projection result;
    result.half_height_ = half_height;
    result.near_ = -half_depth;
    result.far_ = half_depth;
    return result;
}

Projection Projection::perspective(Turn field, int near, int far) {
    Projection result;
    result.is_perspective_ = true;
    result.half_height_ = field.sine / (1 + field.cosine);  // the tangent of half the angle
    result.near_ = near;
    result.far_ = far;
    return result;
}

void Projection::project(Vector3 point, const Viewport& viewport, ViewVertex& vertex) const {
    const double middle_x = viewport.size.x / 2.0;
    const double middle_y = viewport.size.y / 2.0;
    const double rows_per_unit =
        half_height_ != 0 ? middle_y / half_height_
                          : std::min(middle_y, middle_x * viewport.pixel_aspect) / reset_reach;
    const double distance = -point.z;
    vertex.w = is_perspective_ ? distance : 1;
    vertex.x = middle_x * vertex.w + point.x * rows_per_unit / viewport.pixel_aspect;
    vertex.y = middle_y * vertex.w - point.y * rows_per_unit;
    vertex.value.z = (distance - near_) / (far_ - near_) * (is_perspective_ ? far_ : 1);
}

}  // namespace rasterlab
