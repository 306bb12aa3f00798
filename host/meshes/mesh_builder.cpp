#include "meshes/mesh_builder.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <span>

#include "geometry/ear_clipping.hpp"
#include "support/numbers.hpp"

namespace rasterlab {
namespace {

std::int32_t nearest_whole(double value) {
    return static_cast<std::int32_t>(std::llround(value));
}

/// Puts the middle of a model's box at the origin, and its farthest corner at `size` from there.
MeshFit fit_to_sphere(const Faces& faces, int size, Findings& findings) {
    std::array<float, 3> low = faces.corners.front().position;
    std::array<float, 3> high = low;
    for (const Faces::Corner& corner : faces.corners) {
        for (std::size_t i = 0; i < low.size(); ++i) {
            low[i] = std::min(low[i], corner.position[i]);
            high[i] = std::max(high[i], corner.position[i]);
        }
    }
    const Vector3 centre = (Vector3::of(low) + Vector3::of(high)) * 0.5;
    double radius = 0;
    for (const Faces::Corner& corner : faces.corners)
        radius = std::max(radius, length(Vector3::of(corner.position) - centre));
    const char* precision = "coordinates are read to 7 digits";
    if (radius == 0) findings.fail(fmt::format("all its vertices are at one point; {}", precision));
    constexpr double farthest_without_loss = 4096;  // leaves 12 of a float's 24 bits
    if (length(centre) > farthest_without_loss * radius)
        findings.warn(fmt::format(
            "the model is {:.0f} times its radius from the origin, and loses detail: {}",
            length(centre) / radius, precision));
    return {size, {centre.x, centre.y, centre.z}, radius};
}

std::array<std::int32_t, 3> fitted(const std::array<float, 3>& position, const MeshFit& fit,
                                   const Findings& findings) {
    const Vector3 at = (Vector3::of(position) - Vector3::of(fit.centre)) *
                       (static_cast<double>(fit.size) * Mesh::unit / fit.radius);
    if (length(at) > (max_mesh_size + 0.5) * Mesh::unit)
        findings.fail(fmt::format(
            "at the scale of the other mesh it reaches {:.0f} from the origin, past the limit "
            "of {}; give that mesh a smaller size",
            length(at) / Mesh::unit, max_mesh_size));
    return {nearest_whole(at.x), nearest_whole(at.y), nearest_whole(at.z)};
}

/// Adds vertices to a list, each only once.
class VertexPool {
public:
    /// `most` bounds how many will be added.
    VertexPool(std::vector<Mesh::Vertex>& vertices, std::size_t most)
        : vertices_(vertices), slots_(std::bit_ceil(2 * most), empty) {}

    std::uint32_t index_of(const Mesh::Vertex& vertex) {
        std::size_t slot = hash(vertex) % slots_.size();
        while (slots_[slot] != empty && vertices_[slots_[slot]] != vertex)
            slot = (slot + 1) % slots_.size();
        if (slots_[slot] == empty) {
            slots_[slot] = static_cast<std::uint32_t>(vertices_.size());
            vertices_.push_back(vertex);
        }
        return slots_[slot];
    }

private:
    static constexpr std::uint32_t empty = ~std::uint32_t{0};

    static std::size_t hash(const Mesh::Vertex& vertex) {
        std::uint64_t mixed = 0;
        const auto mix = [&](const auto& numbers) {
            for (const std::int32_t number : numbers) {
                mixed = (mixed + static_cast<std::uint32_t>(number)) * 0x9E3779B97F4A7C15;
                mixed ^= mixed >> 32U;
            }
        };
        mix(vertex.position);
        mix(vertex.normal);
        mix(vertex.texture);
        return static_cast<std::size_t>(mixed);
    }

