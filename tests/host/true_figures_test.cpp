// Runs whose figures or pictures once could not be true.
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using TrueFigures = CommandTest;

TEST_F(TrueFigures, ATextureMustFitInTheChip) {
    const auto with_side = [&](int side) {
        return run(fmt::format(
            "ppmmake red {0} {0} >t.ppm\nprintf '.image T, \"t.ppm\"\\ntexture T\\n' >p.dl\n"
            "rasterlab run p.dl -m stm32f429 --headless --frames 1 --strict",
            side));
    };
    EXPECT_EQ(with_side(64).status, 0);
    // Two buffers of 800x480 and the texture, all of 2 bytes a pixel.
    const ShellResult large = with_side(2048);
    EXPECT_EQ(large.status, 1);
    EXPECT_THAT(large.err,
                AllOf(HasSubstr("9692 KiB"), HasSubstr("8192"), HasSubstr("memory_size")));
}

TEST_F(TrueFigures, ATextureMustFitInThePicturesPlanes) {
    const ShellResult result =
        run("printf '.picture T\\n1z\\n.end\\ntexture T\\n' >p.dl\nrasterlab run p.dl --headless "
            "--set framebuffer.planes=4 --set layer1.kind=bitmap");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("texture: the image has the value 35"));
}

TEST_F(TrueFigures, OnlyWhatAnEngineHasFinishedCounts) {
    output_of("printf 'top: fill_rect 0, 0, WIDTH, HEIGHT\\njump top\\n' >p.dl");
    const nlohmann::json run =
        json_of("run p.dl --headless --frames 3 --set rasterizer.partition=regions");
    // Four pixels in a page cycle of 60 ns.
    constexpr double peak = 4 / 60e-9;
    const double rate = run["drawing"]["pixels_per_s"];
    EXPECT_THAT(rate, AllOf(testing::Gt(peak / 2), testing::Le(peak)));
    double pixels = 0;
    for (const auto& row : run["instructions"]) pixels += row["pixels"].get<double>();
    EXPECT_NEAR(pixels, rate * run["processor"]["busy_ns"].get<double>() / 1e9, 1);
}

TEST_F(TrueFigures, BandsDrawNoFasterThanTheirEngine) {
    output_of("printf 'fill_rect 0, 0, WIDTH, HEIGHT\\n' >p.dl");
    // A word of four pixels in each clock of 20 MHz.
    EXPECT_LE(json_of("run p.dl --headless --set framebuffer.kind=bands")["drawing"]["pixels_per_s"]
                  .get<double>(),
              4 * 20e6);
}

TEST_F(TrueFigures, TheFifosExplanationAddsUpToItsLimit) {
    for (const char* more : {"", " --set layer1.kind=bitmap", " --set memory.burst_words=0"}) {
        const std::string command =
            std::string(
                "budget --explain -m fpga-sdram --mode 800x600@60 --set memory.fifo_words=16 "
                "--set memory.burst_words=8") +
            more;
        const std::string report = output_of("rasterlab " + command);
        const auto after = [&](std::string_view label) {
            return std::stod(report.substr(report.find(label) + label.size()));
        };
        const double needed = json_of(command)["limits"][1]["needed"];
        EXPECT_EQ(after("FIFO needs"), needed) << more;
        // Were the wait overstated, as it was, the rest would be well below 0.
        EXPECT_THAT(after("    the rest"), AllOf(testing::Ge(0), testing::Lt(needed / 4))) << more;
        EXPECT_NEAR(after("bridge the wait") + after("for a burst") + after("    the rest"), needed,
                    0.11)
            << more;
    }
}

}  // namespace
}  // namespace rasterlab
