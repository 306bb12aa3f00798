// PLY and glTF, and models in several files.
#include <bit>

#include "host/commands.hpp"
#include "meshes/gltf_file.hpp"
#include "meshes/mesh_file.hpp"

namespace rasterlab {
namespace {

Mesh model_of(std::string_view bytes) {
    return parse_mesh(bytes, {5}, "f").content.mesh;
}
std::string model_error(std::string_view bytes) {
    return error_of([&] { model_of(bytes); });
}

const std::string triangle_obj = "v 0 0 0\nv 6 0 0\nv 0 8 0\nf 1 2 3\n";
std::string triangle_floats() {
    std::string bytes;
    for (const float value : {0.F, 0.F, 0.F, 6.F, 0.F, 0.F, 0.F, 8.F, 0.F})
        append_little_endian(bytes, std::bit_cast<std::uint32_t>(value));
    return bytes;
}

std::string ply_header(const char* format) {
    return fmt::format(
        "ply\nformat {} 1.0\ncomment ours\nelement vertex 3\nproperty float x\nproperty float y\n"
        "property float z\nelement face 1\nproperty list uchar uchar vertex_indices\nend_header\n",
        format);
}

TEST(Ply, TextAndBothByteOrdersAreTheModelOfTheSameObj) {
    const std::string face("\3\0\1\2", 4);
    std::string big = triangle_floats();
    for (auto word = big.begin(); word != big.end(); word += 4) std::reverse(word, word + 4);
    for (const std::string& file : {ply_header("ascii") + "0 0 0\n6 0 0\n0 8 0\n3 0 1 2\n",
                                    ply_header("binary_little_endian") + triangle_floats() + face,
                                    ply_header("binary_big_endian").append(big).append(face)})
        EXPECT_EQ(model_of(file), model_of(triangle_obj));
}

TEST(Ply, KeepsNormalsAndTextureCoordinatesAndWarnsOfColours) {
    std::string header = ply_header("ascii");
    header.insert(header.find("element face"),
                  "property float nx\nproperty float ny\nproperty float nz\n"
                  "property uchar red\nproperty float s\nproperty float t\n");
    const auto loaded = parse_mesh(
        header + "0 0 0 1 0 0 9 0 0\n6 0 0 1 0 0 9 1 0\n0 8 0 1 0 0 9 0 0.5\n3 0 1 2", {5}, "f");
    EXPECT_EQ(
        loaded.content.mesh,
        model_of(
            "v 0 0 0\nv 6 0 0\nv 0 8 0\nvn 1 0 0\nvt 0 0\nvt 1 0\nvt 0 0.5\nf 1/1/1 2/2/1 3/3/1"));
    EXPECT_THAT(printed(loaded.warnings),
                HasSubstr("f:11:16: warning: the property 'red' is ignored"));
}

TEST(Ply, ErrorsNameTheirPlace) {
    EXPECT_THAT(model_error(ply_header("ascii") + "0 0 0\n6 0 0\n0 8 0\n3 0 1 3\n"),
                HasSubstr("f:14:7: error: the index of a vertex is 3"));
    EXPECT_THAT(model_error(ply_header("ascii") + "0 0 0\n6 x 0\n"), HasSubstr("f:12:3:"));
    EXPECT_THAT(model_error(ply_header("binary_big_endian") + triangle_floats()),
                HasSubstr("the PLY is cut short"));
}

nlohmann::json triangle_gltf() {
    return nlohmann::json::parse(
        R"({"asset": {"version": "2.0"}, "scenes": [{"nodes": [0]}], "nodes": [{"mesh": 0}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}], "buffers": [{"byteLength": 36}],
        "bufferViews": [{"buffer": 0, "byteLength": 36}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}]})");
}

std::string gltf_with(const char* pointer, const char* value) {
    nlohmann::json root = triangle_gltf();
    root[nlohmann::json::json_pointer(pointer)] = nlohmann::json::parse(value);
    return binary_gltf(root, triangle_floats());
}