    std::vector<Mesh::Vertex>& vertices_;
    std::vector<std::uint32_t> slots_;
};

/// A face as it looks along the axis that shows most of it.
std::vector<Point> flattened(std::span<const Mesh::Vertex> face) {
    const Vector3 first = Vector3::of(face.front().position);
    Vector3 area;
    for (std::size_t i = 2; i < face.size(); ++i) {
        const Vector3 part =
            cross(Vector3::of(face[i - 1].position) - first, Vector3::of(face[i].position) - first);
        // The halves of a face that crosses itself must not cancel.
        area = dot(area, part) < 0 ? area - part : area + part;
    }
    const std::array shown{std::abs(area.x), std::abs(area.y), std::abs(area.z)};
    const auto axis = to_size(std::ranges::max_element(shown) - shown.begin());
    std::vector<Point> points;
    for (const Mesh::Vertex& corner : face)
        points.push_back({corner.position[(axis + 1) % 3], corner.position[(axis + 2) % 3]});
    return points;
}

/// Appends three corners for each triangle, and gives a warning or null. A triangle whose corners
/// are in a line stays, as it may close a crack.
const char* cut_into_triangles(std::span<const Mesh::Vertex> face,
                               std::vector<Mesh::Vertex>& corners) {
    const std::size_t before = corners.size();
    const auto add = [&](const Mesh::Vertex& a, const Mesh::Vertex& b, const Mesh::Vertex& c) {
        if (a.position != b.position && b.position != c.position && c.position != a.position)
            corners.insert(corners.end(), {a, b, c});
    };
    if (face.size() == 3) {
        add(face[0], face[1], face[2]);
    } else {
        const Triangulation cut = clip_ears(flattened(face));
        for (const auto& [a, b, c] : cut.triangles) add(face[a], face[b], face[c]);
        if (cut.overlaps) return "crosses itself, so its triangles overlap";
    }
    return corners.size() == before ? "has no three different corners, and is left out" : nullptr;
}

std::vector<Mesh::Vertex> triangle_corners(const Faces& faces, const MeshFit& fit,
                                           Findings& findings) {
    std::vector<Mesh::Vertex> corners;
    corners.reserve(3 * (faces.corners.size() - 2 * faces.sizes.size()));
    std::vector<Mesh::Vertex> face;
    auto next = faces.corners.begin();
    for (std::size_t i = 0; i < faces.sizes.size(); ++i) {
        face.assign(faces.sizes[i], {});
        for (Mesh::Vertex& vertex : face) {
            const Faces::Corner& corner = *next++;
            vertex = {fitted(corner.position, fit, findings), corner.normal};
            if (faces.is_textured)
                vertex.texture = {nearest_whole(double{corner.texture[0]} * Mesh::unit),
                                  nearest_whole((1.0 - corner.texture[1]) * Mesh::unit)};
        }
        if (const char* warning = cut_into_triangles(face, corners))
            findings.warn(warning, {findings.file_name(), faces.lines[i], 1},
                          fmt::format("face {} {}", i + 1, warning));
    }
    return corners;
}

/// For each corner, a number that just those at the same position share.
std::vector<std::uint32_t> position_numbers(std::span<const Mesh::Vertex> corners) {
    std::vector<Mesh::Vertex> positions;
    VertexPool pool(positions, corners.size());
    std::vector<std::uint32_t> numbers;
    numbers.reserve(corners.size());
    for (const Mesh::Vertex& corner : corners) numbers.push_back(pool.index_of({corner.position}));
    return numbers;
}

}  // namespace

FittedMesh build_mesh(const Faces& faces, const MeshFit& wanted, Findings& findings) {
    const MeshFit fit = wanted.radius > 0 ? wanted : fit_to_sphere(faces, wanted.size, findings);
    std::vector<Mesh::Vertex> corners = triangle_corners(faces, fit, findings);
    if (corners.empty()) findings.fail("none of its faces has three different corners");
    if (std::ranges::find(corners, PackedNormal{}, &Mesh::Vertex::normal) != corners.end())
        add_missing_normals(corners, position_numbers(corners));

    Mesh mesh{{}, std::vector<Mesh::Triangle>(corners.size() / 3), faces.is_textured};
    VertexPool pool(mesh.vertices, corners.size());
    for (std::size_t i = 0; i < corners.size(); ++i)
        mesh.triangles[i / 3][i % 3] = pool.index_of(corners[i]);
    if (mesh.vertices.size() > max_mesh_vertices)
        findings.fail(fmt::format("the model has {} different vertices, past the limit of {}",
                                  mesh.vertices.size(), max_mesh_vertices));
    return {std::move(mesh), fit};
}

}  // namespace rasterlab
