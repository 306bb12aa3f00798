#pragma once

#include "assembler/files.hpp"
#include "meshes/checked_model.hpp"
#include "meshes/mesh_builder.hpp"

namespace rasterlab {

/// As `parse_mesh` reads them, before they are fitted.
Faces parse_faces(std::string_view bytes, const ReadBeside& read_beside, Findings& findings);

/// An OBJ, STL, PLY or glTF model. Without `read_beside`, it can name no other file. Throws
/// InputError.
Loaded<FittedMesh> parse_mesh(std::string_view bytes, const MeshFit& fit,
                              const std::string& file_name, const ReadBeside& read_beside = {});

}  // namespace rasterlab
