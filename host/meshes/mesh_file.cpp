#include "meshes/mesh_file.hpp"

#include <assimp/cimport.h>
#include <assimp/scene.h>

#include <memory>
#include <mutex>
#include <optional>
#include <span>

#include "files/input.hpp"
#include "meshes/checked_model.hpp"

namespace rasterlab {
namespace {

CheckedModel check_model(std::string_view bytes, const ReadBeside& read_beside,
                         Findings& findings) {
    if (is_whole_binary_stl(bytes)) return check_binary_stl(bytes, findings);
    if (is_binary_gltf(bytes)) return check_gltf(bytes, read_beside, findings);
    if (is_ply(bytes) && bytes.substr(0, 64).find("format binary") != std::string_view::npos)
        return check_ply(bytes, findings);
    std::string text;
    try {
        text = decode_text(bytes, findings.file_name(), max_file_bytes);
    } catch (const InputError& error) {
        return check_binary_stl(bytes, findings, error.cause());
    }
    if (is_ply(text)) return check_ply(text, findings);
    if (trim(text).starts_with('{')) return check_gltf(text, read_beside, findings);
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

/// Where a node of the scene puts its parts: the images of the three axes, and of the origin.
struct PartPlace {
    std::array<Vector3, 3> axes{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
    Vector3 origin{};

    [[nodiscard]] Vector3 turned(Vector3 v) const {
        return axes[0] * v.x + axes[1] * v.y + axes[2] * v.z;
    }
    [[nodiscard]] bool mirrors() const { return dot(cross(axes[0], axes[1]), axes[2]) < 0; }
    /// It stays at right angles to its surface.
    [[nodiscard]] Vector3 normal(Vector3 n) const {
        return (cross(axes[1], axes[2]) * n.x + cross(axes[2], axes[0]) * n.y +
                cross(axes[0], axes[1]) * n.z) *
               (mirrors() ? -1 : 1);
    }
    [[nodiscard]] PartPlace of_child(const aiMatrix4x4& m) const {
        return {
            {turned({m.a1, m.b1, m.c1}), turned({m.a2, m.b2, m.c2}), turned({m.a3, m.b3, m.c3})},
            origin + turned({m.a4, m.b4, m.c4})};
    }
};

class FaceCollector {
public:
    FaceCollector(const aiScene& scene, bool with_normals, const Findings& findings)
        : scene_(scene), with_normals_(with_normals), findings_(findings) {}

    void add_node(const aiNode& node, const PartPlace& parent) {
        const PartPlace place = parent.of_child(node.mTransformation);
        for (const unsigned part : std::span(node.mMeshes, node.mNumMeshes))
            add_part(*scene_.mMeshes[part], place);
        for (const aiNode* child : std::span(node.mChildren, node.mNumChildren))
            add_node(*child, place);
    }

    Faces faces;

private:
    [[nodiscard]] Vector3 checked(Vector3 v, double limit, const char* what) const {
        for (const double value : {v.x, v.y, v.z}) {
            if (std::isnan(value) || std::abs(value) > limit)
                findings_.fail(
                    fmt::format("face {0} has {1} of {2:g}, which is not within -{3:g} to {3:g}",
                                faces.sizes.size(), what, value, limit));
        }
        return v;
    }

    [[nodiscard]] Faces::Corner corner_of(const aiMesh& part, unsigned index,
                                          const PartPlace& place) const {
        const auto vector = [](const aiVector3D& v) { return Vector3{v.x, v.y, v.z}; };
        const Vector3 at = checked(place.origin + place.turned(vector(part.mVertices[index])),
                                   1.001 * max_model_coordinate, "a coordinate");
        Faces::Corner corner{
            {static_cast<float>(at.x), static_cast<float>(at.y), static_cast<float>(at.z)}};
        if (with_normals_ && part.mNormals != nullptr)
            corner.normal = packed_normal(
                checked(place.normal(vector(part.mNormals[index])), 1e150, "a normal"));
        if (const aiVector3D* texture = part.mTextureCoords[0]) {
            const Vector3 uv = checked({texture[index].x, texture[index].y}, max_texture_coordinate,
                                       "a texture coordinate");
            corner.texture = {static_cast<float>(uv.x), static_cast<float>(uv.y)};
        }
        return corner;
    }

    void add_part(const aiMesh& part, const PartPlace& place) {
        faces.is_textured |= part.mTextureCoords[0] != nullptr;
        for (const aiFace& face : std::span(part.mFaces, part.mNumFaces)) {
            faces.sizes.push_back(face.mNumIndices);
            for (const unsigned index : std::span(face.mIndices, face.mNumIndices))
                faces.corners.push_back(corner_of(part, index, place));
            if (place.mirrors())
                std::reverse(faces.corners.end() - face.mNumIndices, faces.corners.end());
        }
    }

    const aiScene& scene_;
    bool with_normals_;
    const Findings& findings_;
};

Faces read_faces(CheckedModel model, const Findings& findings) {
    if (model.face_lines.empty())
        findings.fail(
            "it has no faces; a model is an OBJ, STL, PLY or glTF file with at least one");
    const ImportedScene scene = import_scene(model, findings);
    FaceCollector collector(*scene, model.has_vertex_normals, findings);
    if (scene->mRootNode != nullptr) collector.add_node(*scene->mRootNode, {});
    Faces faces = std::move(collector.faces);
    faces.lines = std::move(model.face_lines);
    if (faces.sizes.size() != faces.lines.size())
        findings.fail(fmt::format("only {} of its {} faces could be read", faces.sizes.size(),
                                  faces.lines.size()));
    return faces;
}

}  // namespace

Faces parse_faces(std::string_view bytes, const ReadBeside& read_beside, Findings& findings) {
    return read_faces(check_model(bytes, read_beside, findings), findings);
}

Loaded<FittedMesh> parse_mesh(std::string_view bytes, const MeshFit& fit,
                              const std::string& file_name, const ReadBeside& read_beside) {
    Findings findings(file_name);
    FittedMesh mesh = build_mesh(parse_faces(bytes, read_beside, findings), fit, findings);
    return {std::move(mesh), findings.warnings()};
}

}  // namespace rasterlab
