// Triangles, against their definition.
#include <gmock/gmock.h>

#include "support/random_triangles.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::HasSubstr;

constexpr Rect triangle_screen{0, 0, 40, 30};

MachineConfig depth_machine(std::vector<std::string> more = {}) {
    more.insert(more.begin(), {"video.mode=raw:40x30@60", "framebuffer.planes=24", "color.lut=none",
                               "framebuffer.depth_bits=16"});
    return machine_with(more);
}

/// How much of each corner a pixel's centre has; nothing if the top-left rule leaves it out.
std::optional<std::array<double, 3>> weights_at(const TestTriangle& triangle, Point pixel) {
    const auto turn = [](Point a, Point b, Point c) {
        return std::int64_t{b.x - a.x} * (c.y - a.y) - std::int64_t{b.y - a.y} * (c.x - a.x);
    };
    const std::int64_t area = turn(triangle[0].at, triangle[1].at, triangle[2].at);
    std::array<double, 3> weights{};
    for (std::size_t i = 0; i < 3; ++i) {
        Point from = triangle[(i + 1) % 3].at;
        Point to = triangle[(i + 2) % 3].at;
        if (area < 0) std::swap(from, to);
        const std::int64_t inside = turn(from, to, {256 * pixel.x + 128, 256 * pixel.y + 128});
        // Clockwise on the screen, a left edge goes up and a top edge goes right.
        const bool top_or_left = to.y < from.y || (to.y == from.y && to.x > from.x);
        if (area == 0 || inside < 0 || (inside == 0 && !top_or_left)) return std::nullopt;
        weights[i] = static_cast<double>(inside) / static_cast<double>(std::abs(area));
    }
    return weights;
}

void expect_pixel_of(const TestTriangle& triangle, Point at, bool in_clip,
                     const FrameBuffer& memory) {
    const auto weights = in_clip ? weights_at(triangle, at) : std::nullopt;
    ASSERT_EQ(memory.depth().at(at) != 0xFFFF, weights.has_value()) << at.x << ", " << at.y;
    const auto exact = [&](const auto& value_of) {
        double sum = 0;
        for (std::size_t i = 0; i < 3 && weights; ++i) sum += (*weights)[i] * value_of(triangle[i]);
        return sum;
    };
    if (weights) {
        EXPECT_NEAR(memory.depth().at(at), exact([](const TestCorner& corner) { return corner.z; }),
                    0.5001);
    }
    for (std::size_t gun = 0; gun < 3; ++gun) {
        const auto level = [gun](const TestCorner& corner) {
            return channel(static_cast<Rgb>(corner.color), gun);
        };
        EXPECT_NEAR(channel(memory.shown().at(at), gun), exact(level), 0.5001);
    }
}

TEST(Triangle, HasThePixelsAndValuesOfItsDefinition) {
    const MachineConfig machine = depth_machine();
    for (int seed = 0; seed < case_count(300) && !HasFailure(); ++seed) {
        Dice dice(seed);
        const TestTriangle triangle =
            random_triangle(dice, triangle_screen, dice.pick({0, 8, 8, 30000}));
        const Rect clip = dice.one_in(3) ? Rect{5, 7, 22, 13} : triangle_screen;
        const std::string program =
            fmt::format("clear_depth\ndepth_test less\nsubpixel 8\nclip {}, {}, {}, {}\n{}", clip.x,
                        clip.y, clip.width, clip.height, instruction_for(triangle));
        SCOPED_TRACE(program);
        const auto run = run_frames(machine, program, 1);
        for (int i = 0; i < triangle_screen.width * triangle_screen.height && !HasFailure(); ++i) {
            const Point at{i % triangle_screen.width, i / triangle_screen.width};
            expect_pixel_of(triangle, at, clip.contains(at), run->machine().memory());
        }
    }
}

TEST(Triangle, AJitteredGridHasNoCrackAndNoPixelTwice) {
    for (int seed = 0; seed < case_count(300) / 10; ++seed) {
        Dice dice(seed);
        const int grain = dice.pick({1, 128});
        Grid<TestCorner> grid(7, 6);
        for (int i = 0; i < 42; ++i) {
            const auto near = [&](int step) {
                return ((step - 1) * 2560 + dice.between(-600, 600)) / grain * grain;
            };
            grid[{i % 7, i / 7}] = {{near(i % 7), near(i / 7)}, 0, 1};
        }
        std::string program = "subpixel 8\nrop add\n";
        for (int i = 0; i < 30; ++i) {
            const Point at{i % 6, i / 6};
            program += instruction_for({grid[at], grid[at + Point{1, 0}], grid[at + Point{1, 1}]});
            program += instruction_for({grid[at], grid[at + Point{0, 1}], grid[at + Point{1, 1}]});
        }
        const auto run = run_frames(machine_with({"video.mode=raw:40x30@60"}), program, 2);
        EXPECT_THAT(run->machine().memory().shown().cells<std::uint8_t>().cells(), testing::Each(1))
            << seed;
    }
}

