// A model as a program carries it: whole numbers only, so that every host draws the same.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace rasterlab {

inline constexpr int default_mesh_size = 1000;
inline constexpr int max_mesh_size = 32767;
inline constexpr int max_mesh_triangles = 1 << 21;
inline constexpr int max_mesh_vertices = 1 << 22;

struct Mesh {
    static constexpr int unit = 1 << 16;  ///< of positions and texture coordinates
    static constexpr int normal_bits = 10;
    static constexpr int normal_unit = (1 << (normal_bits - 1)) - 1;
    static constexpr int triangle_words = 3;

    struct Vertex {
        std::array<std::int32_t, 3> position{};
        std::array<std::int16_t, 3> normal{};
        std::array<std::int32_t, 2> texture{};  ///< from an image's top left; `unit` spans it

        friend bool operator==(const Vertex&, const Vertex&) = default;
    };
    /// Indices of vertices, counter-clockwise from the front.
    using Triangle = std::array<std::uint32_t, 3>;

    std::vector<Vertex> vertices;
    std::vector<Triangle> triangles;
    bool is_textured = false;  ///< if not, all texture coordinates are 0

    /// What a vertex takes in the list.
    [[nodiscard]] int vertex_words() const { return is_textured ? 6 : 4; }

    friend bool operator==(const Mesh&, const Mesh&) = default;
};

}  // namespace rasterlab
