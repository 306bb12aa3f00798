// The checks of the screen, and animations.
#include <gif_lib.h>

#include "host/commands.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {
namespace {

class ScreenChecks : public CommandTest {
public:
    std::string failure(const std::string& program, const std::string& options = "") {
        write("t.dl", program);
        const ShellResult result = run("rasterlab test t.dl " + options);
        EXPECT_EQ(result.status, result.err.empty() ? 0 : 1) << result.err;
        return result.err;
    }
};

TEST_F(ScreenChecks, SeeSpritesAndARasterSplitInTheFrameThatHasJustEnded) {
    const std::string split =
        ".machine \"sprites.count=1\"\n.bitmap DOT\n#\n.end\nlut 7, 0x123456\ncolor 7\nsprite 0, "
        "5, 6, DOT\n"
        "lut 0, 0x0000FF\nwait_line 100\nlut 0, 0x00FF00\nwait_vblank\n";
    EXPECT_EQ(failure(split + "expect_screen 5, 6, 0x123456\nexpect_screen 0, 99, "
                              "0x0000FF\nexpect_screen 0, 100, 0x00FF00\n"
                              "wait_line 200\nexpect_screen 0, 99, "
                              "0x0000FF\nwait_vblank\nexpect_screen 0, 99, 0x00FF00"),
              "");
    EXPECT_THAT(failure(split + "expect_screen 5, 6, 0"),
                HasSubstr("t.dl:12:1: error: the screen at 5, 6: expected 0x000000, got 0x123456"));
    EXPECT_THAT(failure(split + "expect_screen 640, 0, 0"),
                HasSubstr("outside the screen of 640x480"));
    EXPECT_THAT(failure("expect_clean"), HasSubstr("no whole frame has been shown yet"));
}

TEST_F(ScreenChecks, AFrameIsCleanWithoutTearsUnderflowAndDroppedSprites) {
    const std::string torn = "wait_line 100\nfill_rect 0, 0, 9, HEIGHT\nwait_vblank\n";
    EXPECT_THAT(failure(torn + "expect_clean"), HasSubstr("it was torn"));
    EXPECT_EQ(failure(torn + "wait_vblank\nexpect_clean"), "");
    EXPECT_THAT(
        failure("wait_vblank\nexpect_clean", "--set memory.kind=dram --set memory.bus_bits=8"),
        HasSubstr("it had an underflow"));
    EXPECT_THAT(
        failure(
            ".bitmap D\n#\n.end\nsprite 0, 0, 0, D\nsprite 1, 9, 0, D\nwait_vblank\nexpect_clean",
            "--set sprites.count=2 --set sprites.per_line=1 --set sprites.height=3"),
        HasSubstr("dropped 3 of their rows"));
}

TEST_F(ScreenChecks, UpdateWritesOnlyWhatDiffersAndAFailureLeavesPictures) {
    const auto program = [](int x) {
        return fmt::format(
            ".machine \"video.mode=raw:8x4@60\"\npoint {}, "
            "1\nwait_vblank\nwait_vblank\nexpect_frame \"f/a.png\"",
            x);
    };
    EXPECT_THAT(failure(program(1)), HasSubstr("there is no 'f/a.png' yet"));
    EXPECT_THAT(output_of("rasterlab test t.dl --update"), StartsWith("wrote   f/a.png\nok"));
    EXPECT_THAT(output_of("rasterlab test t.dl --update"), StartsWith("ok"));
    EXPECT_EQ(output_of("rasterlab run t.dl --headless --png - 2>/dev/null | cmp - f/a.png; ls f"),
              "a.png\n");
    EXPECT_THAT(
        failure(program(2)),
        AllOf(HasSubstr("2 of 32 pixels, the first at 1, 1: expected 0xFFFFFF, got 0x000000"),
              HasSubstr("'f/a.actual.png', and 'f/a.diff.png'")));
    EXPECT_EQ(png_colors(output_of("cat f/a.actual.png")).at(8 + 2), 0xFFFFFF);
    EXPECT_EQ(std::ranges::count(png_colors(output_of("cat f/a.diff.png")), 0xFF2020), 2);
}

TEST_F(ScreenChecks, UpdateLosesNeitherArtworkNorAnEarlierFrame) {
    output_of("cp " + example("bricks.png") + " art.png; echo notes >notes.png");
    for (const auto& [program, message] :
         {std::pair{".image A, \"art.png\"\nwait_vblank\nexpect_frame \"art.png\"",
                    "it would be lost"},
          {"wait_vblank\nexpect_frame \"t.dl\"", "must end in .png"},
          {"wait_vblank\nexpect_frame \"notes.png\"", "is not a PNG"},
          {"wait_vblank\nexpect_frame \"a.png\"\nlut 0, 99\nwait_vblank\nexpect_frame \"./a.png\"",
           "an earlier check needs as it is"}})
        EXPECT_THAT(failure(program, "--update"), HasSubstr(message));
    EXPECT_EQ(output_of("cmp art.png " + example("bricks.png") + "; cat notes.png; ls *.png"),
              "notes\na.png\nart.png\nnotes.png\n");
}

TEST_F(ScreenChecks, TheKitHasTheSame) {
    const std::string file = path("kit.png");
    output_of("echo 'P3 2 1 255 0 0 0 255 128 0' | pnmtopng >kit.png");
    Bench small{{.width = 2, .height = 1}};
    EXPECT_THAT(small, Not(ShowsCleanFrame()));
    small.run("lut 3, 0xFF8000\ncolor 3\npoint 1, 0\nwait_vblank\nexpect_frame \"" + file + '"');
    EXPECT_THAT(small, AllOf(ShowsColor({1, 0}, 0xFF8000), Not(ShowsColor({0, 0}, 1)),
                             ShowsFrame(file), ShowsCleanFrame()));
    small.run("point 0, 0\nwait_vblank");
    EXPECT_THAT(small, Not(ShowsFrame(file)));
    Bench real{{.settings = {"video.mode=640x480@60"}}};
    real.run("wait_line 100\nfill_rect 0, 0, 9, HEIGHT\nwait_vblank");
    EXPECT_THAT(real, Not(ShowsCleanFrame()));
    for (const int points : {2, 3}) {
        Bench two_processors{{.settings = {"framebuffer.kind=bands", "framebuffer.band_rows=1",
                                           "rasterizer.primitive_processors=2"}}};
        two_processors.run(
            fmt::format(".rept {}, I\npoint 2 * I, 0\n.end\nswap\nwait_vblank", points));
        EXPECT_EQ(two_processors.last_frame().dropped_band_parts, points - 2);
        EXPECT_EQ(testing::Value(two_processors, ShowsCleanFrame()), points == 2);
    }
}

class Animation : public CommandTest {
public:
    /// In hundredths of a second.
    std::vector<int> delays() {
        const std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif(
            DGifOpenFileName(path("a.gif").c_str(), nullptr),
            [](GifFileType* file) { DGifCloseFile(file, nullptr); });
        EXPECT_EQ(DGifSlurp(gif.get()), GIF_OK);
        std::vector<int> all;
        for (int i = 0; i < gif->ImageCount; ++i) {
            GraphicsControlBlock control{};
            DGifSavedExtensionToGCB(gif.get(), i, &control);
            all.push_back(control.DelayTime);
        }
        return all;
    }
};

TEST_F(Animation, LastsAsLongAsTheRunAndHoldsAStillPicture) {
    write("a.dl", "a: add r0, 1\nlut 0, r0\nwait_vblank\njump a");
    output_of(
        "rasterlab run a.dl --headless --mode '0.01 8 8 9 10 4 5 8 10' --frames 200 --gif a.gif");
    // The last frame is kept, even if it had no time of its own.
    EXPECT_THAT(delays(), testing::AnyOf(std::vector(100, 2), std::vector(101, 2)));
    write("a.dl", "wait_vblank\nwait_vblank\nwait_vblank\nlut 0, 0x102030");
    output_of(
        "rasterlab run a.dl --headless --mode '0.001 8 8 9 10 4 5 8 10' --frames 10 --gif a.gif");
    EXPECT_THAT(delays(), ElementsAre(30, 70));
    EXPECT_EQ(rgb_of(parse_picture(output_of("giftopnm -image=2 a.gif"), "f").colors.cells()),
              std::vector<Rgb>(32, 0x102030));
}

TEST_F(Animation, WarnsWhereItLosesColours) {
    write("a.dl", "a: let r1 = 500 * r0\ncolor r1\npoint r0, 0\nadd r0, 1\njump_lt r0, 300, a");
    EXPECT_THAT(run("rasterlab run a.dl -m full-color --headless --gif a.gif").err,
                HasSubstr("at most 256 colours"));
    EXPECT_THAT(delays(), Not(testing::IsEmpty()));
}

TEST_F(Animation, TheReportGivesTheProgramsOwnRate) {
    write("a.dl", "a: wait_vblank\nswap\njump a");
    EXPECT_THAT(
        output_of(
            "rasterlab run a.dl --headless --mode 720p60 --set framebuffer.buffers=2 --frames 60"),
        HasSubstr("the program completed 30, which is 30 a second"));
}

}  // namespace
}  // namespace rasterlab
