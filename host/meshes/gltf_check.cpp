// glTF 2. Assimp gets a new file, with only the nodes and triangles of the scene and one buffer.
#include <set>

#include "files/input.hpp"
#include "meshes/gltf_file.hpp"
#include "program/mesh.hpp"

namespace rasterlab {
namespace {

using GltfJson = nlohmann::json;

class GltfChecker {
public:
    GltfChecker(std::string_view bytes, const ReadBeside& read_beside, Findings& findings)
        : file_(bytes, read_beside, findings), findings_(findings) {}

    CheckedModel check() {
        const GltfJson& root = file_.root;
        for (const GltfJson& name : root.value("extensionsRequired", GltfJson::array())) {
            const auto& text = name.get_ref<const std::string&>();
            if (!text.starts_with("KHR_materials") && text.find("_texture_") == std::string::npos &&
                text != "KHR_lights_punctual")
                findings_.fail(
                    fmt::format("it needs the extension {}; export it without that", text));
        }
        for (const char* part : {"materials", "animations", "skins"}) {
            if (root.contains(part)) findings_.warn(fmt::format("its {} are ignored", part));
        }
        if (root.value("scenes", GltfJson::array()).size() > 1)
            findings_.warn("only its default scene is read");
        const GltfJson nodes =
            copy_nodes(file_.entry("scenes", root.value("scene", GltfJson(0U))), "nodes", 0);
        copy_["scenes"] = {{{"nodes", nodes}}};
        copy_["buffers"] = {{{"byteLength", buffer_.size()}}};
        model_.bytes = binary_gltf(copy_, std::move(buffer_));
        return std::move(model_);
    }

private:
    static constexpr int unsigned_byte = 5121;
    static constexpr int unsigned_short = 5123;
    static constexpr int unsigned_int = 5125;
    static constexpr int real = 5126;
    static constexpr int triangle_list = 4;  ///< 5 is a strip, and 6 a fan

    struct Part {
        GltfJson index;  ///< in the copy; null if it has no triangles
        std::size_t triangles = 0;
    };

    std::size_t append(const char* list, GltfJson entry) {
        copy_[list].push_back(std::move(entry));
        return copy_[list].size() - 1;
    }

    void limit_triangles(std::size_t count) const {
        if (count > max_mesh_triangles)
            findings_.fail(
                fmt::format("the model is past the limit of {} triangles", max_mesh_triangles));
    }

    GltfJson copy_nodes(const GltfJson& parent, const char* key, int depth) {
        constexpr int deepest = 256;
        constexpr std::size_t most_nodes = 65536;
        GltfJson copies = GltfJson::array();
        for (const GltfJson& index : parent.value(key, GltfJson::array())) {
            const GltfJson& node = file_.entry("nodes", index);
            if (!nodes_seen_.insert(index.get<std::size_t>()).second)
                findings_.fail(fmt::format("node {} is in the scene twice", index.dump()));
            if (depth == deepest || nodes_seen_.size() > most_nodes)
                findings_.fail(fmt::format("its scene is past the limit of {} nodes, or {} deep",
                                           most_nodes, deepest));
            GltfJson copy = place_of(node);
            if (const Part part = node.contains("mesh") ? part_for(node.at("mesh")) : Part{};
                part.triangles > 0) {
                copy["mesh"] = part.index;
                limit_triangles(model_.triangles + part.triangles);
                for (std::size_t i = 0; i < part.triangles; ++i) model_.count_face(3, 0);
            }
            if (GltfJson children = copy_nodes(node, "children", depth + 1); !children.empty())
                copy["children"] = std::move(children);
            copies.push_back(append("nodes", std::move(copy)));
        }
        return copies;
    }

    [[nodiscard]] GltfJson place_of(const GltfJson& node) const {
        GltfJson copy = GltfJson::object();
        for (const auto& [key, size] :
             {std::pair{"matrix", 16U}, {"translation", 3U}, {"rotation", 4U}, {"scale", 3U}}) {
            if (!node.contains(key)) continue;
            const auto numbers = node.at(key).get<std::vector<double>>();
            if (numbers.size() != size || std::ranges::any_of(numbers, [](double n) {
                    return std::abs(n) > max_model_coordinate;
                }))
                findings_.fail(fmt::format("a node's '{}' is not {} numbers of at most {:g}", key,
                                           size, max_model_coordinate));
            copy[key] = numbers;
        }
        return copy;
    }

    const Part& part_for(const GltfJson& index) {
        const GltfJson& mesh = file_.entry("meshes", index);
        const auto [found, is_new] = parts_.try_emplace(index.get<std::size_t>());
        Part& part = found->second;
        if (!is_new) return part;
        GltfJson primitives = GltfJson::array();
        for (const GltfJson& primitive : mesh.at("primitives"))
            part.triangles += copy_primitive(primitive, primitives);
        if (part.triangles > 0) part.index = append("meshes", {{"primitives", primitives}});
        return part;
    }

