#include "meshes/normals.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace rasterlab {
namespace {

constexpr double crease_cosine = 0.766;

/// The next corner of the same triangle.
std::uint32_t corner_after(std::uint32_t corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

/// Sets of corners that share a normal.
class SmoothFans {
public:
    explicit SmoothFans(std::size_t corners) : parents_(corners) {
        std::iota(parents_.begin(), parents_.end(), 0U);
    }

    std::uint32_t leader_of(std::uint32_t corner) {
        while (parents_[corner] != corner) corner = parents_[corner] = parents_[parents_[corner]];
        return corner;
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

SmoothFans find_smooth_fans(std::span<const Mesh::Vertex> corners,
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
    SmoothFans fans(corners.size());
    for (std::size_t i = 0; i < edges.size(); ++i) {
        const std::size_t end = std::min(edges.size(), i + most_neighbours);
        for (std::size_t j = i + 1; j < end && edges[j].first == edges[i].first; ++j) {
            const std::uint32_t a = edges[i].second;
            const std::uint32_t b = edges[j].second;
            if (positions[a] == positions[b] ||
                dot(normalized(weighted_normal(corners, a)),
                    normalized(weighted_normal(corners, b))) < crease_cosine)
                continue;
            fans.join(a, corner_after(b));
            fans.join(corner_after(a), b);
        }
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
    SmoothFans fans = find_smooth_fans(corners, position_numbers);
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
