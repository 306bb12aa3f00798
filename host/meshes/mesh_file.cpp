#include "meshes/mesh_file.hpp"

#include <assimp/cimport.h>
#include <assimp/scene.h>

#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "files/input.hpp"
#include "meshes/checked_model.hpp"
#include "meshes/mesh_builder.hpp"

namespace rasterlab {
namespace {

CheckedModel check_model(std::string_view bytes, Findings& findings) {
    if (is_whole_binary_stl(bytes)) return check_binary_stl(bytes, findings);
    std::string text;
    try {
        text = decode_text(bytes, findings.file_name(), max_file_bytes);
    } catch (const InputError& error) {
        return check_binary_stl(bytes, findings, error.cause());
    }
    return is_text_stl(text) ? check_text_stl(text, findings) : check_obj(text, findings);
}

using ImportedScene = std::unique_ptr<const aiScene, void (*)(const aiScene*)>;

/// Through Assimp's C interface, which links with any C++ library. None of its later steps is
/// used, as their rounding is the host's.
ImportedScene import_scene(const CheckedModel& model, const Findings& findings) {
    static std::mutex last_error;
    const std::scoped_lock lock(last_error);
    ImportedScene scene(
        aiImportFileFromMemory(model.bytes.data(), static_cast<unsigned>(model.bytes.size()), 0,
                               model.format),
        aiReleaseImport);
    if (!scene) findings.fail(fmt::format("cannot read the model: {}", aiGetErrorString()));
    return scene;
}

void add_faces(const aiMesh& part, bool with_normals, Faces& faces) {
    const auto vector = [](const aiVector3D& v) { return Vector3{v.x, v.y, v.z}; };
    faces.corners.reserve(faces.corners.size() + part.mNumVertices);
    for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
        faces.sizes.push_back(face.mNumIndices);
        for (const unsigned index : std::span(face.mIndices, face.mNumIndices)) {
            Faces::Corner& corner = faces.corners.emplace_back();
            const aiVector3D& position = part.mVertices[index];
            corner.position = {position.x, position.y, position.z};
            if (with_normals && part.mNormals != nullptr)
                corner.normal = packed_normal(vector(part.mNormals[index]));
            if (const aiVector3D* texture = part.mTextureCoords[0]) {
                corner.texture = {texture[index].x, texture[index].y};
                faces.is_textured = true;
            }
        }
    }
}

Faces read_faces(std::string_view bytes, Findings& findings) {
    CheckedModel model = check_model(bytes, findings);
    if (model.face_lines.empty())
        findings.fail("it has no faces; a model is an OBJ or STL file with at least one");
    const ImportedScene scene = import_scene(model, findings);
    Faces faces{.lines = std::move(model.face_lines)};
    for (const aiMesh* part : std::span(scene->mMeshes, scene->mNumMeshes))
        add_faces(*part, model.has_vertex_normals, faces);
    if (faces.sizes.size() != faces.lines.size())
        findings.fail(fmt::format("only {} of its {} faces could be read", faces.sizes.size(),
                                  faces.lines.size()));
    return faces;
}

}  // namespace

Loaded<Mesh> parse_mesh(std::string_view bytes, int size, const std::string& file_name) {
    Findings findings(file_name);
    Mesh mesh = build_mesh(read_faces(bytes, findings), size, findings);
    return {std::move(mesh), findings.warnings()};
}

}  // namespace rasterlab
