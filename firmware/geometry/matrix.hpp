#pragma once

#include "geometry/vector.hpp"

namespace rasterlab {

/// A sine and a cosine.
struct Turn {
    double sine = 0;
    double cosine = 1;
};

/// An affine map, as where it takes the three axes and the origin.
struct Matrix {
    static constexpr int numbers = 12;

    std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Vector3 origin{};

    static Matrix translation(Vector3 by) { return {.origin = by}; }
    static Matrix scaling(Vector3 by) { return {{{{by.x, 0, 0}, {0, by.y, 0}, {0, 0, by.z}}}}; }
    /// About axis 0, 1 or 2; counter-clockwise when that points at the eye.
    static Matrix rotation(std::size_t axis, Turn turn);

    [[nodiscard]] Vector3 direction(Vector3 v) const {
        return axes[0] * v.x + axes[1] * v.y + axes[2] * v.z;
    }
    [[nodiscard]] Vector3 point(Vector3 p) const { return direction(p) + origin; }
    /// The map that keeps normals upright on their surfaces, though not their lengths.
    [[nodiscard]] Matrix for_normals() const;
    /// The length of its longest column.
    [[nodiscard]] double magnitude() const;

    /// `inner` first.
    friend Matrix operator*(const Matrix& outer, const Matrix& inner) {
        return {{outer.direction(inner.axes[0]), outer.direction(inner.axes[1]),
                 outer.direction(inner.axes[2])},
                outer.point(inner.origin)};
    }
};

}  // namespace rasterlab
