#include "geometry/matrix.hpp"

#include <algorithm>

namespace rasterlab {

Matrix Matrix::rotation(std::size_t axis, Turn turn) {
    Matrix result;
    const Vector3 first = result.axes[(axis + 1) % 3];
    const Vector3 second = result.axes[(axis + 2) % 3];
    result.axes[(axis + 1) % 3] = first * turn.cosine + second * turn.sine;
    result.axes[(axis + 2) % 3] = second * turn.cosine - first * turn.sine;
    return result;
}

/// The transposed inverse times the size of the determinant, so a flattened model has one too.
Matrix Matrix::for_normals() const {
    const auto& [x, y, z] = axes;
    const double sign = dot(x, cross(y, z)) < 0 ? -1 : 1;
    return {{cross(y, z) * sign, cross(z, x) * sign, cross(x, y) * sign}};
}

double Matrix::magnitude() const {
    return std::max({length(axes[0]), length(axes[1]), length(axes[2]), length(origin)});
}

}  // namespace rasterlab
