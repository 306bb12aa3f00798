// Geometry uses only + - * / and the square root of doubles, which every host rounds alike.
#pragma once

#include <array>
#include <cmath>

namespace rasterlab {

struct Vector3 {
    double x = 0;
    double y = 0;
    double z = 0;

    template <typename Number>
    static constexpr Vector3 of(const std::array<Number, 3>& numbers) {
        return {static_cast<double>(numbers[0]), static_cast<double>(numbers[1]),
                static_cast<double>(numbers[2])};
    }

    friend constexpr bool operator==(const Vector3&, const Vector3&) = default;
    friend constexpr Vector3 operator+(Vector3 a, Vector3 b) {
        return {a.x + b.x, a.y + b.y, a.z + b.z};
    }
    friend constexpr Vector3 operator-(Vector3 a, Vector3 b) {
        return {a.x - b.x, a.y - b.y, a.z - b.z};
    }
    friend constexpr Vector3 operator*(Vector3 a, double factor) {
        return {a.x * factor, a.y * factor, a.z * factor};
    }
};

constexpr double dot(Vector3 a, Vector3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

constexpr Vector3 cross(Vector3 a, Vector3 b) {
    return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

inline double length(Vector3 v) {
    return std::sqrt(dot(v, v));
}

/// Of length 1, but zero stays zero.
inline Vector3 normalized(Vector3 v) {
    const double size = length(v);
    return size == 0 ? Vector3{} : Vector3{v.x / size, v.y / size, v.z / size};
}

}  // namespace rasterlab
