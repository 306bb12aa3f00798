// Supersampling, the pixel cache, a processor for each primitive, and stereo, as a user meets them.
#include "crt/phosphor.hpp"
#include "host/commands.hpp"
#include "support/random_triangles.hpp"

namespace rasterlab {
namespace {

using Architectures = CommandTest;

TEST_F(Architectures, SamplesCostTheirSquareAndLeaveTheModeAlone) {
    const nlohmann::json plain = json_of("budget");
    const nlohmann::json fine = json_of("budget --set video.samples=2");
    EXPECT_EQ(fine["video"], plain["video"]);
    EXPECT_EQ(fine["framebuffer"]["bytes"], 4 * 640 * 480);
    EXPECT_NEAR(fine["scanout"]["average_bytes_per_s"],
                4 * plain["scanout"]["average_bytes_per_s"].get<double>(), 1);
    EXPECT_EQ(output_of("rasterlab export c --set video.samples=4"),
              output_of("rasterlab export c"));
    write("a.dl", "palette grey\nfill_rect 0, 0, WIDTH / 2, HEIGHT");
    const auto writes = [&](int samples) {
        return json_of(fmt::format("run a.dl --headless --set video.samples={0} --png {0}.png",
                                   samples))["processor"]["writes"]
            .get<int>();
    };
    EXPECT_EQ(writes(2), 4 * writes(1));
    output_of(
        "cmp 1.png 2.png; rasterlab run a.dl --headless --set video.samples=2 --frames 4 --vcd "
        "a.vcd --vcd-from 30ms --vcd-to 66ms --crt-png c.png;"
        "rasterlab measure a.vcd --expect 1.png");
    EXPECT_THAT(refusal_of("rasterlab budget --mode pal --set video.samples=2"),
                HasSubstr("cannot be interlaced"));
}

TEST_F(Architectures, SmallTrianglesUseMoreOfASquareTileThanOfALongOne) {
    Dice dice(1);
    std::string program = "subpixel 8\ndepth_test always\n";
    for (int i = 0; i < 1000; ++i)
        program += instruction_for(small_triangle(dice, {0, 0, 1024, 768}));
    write("a.dl", program + "swap");
    const nlohmann::json square = json_of("run a.dl --headless -m pixel-cache")["rasterizer"];
    const nlohmann::json line = json_of(
        "run a.dl --headless -m pixel-cache --set rasterizer.engines_x=16 --set "
        "rasterizer.engines_y=1")["rasterizer"];
    EXPECT_NEAR(square["footprint_use"], 0.51, 0.03);
    EXPECT_NEAR(line["footprint_use"], 0.31, 0.03);
    EXPECT_GT(square["triangles_per_s"], line["triangles_per_s"]);
}

TEST_F(Architectures, ATileCostsTheLongerOfItsPixelsAndItsMemory) {
    // Blending reads and writes each tile: 400 ns. One tile has 16 pixels, and the other 4.
    write("a.dl", "blend src_over\nfill_rect 0, 0, 5, 4");
    const auto stall_ns = [&](int shading_cycles) {
        return json_of(
                   fmt::format("run a.dl --headless -m pixel-cache --set memory.refresh_us=0 --set "
                               "processor.clock_mhz=100 "
                               "--set processor.cycles.blend_pixel={}",
                               shading_cycles))["processor"]["memory_ns"]
            .get<double>();
    };
    EXPECT_EQ(stall_ns(1), 400 + 400);
    EXPECT_EQ(stall_ns(5), 16 * 50 + 400);
    EXPECT_EQ(stall_ns(20), 20 * 200);
}

TEST_F(Architectures, AWriteToNoPlaneCostsATileNothing) {
    // The two tiles are only read, in 200 ns each.
    write("a.dl", "plane_mask 0\nblend src_over\nfill_rect 0, 0, 5, 4");
    EXPECT_EQ(json_of("run a.dl --headless -m pixel-cache --set memory.refresh_us=0 --set "
                      "processor.clock_mhz=100 --set processor.cycles.blend_pixel=1")["processor"]
                                                                                     ["memory_ns"],
              200 + 200);
}

TEST_F(Architectures, ARowShowsSixtyPrimitivesOfAnySizeAndLosesTheNext) {
    const auto program = [](int count) {
        return fmt::format(
            "clear\nclear_depth\n.rept {}, I\nfill_rect 10 * I, I / 60 * 400, WIDTH, 402\ncolor "
            "I\n.end\nswap\nwait_vblank\n",
            count);
    };
    write("a.dl", program(60) + "expect_clean\nexpect_screen 639, 401, 58");
    output_of("rasterlab test a.dl -m nasa-ii");
    EXPECT_EQ(json_of("budget -m nasa-ii")["while_drawing"]["verdict"], "works");
    write("a.dl", program(61) + "expect_screen 639, 401, 58\nexpect_screen 639, 402, 59");
    output_of("rasterlab test a.dl -m nasa-ii");
    const ShellResult result = run("rasterlab run a.dl -m nasa-ii --headless --frames 4 --json");
    EXPECT_THAT(
        result.err,
        HasSubstr("warning: bands had more primitives than rasterizer.primitive_processors = 60"));
    EXPECT_EQ(nlohmann::json::parse(result.out)["bands"]["dropped"], 3 * 2);
}

TEST_F(Architectures, FieldsAlternateBetweenTheEyes) {
    write("a.dl",
          "lut 1, 0xFF0000\nlut 2, 0x0000FF\ncolor 1\npoint 0, 0\neye right\ncolor 2\npoint 0, "
          "0\nswap\n"
          "wait_vblank\nexpect_screen 0, 0, 0x0000FF\nwait_vblank\nexpect_screen 0, 0, "
          "0xFF0000\nwait_vblank\nexpect_screen 0, 0, 0x0000FF");
    output_of("rasterlab test a.dl -m stereo");
    EXPECT_THAT(run("rasterlab test a.dl").err, HasSubstr("set video.stereo to true"));
    output_of("rasterlab run a.dl -m stereo --headless --gif a.gif");
    EXPECT_EQ(parse_picture(read("a.gif"), "a.gif").colors.width(), 2 * 640);
}

TEST_F(Architectures, EachEyeGetsHalfOfTheFieldsAndAGhostOfTheOthers) {
    const nlohmann::json budget = json_of("budget -m stereo --set crt.phosphor=p39");
    EXPECT_NEAR(budget["stereo"]["eye_hz"], 60, 1e-6);
    EXPECT_NEAR(budget["flicker"]["field"]["hz"], 60, 1e-6);
    EXPECT_EQ(budget["framebuffer"]["bytes"], 4 * 640 * 480);
    // Adds up the afterglow of each of 480 lines, in steps of half a line.
    std::array<double, 2> light{};
    for (int step = 0; step < 400 * 1050; ++step) {
        const double glow =
            phosphor_of(PhosphorKind::p39).afterglow(Seconds{(step + 0.5) / (120 * 1050.0)});
        const int in_pair = step % 2100;
        const int crossed = std::clamp((in_pair % 1050 - 89) / 2, 0,
                                       480);  // lines whose shutter has changed over since
        light.at(to_size(in_pair / 1050)) += glow * (480 - crossed);
        light.at(to_size(1 - in_pair / 1050)) += glow * crossed;
    }
    EXPECT_NEAR(budget["stereo"]["ghost"], light[1] / light[0], 0.005);
    EXPECT_TRUE(json_of("budget")["stereo"].is_null());
}

}  // namespace
}  // namespace rasterlab
