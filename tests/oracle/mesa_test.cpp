// Triangles against Mesa's llvmpipe, whose colour is within 1 of the exact value and whose z
// within 5.
#include "support/mesa.hpp"

#include <gtest/gtest.h>

#include "support/runs.hpp"

namespace rasterlab {
namespace {

TEST(Mesa, CoversTheSamePixelsWithTheSameColourAndDepth) {
    // Sides that are powers of two keep OpenGL's floats exact.
    constexpr Rect screen{0, 0, 64, 32};
    const MachineConfig machine = machine_with({"video.mode=raw:64x32@60", "framebuffer.planes=24",
                                                "color.lut=none", "framebuffer.depth_bits=16"});
    const Mesa mesa(screen.width, screen.height);
    std::int64_t covered = 0;
    for (int seed = 0; seed < case_count(400) && !HasFailure(); ++seed) {
        Dice dice(seed);
        // Mesa cuts a triangle that leaves the screen, which moves its edges a little.
        const TestTriangle triangle = random_triangle(dice, screen, 0);
        SCOPED_TRACE(instruction_for(triangle));
        std::vector<Mesa::Vertex> vertices;
        Mesa::append(vertices, triangle);
        mesa.draw(vertices);
        const Grid<std::uint16_t> depths = mesa.depths();
        const auto run = run_frames(
            machine, "clear_depth\ndepth_test less\nsubpixel 8\n" + instruction_for(triangle), 1);
        const FrameBuffer& ours = run->machine().memory();
        for (int i = 0; i < screen.width * screen.height && !HasFailure(); ++i) {
            const Point at{i % screen.width, i / screen.width};
            const std::uint32_t color = mesa.colors()[at];
            const bool is_covered = color >> 24U != 0;
            covered += is_covered ? 1 : 0;
            ASSERT_EQ(ours.depth().at(at) != 0xFFFF, is_covered) << at.x << ", " << at.y;
            EXPECT_NEAR(ours.depth().at(at), depths[at], 5);
            for (std::size_t gun = 0; gun < 3; ++gun)
                EXPECT_NEAR(channel(ours.shown().at(at), gun), channel(color, gun), 1);
        }
    }
    EXPECT_GT(covered, 100 * case_count(400));
}

}  // namespace
}  // namespace rasterlab
