// The registers that the geometry instructions set, with their values at reset.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "geometry/view.hpp"

namespace rasterlab {

inline constexpr std::size_t max_matrix_depth = 32;

/// Which faces are left out. The front is counter-clockwise on the screen.
enum class Cull : std::uint8_t { off, back, front };

/// Far away, and fixed to the eye.
struct DiffuseLight {
    Vector3 towards{};  ///< of length 1, or zero when the light is off
    double ambient = 0;

    [[nodiscard]] bool is_on() const { return towards != Vector3{}; }
    /// 0 to 1, by Lambert's law.
    [[nodiscard]] double brightness(Vector3 normal) const {
        return ambient + (1 - ambient) * std::max(0.0, dot(normalized(normal), towards));
    }
};

struct GeometryState {
    Matrix matrix{};  ///< from a model's space to the eye's
    std::vector<Matrix> pushed{};
    Projection projection{};
    Cull cull = Cull::off;
    DiffuseLight light{};
    Vector3 normal{0, 0, 1};
    std::array<ViewVertex, 2> strip_end{};  ///< vertex n of the strip is at n mod 2
    std::int64_t strip_length = 0;
};

}  // namespace rasterlab