TEST(Gltf, NodesMoveAndMirrorTheirParts) {
    EXPECT_EQ(model_of(binary_gltf(triangle_gltf(), triangle_floats())), model_of(triangle_obj));
    EXPECT_EQ(
        model_of(gltf_with("/nodes", R"([{"mesh": 0, "scale": [2, 2, 2], "children": [1]},
                                               {"mesh": 0, "translation": [0, 0, 1], "scale": [-1, 1, 1]}])")),
        model_of("v 0 0 0\nv 12 0 0\nv 0 16 0\nv 0 0 2\nv -12 0 2\nv 0 16 2\nf 1 2 3\nf 6 5 4"));
}

TEST(Gltf, ABrokenFileIsRefusedBeforeItIsRead) {
    for (const auto& [pointer, value, message] :
         {std::tuple{"/accessors/0/count", "6", "past the end of its buffer"},
          {"/accessors/0/count", "4000000000", "outside 0 to"},
          {"/nodes/0/children", "[0]", "node 0 is in the scene twice"},
          {"/nodes/0/mesh", "1", "its 'meshes' have no entry 1"},
          {"/nodes/0/scale", "\"big\"", "this is no whole glTF model"},
          {"/extensionsRequired", "[\"KHR_draco_mesh_compression\"]", "needs the extension"}})
        EXPECT_THAT(model_error(gltf_with(pointer, value)),
                    AllOf(StartsWith("f:"), HasSubstr(message)));
    EXPECT_THAT(model_error("{\n \"asset\": ]"), HasSubstr("f:2:11:"));
}

using ModelFiles = CommandTest;

TEST_F(ModelFiles, AModelReadsOnlyFilesBesideOrBelowIt) {
    output_of(
        "mkdir -p in/deep; ln -s ../out.bin in/link.bin; echo '.mesh M, \"in/m.gltf\"' >m.dl");
    write("out.bin", triangle_floats());
    write("in/deep/a b.bin", triangle_floats());
    const auto name = [&](const std::string& uri) {
        nlohmann::json root = triangle_gltf();
        root["buffers"][0]["uri"] = uri;
        write("in/m.gltf", root.dump());
        return "rasterlab asm m.dl -o m.dlb";
    };
    output_of(name("deep/a%20b.bin"));
    output_of(name("data:application/octet-stream;base64," + output_of("base64 -w0 out.bin")));
    for (const std::string& uri :
         {path("out.bin"), std::string("../out.bin"), std::string("%2E%2E/out.bin"),
          std::string("link.bin"), std::string("file:out.bin")})
        EXPECT_THAT(refusal_of(name(uri)), HasSubstr("only plain files beside or below")) << uri;
}

TEST_F(ModelFiles, APartKeepsTheCoordinatesOfAnother) {
    write("body.obj", "v -3 -4 0\nv 3 -4 0\nv 3 4 0\nv -3 4 0\nf 1 2 3 4");
    write("head.obj", "v -1 4 0\nv 1 4 0\nv 1 6 0\nv -1 6 0\nf 1 2 3 4");
    const MeshFit fit = parse_mesh(output_of("cat body.obj"), {50}, "f").content.fit;
    EXPECT_THAT(parse_mesh(output_of("cat head.obj"), fit, "f").content.mesh.vertices,
                testing::Contains(testing::Field(
                    &Mesh::Vertex::position, ElementsAre(10 * Mesh::unit, 60 * Mesh::unit, 0))));
    write("far.dl", ".mesh BODY, \"body.obj\", 30000\n.mesh HEAD, \"head.obj\", BODY");
    EXPECT_THAT(refusal_of("rasterlab asm far.dl -o far.dlb"),
                HasSubstr("it reaches 36497 from the origin"));
}

}  // namespace
}  // namespace rasterlab
