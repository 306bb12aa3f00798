#pragma once

#include <span>

#include "geometry/vector.hpp"
#include "program/mesh.hpp"

namespace rasterlab {

using PackedNormal = decltype(Mesh::Vertex::normal);

/// `direction` may have any length; zero stays zero.
PackedNormal packed_normal(Vector3 direction);

/// Gives each corner whose normal is zero that of the surface around it, as far as the next crease:
/// an edge that bends by more than 40 degrees, or the rim of a large flat face. Each three
/// `corners` are a triangle, and corners at one position have the same of `position_numbers`.
void add_missing_normals(std::span<Mesh::Vertex> corners,
                         std::span<const std::uint32_t> position_numbers);

}  // namespace rasterlab
