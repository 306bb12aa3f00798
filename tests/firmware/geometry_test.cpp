// Matrices, the view, clipping, culling and light, against their definitions.
#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "geometry/ear_clipping.hpp"
#include "program/resource_codec.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {
namespace {

using Place3 = std::array<int, 3>;

std::string strip_of(const std::vector<Place3>& vertices) {
    std::string text = "\nstrip\n";
    for (const auto& [x, y, z] : vertices) text += fmt::format("vertex {}, {}, {}\n", x, y, z);
    return text;
}

/// Facing +z.
std::string card(int left, int bottom, int right, int top, int z = 0) {
    return strip_of({{left, bottom, z}, {right, bottom, z}, {left, top, z}, {right, top, z}});
}

testing::Matcher<const Bench&> ShowsBox(Rect box) {
    std::vector<Point> pixels;
    for (int y = box.top(); y < box.bottom(); ++y) {
        for (int x = box.left(); x < box.right(); ++x) pixels.push_back({x, y});
    }
    return HasPixels(pixels);
}

/// On 16 by 16 pixels, of which each is a unit at first.
void expect_box(const std::string& program, Rect box) {
    Bench bench;
    bench.run("orthographic 8\n" + program);
    EXPECT_THAT(bench, ShowsBox(box)) << program;
    EXPECT_THAT(bench, WroteEachPixelOnce()) << program;
}

void expect_geometry_fault(const std::string& program, const char* message) {
    EXPECT_THAT([&] { Bench().run(program); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(message)));
}

/// A list that defines it as M.
std::string packed(const Mesh& mesh) {
    std::string text = ".packed M, mesh\n";
    for (const std::uint32_t word : encode_resource(mesh)) text += fmt::format("{:#x}\n", word);
    return text + ".end\n";
}

/// Closed and convex: a globe of radius 1000 with 12 meridians and 7 parallels, facing out.
Mesh globe() {
    constexpr std::uint32_t around = 12;
    constexpr std::uint32_t bands = 8;
    Mesh mesh;
    for (std::uint32_t band = 0; band <= bands; ++band) {
        const double polar = std::numbers::pi * band / bands;
        for (std::uint32_t i = 0; i < around; ++i) {
            const double turn = 2 * std::numbers::pi * i / around;
            const auto whole = [](double part) {
                return static_cast<std::int32_t>(std::lround(part * 1000 * Mesh::unit));
            };
            mesh.vertices.push_back(
                {{whole(std::sin(polar) * std::cos(turn)), whole(std::sin(polar) * std::sin(turn)),
                  whole(std::cos(polar))}});
            const std::uint32_t here = band * around + i;
            const std::uint32_t next = band * around + (i + 1) % around;
            if (band + 1 < bands) mesh.triangles.push_back({here, here + around, next + around});
            if (band > 0 && band < bands) mesh.triangles.push_back({here, next + around, next});
        }
    }
    return mesh;
}

std::string random_turns(std::mt19937& random) {
    std::string text;
    for (const char axis : {'x', 'y', 'z'})
        text += fmt::format("rotate {}, {}\n", axis, random() % 360);
    return text;
}

TEST(Geometry, AtResetTheViewIsCentredAndSquareOnTheScreen) {
    const auto expect_view = [](const BenchOptions& options, Rect box) {
        Bench bench(options);
        bench.run(card(-1024, -1024, 1024, 1024, 1000));
        EXPECT_THAT(bench, ShowsBox(box));
    };
    expect_view({.width = 32, .height = 16}, {8, 0, 16, 16});
    expect_view({.width = 16, .height = 32}, {0, 8, 16, 16});
    expect_view({.settings = {"video.aspect=2"}}, {4, 0, 8, 16});
    expect_view({.settings = {"video.scale_x=2"}}, {4, 0, 8, 16});
    expect_view({.settings = {"framebuffer.offscreen_rows=16"}}, {0, 0, 16, 16});
}

TEST(Geometry, EachMatrixDoesWhatItSays) {
    const std::string flag = card(0, 0, 4, 2);
    expect_box(flag, {8, 6, 4, 2});
    expect_box("translate -3, 5, 7" + flag, {5, 1, 4, 2});
    expect_box("scale 200" + flag, {8, 4, 8, 4});
    expect_box("scale -50, 300, 0" + flag, {6, 2, 2, 6});
    expect_box("rotate z, 90" + flag, {6, 4, 2, 4});
    expect_box("rotate z, -450" + flag, {8, 8, 2, 4});
    expect_box("rotate y, 60" + flag, {8, 6, 2, 2});
    // About x, +z goes to -y; about y, it goes to +x.
    expect_box("rotate x, 90" + strip_of({{0, 0, 0}, {4, 0, 0}, {0, 0, 2}, {4, 0, 2}}),
               {8, 8, 4, 2});
    expect_box("rotate y, 90" + strip_of({{0, 0, 0}, {0, 0, 4}, {0, 2, 0}, {0, 2, 4}}),
               {8, 6, 4, 2});
}

TEST(Geometry, TheLastMatrixActsFirstAndTheStackRestores) {
    const std::string flag = card(0, 0, 4, 2);
    expect_box("translate 3, 0, 0\nrotate z, 90" + flag, {9, 4, 2, 4});
    expect_box("rotate z, 90\ntranslate 3, 0, 0" + flag, {6, 1, 2, 4});
    expect_box("scale 50\nidentity" + flag, {8, 6, 4, 2});
    expect_box(
        "translate 1, 0, 0\npush_matrix\nscale 50\npush_matrix\nidentity\npop_matrix\npop_matrix" +
            flag,
        {9, 6, 4, 2});
}

TEST(Geometry, MisuseIsAFault) {
    Bench().run("mov r0, 32\nagain: push_matrix\nloop r0, again");
    expect_geometry_fault("mov r0, 33\nagain: push_matrix\nloop r0, again", "full, with 32");
    expect_geometry_fault("pop_matrix", "without a push_matrix");
    expect_geometry_fault("perspective 60, 10, 10", "far is 10");
    expect_geometry_fault("perspective 180, 1, 10", "degrees is 180");
    expect_geometry_fault("again: scale 200\njump again", "grown past");
    expect_geometry_fault("scale 1, 2", "scale percent[, y, z]");
    expect_geometry_fault("mesh 3", "the name of a .mesh");
}

TEST(Geometry, PerspectiveDividesByTheDistance) {
    expect_box("perspective 90, 1, 1000" + card(0, 0, 50, 25, -100), {8, 6, 4, 2});
    expect_box("perspective 90, 1, 1000" + card(0, 0, 50, 25, -200), {8, 7, 2, 1});
    // tan 30 degrees is 0.577.
    expect_box("perspective 60, 1, 1000" + card(-577, 0, 0, 577, -1000), {0, 0, 8, 8});
}

TEST(Geometry, DepthRunsFromNearToFar) {
    const auto has_depth = [](const std::string& view, int z, int depth) {
        Bench bench({.settings = {"framebuffer.depth_bits=8"}});
        return bench.run(fmt::format("{}\nclear_depth {}\ndepth_test equal{}", view, depth,
                                     card(-50, -50, 50, 50, z)))
                       .pixels > 0 &&
               bench.pixel({8, 8}) != 0;
    };
    EXPECT_TRUE(has_depth("orthographic 8, 100", 100, 0));
    EXPECT_TRUE(has_depth("orthographic 8, 100", 60, 51));
    EXPECT_FALSE(has_depth("orthographic 8, 100", 60, 52));
    EXPECT_TRUE(has_depth("orthographic 8, 100", -100, 255));
    // (1/near - 1/distance) / (1/near - 1/far)
    EXPECT_TRUE(has_depth("perspective 90, 100, 600", -100, 0));
    EXPECT_TRUE(has_depth("perspective 90, 100, 600", -200, 153));
    EXPECT_TRUE(has_depth("perspective 90, 100, 600", -600, 255));
}

TEST(Geometry, TheNearAndFarPlanesCut) {
    expect_box("orthographic 8, 10" + card(0, 0, 4, 2, 11), {});
    expect_box("orthographic 8, 10" + card(0, 0, 4, 2, -11), {});
    // z is 2x, so x from -5 to 5 is left.
    expect_box(
        "orthographic 8, 10" + strip_of({{-8, 0, -16}, {8, 0, 16}, {-8, 2, -16}, {8, 2, 16}}),
        {3, 6, 10, 2});
    // A floor 100 below the eye, from behind it: at distance d it is 800 / d rows below the middle.
    constexpr int huge = 2'000'000'000;
    expect_box("perspective 90, 160, 400" + strip_of({{-huge, -100, 5000},
                                                      {huge, -100, 5000},
                                                      {-huge, -100, -5000},
                                                      {huge, -100, -5000}}),
               {0, 10, 16, 3});
}

TEST(Geometry, TheGuardBandKeepsAnEdgeWhereItIs) {
    Bench bench;
    bench.run(
        "orthographic 8" +
        strip_of({{-2'000'000, -1'000'000, 0}, {2'000'000, 1'000'000, 0}, {0, 9'000'000, 0}}));
    for (int y = 0; y < 16; ++y) {
        for (int x = 0; x < 16; ++x)
            EXPECT_EQ(bench.pixel({x, y}) != 0, 7.5 - y > (x - 7.5) / 2) << x << ", " << y;
    }
}

TEST(Geometry, ACutKeepsTheColours) {
    Bench bench;
    bench.run(
        "orthographic 8, 10\ncolor 0\nvertex -8, 0, -16\nvertex -8, 2, -16\n"
        "color 160\nvertex 8, 0, 16\nvertex 8, 2, 16");
    for (int x = 3; x < 13; ++x) EXPECT_EQ(bench.pixel({x, 7}), 10 * x + 5);
}

TEST(Geometry, AStripsTrianglesAllFaceAsItsFirst) {
    const std::string band =
        strip_of({{0, 2, 0}, {0, 0, 0}, {2, 2, 0}, {2, 0, 0}, {4, 2, 0}, {4, 0, 0}});
    expect_box("cull back" + band, {8, 6, 4, 2});
    expect_box("cull front" + band, {});
    expect_box("cull back\nrotate y, 180" + band, {});
    expect_box("cull front\nrotate y, 180" + band, {4, 6, 4, 2});
    expect_box("cull back\ncull off\nrotate y, 180" + band, {4, 6, 4, 2});
    expect_box("vertex 0, 0, 0\nvertex 4, 0, 0\nstrip\nvertex 0, 4, 0\nvertex 4, 4, 0", {});
}

TEST(Geometry, LightFollowsLambertsLaw) {
    const auto shade = [](const std::string& setup) {
        Bench bench;
        bench.run("background 40\ncolor 240\n" + setup + card(-900, -900, 900, 900));
        return bench.pixel({8, 8});
    };
    EXPECT_EQ(shade("normal 1, 0, 0"), 240);
    EXPECT_EQ(shade("light 0, 0, 7, 0"), 240);
    EXPECT_EQ(shade("light 4, 0, 3, 0"), 40 + 200 * 3 / 5);
    EXPECT_EQ(shade("light 4, 0, 3, 50"), 140 + 100 * 3 / 5);
    EXPECT_EQ(shade("light 0, 0, -1"), 40 + 200 / 5);
    EXPECT_EQ(shade("light 0, 0, -1\nlight 0, 0, 0"), 240);
    EXPECT_EQ(shade("light 0, 0, 1, 0\nnormal 0, 30, 40"), 40 + 200 * 4 / 5);
    EXPECT_EQ(shade("light 0, 0, 1, 0\nnormal 0, 0, 0"), 40);
    EXPECT_EQ(shade("rotate y, 60\nlight 0, 0, 1, 0"), 140);
    // Stretching a slope of 1 to 4 wide and 3 deep turns its normal to 3, 0, 4.
    EXPECT_EQ(shade("light 0, 0, 1, 0\nscale 400, 100, 300\nnormal 1, 0, 1"), 40 + 200 * 4 / 5);
    EXPECT_EQ(shade("light 0, 0, 1, 0\nscale -100, 100, 100"), 240);
}

TEST(Geometry, LightShadesEachGunButNotAlpha) {
    Bench bench({.planes = 32, .settings = {"color.guns=3", "color.lut=none"}});
    bench.run("background 0x640000\ncolor 0x7000C832\nlight 4, 0, 3, 0" +
              card(-900, -900, 900, 900));
    EXPECT_EQ(bench.pixel({8, 8}), 0x7028781E);
}

TEST(Geometry, AVertexIsPaidForOnce) {
    const auto steps = [](const std::string& step, const std::string& program) {
        const auto work = [&](int cycles) {
            return Bench({.settings = {fmt::format("processor.cycles.{}={}", step, cycles)}})
                .run(program)
                .work;
        };
        return (work(2) - work(1)) / std::chrono::nanoseconds{50};
    };
    EXPECT_EQ(steps("multiply", "light 1, 1, 1\nvertex 0, 0, 0"), 74);
    EXPECT_EQ(steps("arithmetic", "light 1, 1, 1\nvertex 0, 0, 0"), 49);
    EXPECT_EQ(steps("multiply", "vertex 0, 0, 0"), 53);
    EXPECT_EQ(steps("arithmetic", "vertex 0, 0, 0"), 38);

    // More vertices than the host keeps at hand, and each in three triangles far apart.
    constexpr std::uint32_t count = 5001;
    Mesh mesh{std::vector<Mesh::Vertex>(count), {}};
    for (std::uint32_t i = 0; i < count; ++i)
        mesh.triangles.push_back({i, (i + 1700) % count, (i + 4096) % count});
    EXPECT_EQ(steps("multiply", packed(mesh) + "mesh M"), 53 * count);
    EXPECT_EQ(steps("decode", packed(mesh) + "mesh M"), 3 + (4 + 3) * count);
}

TEST(ClosedMesh, ItsFrontAndItsBackEachCoverTheOutlineOnce) {
    std::mt19937 random(1);
    const std::string model = packed(globe());
    for (int i = 0; i < 12; ++i) {
        Bench bench({.width = 64, .height = 64});
        bench.run(model + (i % 2 == 0 ? "" : "perspective 60, 10, 9000\ntranslate 0, 0, -2000\n") +
                  random_turns(random) +
                  "rop add\ncolor 1\ncull back\nmesh M\ncolor 16\ncull front\nmesh M");
        for (int y = 0; y < 64; ++y) {
            for (int x = 0; x < 64; ++x) {
                const Pixel value = bench.pixel({x, y});
                ASSERT_TRUE(value == 17 || (value == 0 && std::hypot(x - 31.5, y - 31.5) > 28))
                    << "case " << i << " has " << value << " at " << x << ", " << y;
            }
        }
    }
}

/// The eye is inside, so every ray meets it once, though the near plane and the guard band cut it.
TEST(ClosedMesh, FromInsideItCoversEveryPixelOnce) {
    std::mt19937 random(2);
    const std::string model = packed(globe());
    for (int i = 0; i < 30; ++i) {
        Bench bench({.width = 48, .height = 48});
        bench.run(
            model +
            fmt::format("perspective {}, 1, 9000\ntranslate 100, -200, {}\n", 1 + i * 6, i * 25) +
            random_turns(random) + "mesh M");
        ASSERT_THAT(bench, ShowsBox(bench.bounds())) << i;
        ASSERT_THAT(bench, WroteEachPixelOnce()) << i;
    }
}

/// Through the hole that the near plane cuts, the back alone shows; around it, both.
TEST(ClosedMesh, CutByTheNearPlaneItHasOneHoleAndNoCrack) {
    std::mt19937 random(3);
    const std::string model = packed(globe());
    for (int i = 0; i < 12; ++i) {
        Bench bench({.width = 64, .height = 64});
        bench.run(model + "perspective 60, 1150, 9000\ntranslate 0, 0, -2000\n" +
                  random_turns(random) +
                  "rop add\ncolor 1\ncull back\nmesh M\ncolor 16\ncull front\nmesh M");
        for (int y = 0; y < 64; ++y) {
            std::vector<Pixel> runs;
            for (int x = 0; x < 64; ++x) {
                const Pixel value = bench.pixel({x, y});
                if (value != 0 || (!runs.empty() && runs.back() != 0)) {
                    if (runs.empty() || runs.back() != value) runs.push_back(value);
                }
            }
            if (!runs.empty() && runs.back() == 0) runs.pop_back();
            using testing::ElementsAre;
            ASSERT_THAT(runs,
                        testing::AnyOf(ElementsAre(), ElementsAre(17), ElementsAre(17, 16, 17)))
                << "case " << i << ", row " << y;
        }
        EXPECT_EQ(bench.pixel({32, 32}), 16);
    }
}

/// Triangles that all wind as the polygon does, and add up to it, tile it.
TEST(EarClipping, TilesConcavePolygonsOfEitherWinding) {
    std::mt19937 random(4);
    std::vector<std::vector<Point>> polygons{
        {{0, 0}, {2, 0}, {4, 0}, {4, 4}, {2, 2}, {0, 4}, {0, 2}},
        {{0, 0}, {9, 0}, {9, 9}, {0, 9}, {0, 0}, {3, 3}, {3, 6}, {6, 6}, {6, 3}, {3, 3}},
        {{0, 0}, {4, 0}, {4, 0}, {4, 4}, {3, 1}, {3, 1}, {0, 4}}};
    for (int i = 0; i < 200; ++i) {
        std::vector<Point>& star = polygons.emplace_back();
        const int corners = 4 + i % 30;
        for (int k = 0; k < corners; ++k) {
            const auto radius = static_cast<double>(100 + random() % 900);
            const double turn = 2 * std::numbers::pi * k / corners;
            star.push_back({static_cast<int>(radius * std::cos(turn)),
                            static_cast<int>(radius * std::sin(turn))});
        }
    }
    for (std::vector<Point>& polygon : polygons) {
        for (const int winding : {1, -1}) {
            const Triangulation cut = clip_ears(polygon);
            EXPECT_FALSE(cut.overlaps);
            EXPECT_EQ(cut.triangles.size(), polygon.size() - 2);
            int area = 0;
            for (std::size_t i = 0; i < polygon.size(); ++i) {
                const Point next = polygon[(i + 1) % polygon.size()];
                area += polygon[i].x * next.y - polygon[i].y * next.x;
            }
            int covered = 0;
            for (const auto& [a, b, c] : cut.triangles) {
                const Point one = polygon[b] - polygon[a];
                const Point other = polygon[c] - polygon[a];
                covered += std::abs(one.x * other.y - one.y * other.x);
            }
            EXPECT_EQ(covered, winding * area) << testing::PrintToString(polygon);
            std::ranges::reverse(polygon);
        }
    }
    EXPECT_TRUE(clip_ears(std::vector<Point>{{0, 0}, {4, 4}, {4, 0}, {0, 5}}).overlaps);
}

}  // namespace
}  // namespace rasterlab