    /// Gives its number of triangles.
    std::size_t copy_primitive(const GltfJson& primitive, GltfJson& copies) {
        const int mode = primitive.value("mode", triangle_list);
        const GltfJson& attributes = primitive.at("attributes");
        if (mode < triangle_list || mode > 6 || !attributes.contains("POSITION")) {
            findings_.warn("points and lines are ignored");
            return 0;
        }
        const std::size_t vertices =
            file_.amount(file_.entry("accessors", attributes.at("POSITION")), "count");
        const std::vector<std::size_t> corners = corners_of(primitive, mode, vertices);
        if (corners.empty()) return 0;
        GltfJson copy;
        for (const auto& [name, size] :
             {std::pair{"POSITION", 3U}, {"NORMAL", 3U}, {"TEXCOORD_0", 2U}}) {
            if (!attributes.contains(name)) continue;
            const GltfJson& accessor = file_.entry("accessors", attributes.at(name));
            const std::string type = fmt::format("VEC{}", size);
            if (accessor.at("componentType") == real && accessor.at("type") == type &&
                accessor.at("count") == vertices) {
                copy["attributes"][name] =
                    add_accessor(values_of(accessor, 4 * std::size_t{size}), real, type, vertices);
            } else if (size == 2) {
                findings_.warn("texture coordinates are read only as two floats for each vertex");
            } else {
                findings_.fail(fmt::format("a {} is not three floats for each vertex", name));
            }
        }
        std::string indices;
        for (const std::size_t corner : corners) append_little_endian(indices, corner);
        copy["indices"] = add_accessor(indices, unsigned_int, "SCALAR", corners.size());
        copies.push_back(std::move(copy));
        return corners.size() / 3;
    }

    /// Three for each triangle.
    std::vector<std::size_t> corners_of(const GltfJson& primitive, int mode, std::size_t vertices) {
        std::string indices;
        std::size_t size = 0;
        if (primitive.contains("indices")) {
            const GltfJson& accessor = file_.entry("accessors", primitive.at("indices"));
            const GltfJson& type = accessor.at("componentType");
            if (type != unsigned_byte && type != unsigned_short && type != unsigned_int)
                findings_.fail("its indices are not unsigned whole numbers");
            size = std::size_t{1} << (type.get<unsigned>() - unsigned_byte) / 2;
            indices = values_of(accessor, size);
        }
        const std::size_t count = size > 0 ? indices.size() / size : vertices;
        limit_triangles(count / 3);
        if (mode == triangle_list && count % 3 != 0)
            findings_.warn("corners that make no whole triangle are ignored");
        std::vector<std::size_t> corners;
        for (std::size_t i = 0; i + 2 < count; i += mode == triangle_list ? 3 : 1) {
            const std::size_t turn = mode == 5 ? i % 2 : 0;
            for (const std::size_t at : {mode == 6 ? 0 : i, i + 1 + turn, i + 2 - turn})
                corners.push_back(size > 0 ? little_endian(indices, at * size, size) : at);
        }
        if (!corners.empty() && std::ranges::max(corners) >= vertices)
            findings_.fail(fmt::format("a face names vertex {} of a mesh that has {}",
                                       std::ranges::max(corners), vertices));
        return corners;
    }

    /// One after the other, each of `size` bytes.
    std::string values_of(const GltfJson& accessor, std::size_t size) {
        if (accessor.contains("sparse") || !accessor.contains("bufferView"))
            findings_.fail("it has a sparse accessor; export it without those");
        const GltfJson& view = file_.entry("bufferViews", accessor.at("bufferView"));
        const std::string_view buffer = file_.buffer(view.at("buffer"));
        const std::size_t count = file_.amount(accessor, "count");
        const std::size_t stride = std::max(size, file_.amount(view, "byteStride"));
        const std::size_t start =
            file_.amount(view, "byteOffset") + file_.amount(accessor, "byteOffset");
        const std::size_t end = std::min(
            buffer.size(), file_.amount(view, "byteOffset") + file_.amount(view, "byteLength"));
        if (count > 0 && start + std::uint64_t{count - 1} * stride + size > end)
            findings_.fail("an accessor reaches past the end of its buffer; is that cut short?");
        std::string values;
        for (std::size_t i = 0; i < count; ++i) values += buffer.substr(start + i * stride, size);
        return values;
    }

    std::size_t add_accessor(const std::string& values, int component, const std::string& type,
                             std::size_t count) {
        if (buffer_.size() + values.size() > 2 * max_file_bytes)
            findings_.fail(fmt::format("its vertices and faces are past the limit of {} MiB",
                                       max_file_bytes >> 19U));
        const std::size_t view =
            append("bufferViews",
                   {{"buffer", 0}, {"byteOffset", buffer_.size()}, {"byteLength", values.size()}});
        buffer_ += values;
        return append(
            "accessors",
            {{"bufferView", view}, {"componentType", component}, {"type", type}, {"count", count}});
    }

    GltfFile file_;
    Findings& findings_;
    GltfJson copy_{{"asset", {{"version", "2.0"}}}, {"scene", 0}};
    std::string buffer_;
    std::set<std::size_t> nodes_seen_;
    std::map<std::size_t, Part> parts_;
    CheckedModel model_{.format = "glb", .has_vertex_normals = true};
};

}  // namespace

CheckedModel check_gltf(std::string_view bytes, const ReadBeside& read_beside, Findings& findings) {
    try {
        return GltfChecker(bytes, read_beside, findings).check();
    } catch (const GltfJson::exception& error) {
        const std::string_view cause = error.what();
        findings.fail(
            fmt::format("this is no whole glTF model: {}", cause.substr(cause.find("] ") + 2)));
    }
}

}  // namespace rasterlab
