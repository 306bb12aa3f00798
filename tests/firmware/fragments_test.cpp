// Blending and textures, against their definitions, and fragments as a user's instruction has them.
#include <fmt/format.h>

#include <cmath>

#include "rasterlab/bench.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// Table 1 of Porter and Duff's paper: the fractions of source and destination that stay.
std::map<std::string, std::array<double, 2>> fractions(double source, double destination) {
    return {{"clear", {0, 0}},
            {"src", {1, 0}},
            {"dst", {0, 1}},
            {"src_over", {1, 1 - source}},
            {"dst_over", {1 - destination, 1}},
            {"src_in", {destination, 0}},
            {"dst_in", {0, source}},
            {"src_out", {1 - destination, 0}},
            {"dst_out", {0, 1 - source}},
            {"src_atop", {destination, 1 - source}},
            {"dst_atop", {1 - destination, source}},
            {"xor", {1 - destination, 1 - source}}};
}

TEST(Blend, EachOperatorIsPorterAndDuffs) {
    Bench bench{{.width = 2, .height = 1, .planes = 32}};
    Dice dice(1);
    const auto byte = [](Pixel pixel, int index) {
        return static_cast<double>(pixel >> (8 * index) & 255U);
    };
    for (int round = 0; round < 20; ++round) {
        const int covered = dice.pick({0, 255, dice.between(0, 255), dice.between(0, 255)});
        auto under = static_cast<Pixel>(covered) << 24U;
        for (int gun = 0; gun < 3; ++gun)
            under |= static_cast<Pixel>(dice.between(0, covered)) << (8 * gun);
        const Pixel over = static_cast<Pixel>(dice.between(0, 255)) << 24U |
                           static_cast<Pixel>(dice.between(0, 0xFFFFFF));
        const double alpha = byte(over, 3) / 255;
        for (const auto& [op, kept] : fractions(alpha, covered / 255.0)) {
            bench.run(
                fmt::format("background {0:#x}\nclear\nblend {1}\ncolor {2:#x}\npoint 0, 0\n"
                            "triangle 1, 0, 0, {2:#x}, 9, 0, 0, {2:#x}, 1, 9, 0, {2:#x}",
                            under, op, over));
            for (int index = 0; index < 4; ++index) {
                const double exact = kept[0] * alpha * (index == 3 ? 255 : byte(over, index)) +
                                     kept[1] * byte(under, index);
                EXPECT_NEAR(byte(bench.pixel({0, 0}), index), exact, 0.5001) << op;
            }
            EXPECT_EQ(bench.pixel({1, 0}), bench.pixel({0, 0})) << op;
        }
    }
}

TEST(Blend, WithoutAlphaPlanesTheBufferIsOpaqueAndIsReadOnce) {
    Bench bench{{.width = 8, .height = 1}};
    bench.run("background 100\nclear\nblend src_over\nalpha 51\ncolor 200");
    const Cost cost = bench.run("fill_rect 0, 0, 8, 1");
    EXPECT_EQ(bench.pixel({7, 0}), 120);
    EXPECT_EQ(cost.reads, 2);
    EXPECT_EQ(cost.writes, 2);
    EXPECT_EQ(bench.run("blend src\nfill_rect 0, 0, 8, 1").reads, 0);
}

/// An image of 8 planes as the words of its resource.
std::string image_directive(const Grid<int>& texels) {
    std::string text = fmt::format(".packed T, image\n{}, {}, 8, 0, {}\n", texels.width(),
                                   texels.height(), texels.cells().size());
    for (std::size_t i = 0; i < texels.cells().size(); i += 4) {
        Pixel word = 0;
        for (std::size_t k = 0; k < 4; ++k)
            word |= static_cast<Pixel>(texels.cells()[i + k]) << (8 * k);
        text += fmt::format("{:#x}\n", word);
    }
    return text + "0\n.end\n";
}

Grid<int> random_texels(int seed) {
    Dice dice(seed);
    Grid<int> texels(8, 4);
    for (int& texel : texels.cells()) texel = dice.between(0, 255);
    return texels;
}