TEST(Triangle, EachDepthTestPassesWhatItSays) {
    // Against 5: z of 4, 5 and 6.
    const std::map<std::string, std::array<Pixel, 3>> passes{
        {"off", {1, 1, 1}},     {"less", {1, 0, 0}},  {"less_equal", {1, 1, 0}},
        {"greater", {0, 0, 1}}, {"equal", {0, 1, 0}}, {"greater_equal", {0, 1, 1}},
        {"always", {1, 1, 1}}};
    for (const auto& [test, expected] : passes) {
        std::string program = "clear_depth 5\ndepth_test " + test + "\n";
        for (int x = 0; x < 3; ++x)
            program += fmt::format("triangle {0}, 0, {1}, 1, {2}, 0, {1}, 1, {0}, 2, {1}, 1\n", x,
                                   x + 4, x + 1);
        const auto run = run_frames(depth_machine(), program, 1);
        for (int x = 0; x < 3; ++x) {
            const Pixel passed = expected[to_size(x)];
            EXPECT_EQ(run->machine().memory().shown().at({x, 0}), passed) << test << x;
            EXPECT_EQ(run->machine().memory().depth().at({x, 0}),
                      passed != 0 && test != "off" ? x + 4 : 5)
                << test << x;
        }
    }
}

TEST(Triangle, AFailingPixelCostsAReadAndAPassingOneTwoWritesMore) {
    // 8 rows of 8 down to 1 pixels, less those whose centres are on the right edge.
    const std::string triangle = "triangle 0, 0, 9, 1, 8, 0, 9, 1, 0, 8, 9, 1\n";
    const MachineConfig word_each = depth_machine({"framebuffer.depth_bits=32"});
    const ProcessorCounters passing = cost_on(word_each, "depth_test greater\n" + triangle);
    EXPECT_EQ(passing.pixels, 28);
    EXPECT_EQ(passing.reads, 28);
    EXPECT_EQ(passing.writes, 56);
    const ProcessorCounters failing = cost_on(word_each, "depth_test equal\n" + triangle);
    EXPECT_EQ(failing.reads, 28);
    EXPECT_EQ(failing.writes, 0);
    // Two depths and four colours to a word.
    const ProcessorCounters sharing =
        cost_on(depth_machine({"framebuffer.planes=8"}), "depth_test greater\n" + triangle);
    EXPECT_EQ(sharing.reads, 4 + 3 + 3 + 2 + 2 + 1 + 1);
    EXPECT_EQ(sharing.writes, sharing.reads + 2 + 2 + 2 + 1 + 1 + 1 + 1);
}

TEST(Triangle, ADitherKeepsTheMeanOfEachTile) {
    // From 0 to 1 across 1024 pixels: 4 pixels are nearly alike.
    const auto run =
        run_frames(machine_with({"video.mode=raw:1024x4@60", "framebuffer.planes=1"}),
                   "dither on\ntriangle 0, -9999, 0, 0, 0, 9999, 0, 0, 1024, 0, 0, 1", 1);
    for (int left = 0; left < 1020; left += 4) {
        Pixel lit = 0;
        for (int i = 0; i < 16; ++i)
            lit += run->machine().memory().shown().at({left + i % 4, i / 4});
        EXPECT_NEAR(lit, 16.0 * (left + 2) / 1024, 0.55) << left;
    }
}

TEST(Triangle, BadValuesAreFaultsWithTheirLine) {
    const auto fault_of = [](const MachineConfig& machine, const char* program) {
        const auto run = run_frames(machine, program, 1);
        return run->processor().fault() ? to_string(*run->processor().fault()) : "none";
    };
    EXPECT_THAT(fault_of(machine_with({}), "\ndepth_test less"),
                testing::AllOf(HasSubstr(":2:"), HasSubstr("no z-buffer")));
    EXPECT_THAT(fault_of(machine_with({}), "clear_depth"), HasSubstr("framebuffer.depth_bits"));
    EXPECT_THAT(fault_of(depth_machine(), "clear_depth 65536"), HasSubstr("outside 0 to 65535"));
    EXPECT_THAT(fault_of(depth_machine(), "depth_test always\ntriangle 0,0,-1,1, 9,0,0,1, 0,9,0,1"),
                HasSubstr("z is -1"));
    EXPECT_THAT(fault_of(depth_machine(), "subpixel 1\ntriangle 65536,0,0,1, 9,0,0,1, 0,9,0,1"),
                HasSubstr("-65536 to 65535"));
    EXPECT_THAT(fault_of(depth_machine({"layer1.kind=bitmap"}),
                         "layer 1\ndepth_test always\ntriangle 0,0,0,1, 9,0,0,1, 0,9,0,1"),
                HasSubstr("only the picture"));
}

}  // namespace
}  // namespace rasterlab
