#include "host/commands.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// Lines of 40 ticks of 1 us, 8 of them blank; frames of 30 lines, 14 of them blank.
class DisplayReports : public CommandTest {
public:
    static std::string on(std::string_view settings) {
        std::string options = " --mode '1 32 34 38 40 16 20 22 30'";
        for (const std::string_view setting : split(settings, ' '))
            options += fmt::format(" --set {}", setting);
        return options;
    }
};

TEST_F(DisplayReports, PixelsShrinkWithTheScaleAndPicturesDoNot) {
    EXPECT_EQ(output_of("echo halt >p.dl; rasterlab run p.dl --headless --frames 1 --pixels p.txt "
                        "--raw p.raw >/dev/null" +
                        on("video.scale_x=4 video.scale_y=2") +
                        "\nawk 'END { print NF, NR }' p.txt; wc -c <p.raw"),
              "8 8\n2048\n");
}

TEST_F(DisplayReports, TheBudgetAddsUpItsLayers) {
    EXPECT_THAT(output_of("rasterlab budget --explain" +
                          on("video.scale_x=2 video.scale_y=2 framebuffer.buffers=3 "
                             "layer1.kind=cells sprites.count=3")),
                AllOf(HasSubstr("scaled from 16x8, three buffers, 1 more layer, 3 sprites"),
                      HasSubstr("3,072 bits  16 x 8 x 8 planes x 3 buffers"),
                      HasSubstr("48 bits  2 x 1 cells x 24 bits"), HasSubstr("3,120 bits  the sum"),
                      HasSubstr("sprite fetch"), HasSubstr("best case  worst case")));
}

TEST_F(DisplayReports, ABusyPictureOfRunsStarvesWhereAPlainOneDoesNot) {
    const std::string machine =
        on("framebuffer.kind=runs memory.kind=dram memory.cycle_ns=4000 "
           "memory.page_cycle_ns=0 memory.refresh_us=0 memory.fifo_words=4");
    const auto budget = json_of("budget" + machine);
    EXPECT_EQ(budget["feasible"], false);
    EXPECT_EQ(budget["best_case"]["feasible"], true);
    EXPECT_EQ(budget["best_case"]["framebuffer"]["bytes"], 16 * 4);

    output_of("echo halt >plain.dl; (echo color 1; seq -f 'point %g, 5' 1 2 31) >busy.dl");
    EXPECT_EQ(run("rasterlab run plain.dl --headless --strict" + machine).err, "");
    const ShellResult busy = run("rasterlab run busy.dl --headless --strict --json" + machine);
    EXPECT_EQ(busy.status, 1);
    EXPECT_THAT(busy.err, AllOf(HasSubstr("too many runs"), HasSubstr("row 5, with 32 runs")));
    // Two runs to a word of 4 bytes.
    EXPECT_EQ(nlohmann::json::parse(busy.out)["runs"]["bytes"], (15 + 16) * 4);
}

TEST_F(DisplayReports, TheWorstBandIsNamed) {
    // A word costs 10 us, and a row has 8.
    const std::string machine =
        on("framebuffer.kind=bands framebuffer.band_rows=4 processor.cycles.band_word=200");
    EXPECT_NEAR(json_of("budget" + machine)["band"]["ns"].get<double>(), 4 * 40'000, 1e-3);
    EXPECT_THAT(output_of("rasterlab budget --explain" + machine),
                HasSubstr("160 µs  4 lines x 40 µs"));
    const ShellResult result =
        run("echo 'fill_rect 0, 8, 32, 3' >p.dl; rasterlab run p.dl --headless --frames 2 --json" +
            machine);
    EXPECT_THAT(result.err, HasSubstr("band 2 (rows 8 to 11) took 24"));
    const auto bands = nlohmann::json::parse(result.out)["bands"];
    EXPECT_EQ(bands["late"], 2);
    EXPECT_EQ(bands["worst_first_row"], 8);
    EXPECT_NEAR(bands["worst_ns"].get<double>(), 3 * 8 * 10'000, 5000);
}

TEST_F(DisplayReports, DroppedSpritesAreCountedAndLetPass) {
    const ShellResult result =
        run("printf '%s\\n' '.bitmap B' '#' .end 'sprite 0, 0, 0, B' 'sprite 1, 9, 1, B' >p.dl\n"
            "rasterlab run p.dl --headless --frames 2 --json --strict" +
            on("sprites.count=2 sprites.height=4 sprites.per_line=1"));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("sprites.per_line = 1"));
    EXPECT_EQ(nlohmann::json::parse(result.out)["sprites_dropped"], 2 * 3);
}

TEST_F(DisplayReports, ABrokenPortIsNotBlamedOnTheFifo) {
    // A line's 8 words take twice as long as the line.
    EXPECT_THAT(output_of("rasterlab budget --explain" +
                          on("memory.kind=dram memory.cycle_ns=10000 memory.page_cycle_ns=0 "
                             "memory.refresh_us=0 memory.arbitration=priority")),
                AllOf(HasSubstr("FAILS on the memory port.\n"), HasSubstr("no depth makes up"),
                      Not(HasSubstr("FIFO binds")), Not(HasSubstr("row transfer"))));
}

TEST_F(DisplayReports, ASweepShowsAFailureWithDrawingAtFullLoad) {
    EXPECT_THAT(
        output_of("rasterlab sweep --vary memory.arbitration=processor" + on("memory.kind=dram")),
        AllOf(HasSubstr(" idle "), HasSubstr("full load: FAILS, max 0 Hz (snow)")));
}

}  // namespace
}  // namespace rasterlab