/// Maps the triangle (0, 0), (32, 0), (0, 32) to texels (1, -2), (20, 3), (-4, 11), at distances
/// `w`.
void expect_mapping(const char* mode, std::array<int, 3> w, bool bilinear, bool perspective) {
    const Grid<int> texels = random_texels(1);
    Bench bench{{.width = 32, .height = 32}};
    bench.run(
        image_directive(texels) +
        fmt::format("texture T, {}\nuv 1, -2, 20, 3, -4, 11, {}, {}, {}", mode, w[0], w[1], w[2]));
    const Cost cost = bench.run("triangle 0, 0, 0, 255, 32, 0, 0, 255, 0, 32, 0, 255");
    EXPECT_EQ(cost.reads, cost.pixels * (bilinear ? 4 : 1));
    const auto texel = [&](double u, double v) {
        return texels[{wrap(std::llround(std::floor(u)), 8), wrap(std::llround(std::floor(v)), 4)}];
    };
    for (int i = 0; i < 32 * 32; ++i) {
        const Point at{i % 32, i / 32};
        if (at.x + at.y >= 31) continue;
        std::array weights{0.0, (at.x + 0.5) / 32, (at.y + 0.5) / 32};
        weights[0] = 1 - weights[1] - weights[2];
        for (std::size_t k = 0; k < 3 && perspective; ++k) weights[k] /= w[k];
        const double sum = weights[0] + weights[1] + weights[2];
        const double u = (1 * weights[0] + 20 * weights[1] - 4 * weights[2]) / sum;
        const double v = (-2 * weights[0] + 3 * weights[1] + 11 * weights[2]) / sum;
        const double right = u - 0.5 - std::floor(u - 0.5);
        const double below = v - 0.5 - std::floor(v - 0.5);
        const auto row = [&](double y) {
            return std::lerp(texel(u - 0.5, y), texel(u + 0.5, y), right);
        };
        const double exact =
            bilinear ? std::lerp(row(v - 0.5), row(v + 0.5), below) : texel(u + 1e-9, v + 1e-9);
        ASSERT_NEAR(bench.pixel(at), exact, 0.5001) << mode << " at " << at;
    }
}

TEST(Texture, IsMappedAndFilteredAsDefined) {
    expect_mapping("nearest", {1, 1, 1}, false, true);
    expect_mapping("nearest", {1, 5, 2}, false, true);
    expect_mapping("nearest, affine", {1, 5, 2}, false, false);
    expect_mapping("bilinear", {3, 1, 7}, true, true);
    expect_mapping("bilinear, affine", {3, 1, 7}, true, false);
}

TEST(Texture, AMipMapAveragesWhatAPixelCoversAndIsStoredOnce) {
    Grid<int> chequers(8, 8);
    for (int i = 0; i < 64; ++i) chequers[{i % 8, i / 8}] = (i % 8 + i / 8) % 2 * 200;
    Bench bench{{.width = 8, .height = 8}};
    // 16, 4, 1 and 1 words, for the first of two uses.
    EXPECT_EQ(
        bench.run(image_directive(chequers) + "texture T, mipmap\ntexture off\ntexture T, mipmap")
            .writes,
        22);
    const std::string triangle = "triangle 0, 0, 0, 255, 16, 0, 0, 255, 0, 16, 0, 255";
    const Cost far = bench.run("uv 0, 0, 48, 0, 0, 48\n" + triangle);
    EXPECT_EQ(far.reads, 8 * far.pixels);
    EXPECT_EQ(bench.pixel({3, 2}), 100);
    const Cost near = bench.run("uv 0, 0, 16, 0, 0, 16\n" + triangle);
    EXPECT_EQ(near.reads, 4 * near.pixels);
    EXPECT_EQ(bench.pixel({3, 2}), 200);
    // Half way between a texel a pixel and two.
    bench.run("uv 0, 0, 24, 0, 0, 16\n" + triangle);
    EXPECT_NEAR(bench.pixel({0, 0}), (50 + 100) / 2.0, 0.5);
}

TEST(Texture, MustFitTheMemory) {
    const auto run = run_frames(machine_with({"memory.size_kib=300"}),
                                image_directive(random_texels(1)) + "texture T", 1);
    ASSERT_TRUE(run->processor().fault());
    EXPECT_THAT(run->processor().fault()->message, testing::HasSubstr("301 KiB"));
}

TEST(Fragments, AUsersInstructionGetsTheDepthTestAndTheClip) {
    BenchOptions options{.width = 8, .height = 1, .settings = {"framebuffer.depth_bits=8"}};
    options.instructions.add({"ramp",
                              {},
                              [](Datapath& datapath, const Operands& /*operands*/) {
                                  datapath.write_fragments({-2, 0}, 10, datapath.fragment_of(0),
                                                           {.z = 10, .channels = {1}});
                              },
                              "z and the colour rise to the right"});
    Bench bench(options);
    bench.run("clear_depth 65\ndepth_test less\nramp");
    EXPECT_THAT(bench, ShowsPicture("23456..."));
}

}  // namespace
}  // namespace rasterlab
