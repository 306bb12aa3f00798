// OBJ and STL files of each awkward kind.
#include <bit>
#include <cmath>
#include <limits>
#include <numbers>

#include "geometry/vector.hpp"
#include "host/commands.hpp"
#include "meshes/mesh_file.hpp"

namespace rasterlab {
namespace {

const std::string square_corners = "v 0 0 0\nv 6 0 0\nv 6 8 0\nv 0 8 0\n";

Mesh quiet_mesh(std::string_view bytes, int size = 5) {
    const auto loaded = parse_mesh(bytes, {size}, "f");
    EXPECT_EQ(printed(loaded.warnings), "");
    return loaded.content.mesh;
}

std::string mesh_warnings(const std::string& bytes) {
    return printed(parse_mesh(bytes, {5}, "f").warnings);
}

std::string mesh_error(const std::string& bytes) {
    return error_of([&] { parse_mesh(bytes, {5}, "f"); });
}

Vector3 place_of(const Mesh::Vertex& vertex) {
    return Vector3::of(vertex.position) * (1.0 / Mesh::unit);
}

/// The sum of the triangles' areas, whichever way they face.
double surface_of(const Mesh& mesh) {
    double area = 0;
    for (const auto& [a, b, c] : mesh.triangles) {
        const Vector3 first = place_of(mesh.vertices[a]);
        area +=
            length(cross(place_of(mesh.vertices[b]) - first, place_of(mesh.vertices[c]) - first));
    }
    return area / 2;
}

/// The wall of a prism about z.
std::string tube_obj(int sides) {
    std::string text;
    for (int i = 0; i < sides; ++i) {
        const double turn = 2 * std::numbers::pi * i / sides;
        text += fmt::format("v {0:f} {1:f} -3\nv {0:f} {1:f} 3\n", std::cos(turn), std::sin(turn));
    }
    for (int i = 0; i < sides; ++i) {
        const int next = (i + 1) % sides;
        text += fmt::format("f {} {} {} {}\n", 2 * i + 1, 2 * next + 1, 2 * next + 2, 2 * i + 2);
    }
    return text;
}

using StlFacet = std::array<float, 9>;
const std::vector<StlFacet> square_facets{{0, 0, 0, 6, 0, 0, 6, 8, 0}, {0, 0, 0, 6, 8, 0, 0, 8, 0}};

std::string binary_stl(const std::vector<StlFacet>& facets, std::string title = "") {
    std::string bytes = std::move(title);
    bytes.resize(80);
    const auto put = [&](std::uint32_t word) {
        for (unsigned shift = 0; shift < 32; shift += 8) bytes += static_cast<char>(word >> shift);
    };
    put(static_cast<std::uint32_t>(facets.size()));
    for (const StlFacet& facet : facets) {
        bytes.append(12, '\xFF');  // a normal that is not a number
        for (const float value : facet) put(std::bit_cast<std::uint32_t>(value));
        bytes.append(2, '\0');
    }
    return bytes;
}

std::string text_stl(const std::vector<StlFacet>& facets) {
    std::string text = "solid a facet\n";
    for (const StlFacet& facet : facets) {
        text += "facet normal nan nan nan\nouter loop\n";
        for (std::size_t i = 0; i < facet.size(); i += 3)
            text += fmt::format("vertex {:e} {:e} {:e}\n", facet[i], facet[i + 1], facet[i + 2]);
        text += "endloop\nendfacet\n";
    }
    return text + "endsolid a facet\n";
}

TEST(MeshFile, AModelIsCentredAndFitsItsSphereAtAnyScale) {
    for (const double scale : {1.0, 1e-20, 3e-9, 0.001, 12345.0, 1e12, 1e25}) {
        std::string text = "v 99 99 99\n";  // no face uses it
        for (const auto& [x, y] : {std::pair{10, 20}, {16, 20}, {16, 28}})
            text += fmt::format("v {} {} {}\n", x * scale, y * scale, -7 * scale);
        const Mesh mesh = quiet_mesh(text + "f 2 3 4", 500);
        ASSERT_EQ(mesh.vertices.size(), 3);
        const std::array<Vector3, 3> expected{{{-300, -400, 0}, {300, -400, 0}, {300, 400, 0}}};
        for (std::size_t i = 0; i < expected.size(); ++i)
            EXPECT_LT(length(place_of(mesh.vertices[i]) - expected[i]), 0.001) << scale;
    }
}

TEST(MeshFile, EverySpellingOfASquareGivesTheSameMesh) {
    const Mesh square = quiet_mesh(square_corners + "f 1 2 3\nf 1 3 4");
    EXPECT_EQ(square.vertices.size(), 4);
    EXPECT_EQ(surface_of(square), 48);
    EXPECT_THAT(square.vertices[0].normal, ElementsAre(0, 0, 511));
    const std::string two_solids =
        text_stl({square_facets[0]}) + text_stl({}) + text_stl({square_facets[1]});
    for (const std::string& bytes :
         {square_corners + "f -4 -3 -2\nf -4 -2 -1",
          square_corners + "o a\ng b c\ns off\nf 1 2 3 # one\no d\ns 1\nf 1/ 3/ 4/\n",
          square_corners + "# C:\\models\\\nf 1 \\\n2 \\\n3\nf 1 3 4",
          square_corners + "vn 0 0 9\nf 1//1 2//1 3//1\nf 1 3 4",
          square_corners + "vn 0 0 0\nf 1//1 2//1 3//1\nf 1//1 3//1 4//1",
          square_corners + square_corners + "f 1 2 3\nf 5 7 8",
          std::string("v .0 -0 0 1\nv +6. 0 0\nv .6e1 8E0 0\nf 1 2 3\nv 0 0008 0\nf 1 -2 -1"),
          text_stl(square_facets), two_solids, binary_stl(square_facets),
          binary_stl(square_facets, "solid, though binary")}) {
        EXPECT_TRUE(quiet_mesh(bytes) == square) << bytes;
    }
}

TEST(MeshFile, AConcaveFaceKeepsItsAreaFromAnyCornerAndInAnyPlane) {
    // The 6 by 8 square, less a notch of 4 by 4.
    constexpr std::array<std::pair<int, int>, 8> outline{
        {{0, 0}, {6, 0}, {6, 2}, {2, 2}, {2, 6}, {6, 6}, {6, 8}, {0, 8}}};
    for (const char* plane : {"v {0} {1} 0\n", "v {1} 0 {0}\n", "v 0 {1} {0}\n"}) {
        for (std::size_t first = 0; first < outline.size(); ++first) {
            std::string text;
            for (std::size_t i = 0; i < outline.size(); ++i) {
                const auto [x, y] = outline[(first + i) % outline.size()];
                text += fmt::format(fmt::runtime(plane), x, y);
            }
            EXPECT_EQ(surface_of(quiet_mesh(text + "f 1 2 3 4 5 6 7 8")), 32) << text;
        }
    }
}

TEST(MeshFile, NormalsAreSmoothUpToACrease) {
    const Mesh round = quiet_mesh(tube_obj(10));  // 36 degrees an edge
    EXPECT_EQ(round.vertices.size(), 20);
    for (const Mesh::Vertex& vertex : round.vertices) {
        const Vector3 outwards = normalized({place_of(vertex).x, place_of(vertex).y, 0});
        EXPECT_LT(length(Vector3::of(vertex.normal) - outwards * Mesh::normal_unit), 1);
    }
    EXPECT_EQ(quiet_mesh(tube_obj(8)).vertices.size(), 32);  // 45 degrees
}

TEST(MeshFile, NormalsAndTextureCoordinatesAreKept) {
    const Mesh mesh = quiet_mesh(square_corners +
                                 "vt 0.25 0\nvt -2 0.75 0\nvt 1\nvn -3 0 4\n"
                                 "f 1/1/1 2/2/1 3/3/1");
    constexpr int unit = Mesh::unit;
    EXPECT_TRUE(mesh.is_textured);
    EXPECT_THAT(mesh.vertices[0].normal, ElementsAre(-307, 0, 409));
    EXPECT_THAT(mesh.vertices[0].texture, ElementsAre(unit / 4, unit));
    EXPECT_THAT(mesh.vertices[1].texture, ElementsAre(-2 * unit, unit / 4));
    EXPECT_THAT(mesh.vertices[2].texture, ElementsAre(unit, unit));
}

TEST(MeshFile, WhatIsLeftOutIsNamed) {
    const std::string good = square_corners + "f 1 2 3\n";
    for (const auto& [more, warning] :
         {std::pair{"p 1\np 2", "f:6:1: warning: points are not drawn (and 1 more"},
          {"l 1 2", "f:6:1: warning: lines are not drawn"},
          {"mtllib other.mtl", "materials are not read"},
          {"curv 0 1 1 2", "curves and free-form surfaces"},
          {"v 0 0 0 1 0 0", "f:6:9: warning: the colours of vertices"},
          {"f 1 2 2", "f:6:1: warning: face 2 has no three different corners"},
          {"f 1 3 2 4", "f:6:1: warning: face 2 crosses itself"}}) {
        EXPECT_THAT(mesh_warnings(good + more), HasSubstr(warning));
    }
    EXPECT_THAT(mesh_warnings("v 500000 0 0\nv 500001 0 0\nv 500000 1 0\nf 1 2 3"),
                HasSubstr("loses detail"));
    EXPECT_THAT(mesh_warnings(binary_stl(square_facets) + "\r\n"), HasSubstr("the 2 bytes after"));
}

TEST(MeshFile, AnErrorInAnObjNamesPlaceAndCause) {
    for (const auto& [more, error] :
         {std::pair{"f 1 2 5", "f:5:7: error: there is no vertex 5"},
          {"f 1 2 0", "f:5:7: error: there is no vertex 0"},
          {"f 1 \\\n2 3\nf 1 2 -5", "f:7:7: error: there is no vertex -5"},
          {"f 1/1 2/1 3/1", "f:5:5: error: there is no texture coordinate 1"},
          {"vn 0 0 1\nf 1//1 2 3", "f:6:8: error: '2' is not of the same form"},
          {"f 1 2 3.0", "f:5:7: error: expected a corner"},
          {"f 1 2", "f:5:1: error: a face has 3 to 4096 corners, but this one has 2"},
          {"v 1 nan 3", "f:5:5: error: 'nan' is not a finite number"},
          {"v 1 1e31 3", "f:5:5: error: '1e31' is outside"},
          {"v 1 -2,5 3", "decimal comma"},
          {"v 1 2", "f:5:1: error: expected 'v x y z'"},
          {"vt 40000 0", "f:5:4: error: '40000' is outside"},
          {"ply", "f:5:1: error: 'ply' is no statement of OBJ"},
          {"l 1 2", "it has no faces"},
          {"f 1 1 1", "at one point"},
          {"f 1 1 2", "none of its faces"}}) {
        EXPECT_THAT(mesh_error(square_corners + more), HasSubstr(error));
    }
}

TEST(MeshFile, AnErrorInAnStlNamesPlaceAndCause) {
    const std::string text = text_stl(square_facets);
    EXPECT_THAT(mesh_error(text.substr(0, text.rfind("endloop"))),
                HasSubstr("after 1 whole facets"));
    EXPECT_THAT(mesh_error(text.substr(0, text.find("endloop")) + "vertex 1 1 1"),
                HasSubstr("f:7:1: error: expected 'endloop', not 'vertex'"));
    EXPECT_THAT(mesh_error(text + "more"), HasSubstr("f:17:1: error: expected 'solid'"));
    EXPECT_THAT(mesh_error(binary_stl(square_facets, "solid").substr(0, 150)),
                HasSubstr("announces 2 facets, but holds 1"));
    std::vector<StlFacet> facets = square_facets;
    facets[1][4] = std::numeric_limits<float>::quiet_NaN();
    EXPECT_THAT(mesh_error(binary_stl(facets)),
                HasSubstr("facet 2 has the coordinate nan at byte 162"));
    EXPECT_THAT(mesh_error(text_stl(facets)), HasSubstr("f:12:21: error: 'nan'"));
    EXPECT_THAT(mesh_error(binary_stl({})), HasSubstr("no faces"));
}

using Meshes = CommandTest;

TEST_F(Meshes, ATextureLiesUprightOnAModel) {
    write("t.pgm", "P2 2 2 255 10 20 30 40");
    write("m.obj",
          "v 0 0 0\nv 1 0 0\nv 1 1 0\nv 0 1 0\nvt 0 0\nvt 1 0\nvt 1 1\nvt 0 1\nf 1/1 2/2 3/3 4/4");
    write("p.dl",
          ".image T, \"t.pgm\"\n.mesh M, \"m.obj\"\ntexture T\nmesh M\n"
          "expect_pixel 300, 220, 0x0A0A0A\nexpect_pixel 340, 220, 0x141414\n"
          "expect_pixel 300, 260, 0x1E1E1E\nexpect_pixel 340, 260, 0x282828");
    EXPECT_THAT(output_of("rasterlab test p.dl -m full-color"), HasSubstr("1 passed, 0 failed"));
}

TEST_F(Meshes, OnlyABinaryThatHoldsOneIsVersion2) {
    write("m.obj", square_corners + "f 1 2 3 4");
    write("used.dl", ".mesh M, \"m.obj\"\nmesh M");
    write("unused.dl", ".mesh M, \"m.obj\"\nvertex 1, 2, 3");
    EXPECT_EQ(output_of("rasterlab asm unused.dl -o -")[4], 1);
    std::string binary = output_of("rasterlab asm used.dl -o - | tee used.dlb");
    EXPECT_EQ(binary[4], 2);
    EXPECT_EQ(output_of("rasterlab disasm used.dlb >again.dl; rasterlab asm again.dl -o -"),
              binary);
    binary[4] = 1;
    write("old.dlb", binary);
    EXPECT_THAT(refusal_of("rasterlab disasm old.dlb"), HasSubstr("version 1 cannot hold a mesh"));
}

TEST_F(Meshes, APackedOneIsChecked) {
    write("p.dl", ".packed M, mesh\n0, 1, 1,  0, 0, 0, 0,  0, 0, 1\n.end\nmesh M");
    EXPECT_THAT(refusal_of("rasterlab asm p.dl -o -"), HasSubstr("a vertex's index is 1"));
}

}  // namespace
}  // namespace rasterlab
