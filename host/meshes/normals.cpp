#include "meshes/normals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace rasterlab {
namespace {

constexpr double crease_cosine = 0.766;
constexpr double flat_cosine = 0.99999;
/// Neighbouring facets of a curved surface differ less in area, even at the pole of a sphere.
constexpr double least_area_ratio_of_flat_face = 4;

/// The next corner of the same triangle.
std::uint32_t corner_after(std::uint32_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/// Sets of corners that share a normal, or of triangles that lie in one plane.
class DisjointSets {
public:
    explicit DisjointSets(std::size_t members) : parents_(members) {
        std::iota(parents_.begin(), parents_.end(), 0U);
    }

    std::uint32_t leader_of(std::uint32_t member) {
        while (parents_[member] != member) member = parents_[member] = parents_[parents_[member]];
        return member;
    }
    void join(std::uint32_t a, std::uint32_t b) {
        const std::uint32_t leader = leader_of(a);
        parents_[leader_of(b)] = leader;
    }

private:
    std::vector<std::uint32_t> parents_;
};

/// The triangle's normal, weighted for this corner as by Nelson Max: exact on a sphere, and the
/// same however a rectangle is cut.
Vector3 weighted_normal(std::span<const Mesh::Vertex> corners, std::uint32_t corner) {
    const Vector3 at = Vector3::of(corners[corner].position);
    const Vector3 a = Vector3::of(corners[corner_after(corner)].position) - at;
    const Vector3 b = Vector3::of(corners[corner_after(corner_after(corner))].position) - at;
    return cross(a, b) * (1 / (dot(a, a) * dot(b, b)));
}

/// Where two triangles meet and bend less than a crease. Each has a corner at which the edge
/// starts.
struct GentleEdge {
    std::uint32_t corner;
    std::uint32_t other_corner;
    bool is_flat;
};

std::vector<GentleEdge> gentle_edges(std::span<const Mesh::Vertex> corners,
                                     std::span<const std::uint32_t> positions) {
    // An edge is its two positions, the lower first, and the corner at which it starts.
    std::vector<std::pair<std::uint64_t, std::uint32_t>> edges;
    edges.reserve(corners.size());
    for (std::uint32_t corner = 0; corner < corners.size(); ++corner) {
        const auto [low, high] = std::minmax(positions[corner], positions[corner_after(corner)]);
        edges.emplace_back(std::uint64_t{low} << 32U | high, corner);
    }
    std::ranges::sort(edges);

    // More than two triangles meet at an edge where a sheet has two sides, or a fin.
    constexpr std::size_t most_neighbours = 8;
    std::vector<GentleEdge> gentle;
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const std::size_t end = std::min(edges.size(), i + most_neighbours);
        for (std::size_t j = i + 1; j < end && edges[j].first == edges[i].first; ++j) {
            const std::uint32_t a = edges[i].second;
            const std::uint32_t b = edges[j].second;
            if (positions[a] == positions[b]) continue;
            const double cosine = dot(normalized(weighted_normal(corners, a)),
                                      normalized(weighted_normal(corners, b)));
            if (cosine >= crease_cosine) gentle.push_back({a, b, cosine >= flat_cosine});
        }
    }
    return gentle;
}

/// Neighbouring triangles in one plane.
struct Face {
    double area = 0;
    int triangles = 0;

    /// Such a face is meant to be flat, and the other is its bevel.
    [[nodiscard]] bool dwarfs(const Face& other) const {
        return triangles > 1 && area > least_area_ratio_of_flat_face * other.area;
    }
};

DisjointSets find_smooth_fans(std::span<const Mesh::Vertex> corners,
                              std::span<const std::uint32_t> positions) {
    const std::vector<GentleEdge> edges = gentle_edges(corners, positions);
    DisjointSets planes(corners.size() / 3);
    for (const GentleEdge& edge : edges) {
        if (edge.is_flat) planes.join(edge.corner / 3, edge.other_corner / 3);
    }
    std::vector<Face> faces(corners.size() / 3);
    const auto face_at = [&](std::uint32_t corner) -> Face& {
        return faces[planes.leader_of(corner / 3)];
    };
    for (std::uint32_t corner = 0; corner < corners.size(); corner += 3) {
        const Vector3 at = Vector3::of(corners[corner].position);
        const Vector3 normal = cross(Vector3::of(corners[corner + 1].position) - at,
                                     Vector3::of(corners[corner + 2].position) - at);
        face_at(corner).area += std::sqrt(dot(normal, normal)) / 2;
        ++face_at(corner).triangles;
    }
    DisjointSets fans(corners.size());
    for (const auto& [a, b, is_flat] : edges) {
        if (face_at(a).dwarfs(face_at(b)) || face_at(b).dwarfs(face_at(a))) continue;
        fans.join(a, corner_after(b));
        fans.join(corner_after(a), b);
    }
    return fans;
}

}  // namespace

PackedNormal packed_normal(Vector3 direction) {
    const Vector3 scaled = normalized(direction) * Mesh::normal_unit;
    const auto whole = [](double part) { return static_cast<std::int16_t>(std::lround(part)); };
    return {whole(scaled.x), whole(scaled.y), whole(scaled.z)};
}

void add_missing_normals(std::span<Mesh::Vertex> corners,
                         std::span<const std::uint32_t> position_numbers) {
    DisjointSets fans = find_smooth_fans(corners, position_numbers);
    std::vector<Vector3> sums(corners.size());
    for (std::uint32_t corner = 0; corner < corners.size(); ++corner) {
        Vector3& sum = sums[fans.leader_of(corner)];
        sum = sum + weighted_normal(corners, corner);
    }
    for (std::uint32_t corner = 0; corner < corners.size(); ++corner) {
        if (corners[corner].normal == PackedNormal{})
            corners[corner].normal = packed_normal(sums[fans.leader_of(corner)]);
    }
}

}  // namespace rasterlab
