// From the faces of a file to a mesh: fitted, cut into triangles, with normals and shared vertices.
#pragma once

#include "assembler/files.hpp"
#include "files/findings.hpp"
#include "meshes/normals.hpp"

namespace rasterlab {

/// A model as its file has it.
struct Faces {
    struct Corner {
        std::array<float, 3> position{};
        std::array<float, 2> texture{};  ///< from the bottom left
        PackedNormal normal{};           ///< zero if the file has none
    };

    std::vector<Corner> corners{};  ///< of one face after another
    std::vector<unsigned> sizes{};  ///< of each face
    std::vector<int> lines{};       ///< of each face; 0 in a binary file
    bool is_textured = false;
};

/// Throws InputError.
FittedMesh build_mesh(const Faces& faces, const MeshFit& wanted, Findings& findings);

}  // namespace rasterlab
