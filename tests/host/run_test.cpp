#include <numeric>

#include "host/commands.hpp"

namespace rasterlab {
namespace {

using Runs = CommandTest;

TEST_F(Runs, WithoutADisplaySaysSoAndRunsTheDemo) {
    const ShellResult result = run("rasterlab run --frames 5");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("there is no display; running headless"));
    EXPECT_THAT(result.out, AllOf(HasSubstr("5 frames"), HasSubstr("31.469 kHz")));
}

TEST_F(Runs, WritesTheSamePictureInEachFormat) {
    write("p.dl", "lut 7, 0x102030\ncolor 7\npoint 1, 0\ncolor 255\npoint 2, 1");
    output_of(
        "rasterlab run p.dl --headless --mode '1 3 4 5 6 2 50 51 52' --frames 2 "
        "--png p.png --raw p.raw --pixels p.txt");
    EXPECT_EQ(read("p.txt"), "0 7 0\n0 0 255\n");
    EXPECT_THAT(png_colors(read("p.png")), ElementsAre(0, 0x102030, 0, 0, 0, 0xFFFFFF));
    const std::string raw = read("p.raw");
    ASSERT_EQ(raw.size(), 2 * 6 * 4);
    EXPECT_EQ(raw.substr(4, 3), "\x30\x20\x10");
    EXPECT_EQ(raw.substr(0, 24), raw.substr(24));
}

TEST_F(Runs, WeavesTheFieldsOfAnInterlacedFrame) {
    write("p.dl", "point 0, 0\npoint 1, 1\npoint 0, 3");
    output_of("rasterlab run p.dl --headless --mode raw:2x4i@60 --png p.png");
    constexpr Rgb white = 0xFFFFFF;
    EXPECT_THAT(png_colors(read("p.png")), ElementsAre(white, 0, 0, white, 0, 0, white, 0));
}

TEST_F(Runs, TheCrtPictureHasTheTubesShapeAndPhosphor) {
    write("p.dl", "background -1\nclear");
    output_of(
        "rasterlab run p.dl --headless --mode pal --set color.guns=1 --set crt.phosphor=p1 "
        "--crt-png crt.png");
    const Grid<DacCodes> picture = parse_png(read("crt.png"), "crt").colors;
    EXPECT_NEAR(1.0 * picture.width() / picture.height(), 4.0 / 3, 0.01);
    const DacCodes centre = picture[{picture.width() / 2, picture.height() / 2}];
    EXPECT_GT(centre[1], 1.5 * std::max(centre[0], centre[2]));
}

TEST_F(Runs, APanelShowsTheLastFrameWithNoAfterglow) {
    write("p.dl",
          "point 0, 0\nwait_vblank\nwait_line 1\ncolor 0\npoint 0, 0\ncolor 255\npoint 1, 0");
    output_of(
        "rasterlab run p.dl --headless --mode '0.01 2 3 4 5 2 3 4 5' --frames 4 --set "
        "crt.kind=panel "
        "--crt-png crt.png");
    const std::vector<Rgb> colors = png_colors(read("crt.png"));
    EXPECT_EQ(std::ranges::count(colors, 0xFFFFFF), colors.size() / 4);
    EXPECT_EQ(std::ranges::count(colors, 0), colors.size() / 4 * 3);
}

TEST_F(Runs, APanelGetsNoFlickerVerdictAndNoInterlace) {
    const std::string budget = "budget --explain --set dac.max_mhz=20 --set crt.kind=";
    EXPECT_THAT(output_of("rasterlab " + budget + "tube"),
                AllOf(HasSubstr("Flicker"), HasSubstr("interlace")));
    EXPECT_THAT(output_of("rasterlab " + budget + "panel"),
                AllOf(Not(HasSubstr("licker")), Not(HasSubstr("interlace"))));
    const auto rows = json_of("sweep --vary crt.kind=tube,panel");
    EXPECT_TRUE(rows[0]["budget"]["flicker"].is_object());
    EXPECT_TRUE(rows[1]["budget"].at("flicker").is_null());
}

TEST_F(Runs, ChecksWorkOnEveryDisplay) {
    EXPECT_THAT(output_of("rasterlab test " + sample("displays.dl")),
                HasSubstr("8 passed, 0 failed"));
}

TEST_F(Runs, EndsOneWholeFrameAfterAHaltAndAtSixHundredOtherwise) {
    write("halts.dl", "wait_vblank\nwait_vblank\nwait_line 100\npoint 0, 0");
    EXPECT_EQ(json_of("run halts.dl --headless")["frames"], 4);
    write("endless.dl", "again: wait_vblank\njump again");
    const auto endless = json_of("run endless.dl --headless");
    EXPECT_EQ(endless["frames"], 600);
    EXPECT_EQ(endless["halted"], false);
}

TEST_F(Runs, TheReportShowsTheHostTheClocksAndTheFifo) {
    write("p.dl", "again: clear\njump again");
    const std::string command =
        "run p.dl --headless --frames 2 --profile --mode raw:64x64@1000 --set memory.kind=sdram "
        "--set memory.arbitration=priority --set host.mb_per_s=20";
    const auto json = json_of(command);
    const ShellResult text = run("rasterlab " + command);
    const auto percent = [](double share) { return fmt::format("{:.1f}%", 100 * share); };
    for (const std::string& part : std::vector<std::string>{
             "host " + percent(json["bus"]["host"]), "data " + percent(json["clocks"]["data"]),
             "opening rows " + percent(json["clocks"]["opening"]),
             fmt::format("their row ({})",
                         percent(json["row_misses"].get<double>() / json["bursts"].get<double>())),
             fmt::format("at least {} of 16 words", json["fifo_least_words"].get<int>()),
             "got 20 of 20 MB/s", "for the host"})
        EXPECT_THAT(text.out, HasSubstr(part));
    EXPECT_THAT(text.out, testing::ContainsRegex("refresh +host +source"));
    EXPECT_THAT(text.err, Not(HasSubstr("the host stalled")));
    EXPECT_THAT(run("rasterlab " + command + "00").err,
                AllOf(HasSubstr("the host stalled"), HasSubstr("of 2000 MB/s")));
}

TEST_F(Runs, TheJsonAddsUp) {
    write("p.dl", "fill_rect 0, 0, 400, 300\nline 0, 0, 99, 7\nwait_vblank\nline 0, 0, 9, 0");
    const auto result = json_of("run p.dl --headless --profile --set memory.kind=dram");
    double shares = 0;
    for (const char* owner : {"scanout", "refresh", "drawing", "idle"})
        shares += result["bus"][owner].get<double>();
    EXPECT_NEAR(shares, 1, 1e-9);
    const auto& processor = result["processor"];
    double times = 0;
    for (const char* part : {"work_ns", "memory_ns", "wait_scanout_ns", "wait_refresh_ns"}) {
        EXPECT_GT(processor[part], 0) << part;
        times += processor[part].get<double>();
    }
    EXPECT_NEAR(processor["busy_ns"], times, 1e-3);
    EXPECT_EQ(processor["pixels"], 400 * 300 + 100 + 10);
    for (const char* list : {"instructions", "lines"}) {
        double total = 0;
        for (const auto& row : result[list]) total += row["ns"].get<double>();
        EXPECT_NEAR(total, times, 1e-3) << list;
    }
    std::map<std::string, std::pair<int, int>> rows;
    for (const auto& row : result["instructions"])
        rows[row["name"]] = {row["count"], row["pixels"]};
    EXPECT_EQ(rows["line"], std::pair(2, 110));
    EXPECT_THAT(output_of("rasterlab run p.dl --headless --profile"), HasSubstr("p.dl:4"));
}

TEST_F(Runs, LaterChoicesOfTheMachineWin) {
    write("m.toml", "[video]\nmode = 'raw:8x8@60'\n[framebuffer]\nplanes = 1");
    write("p.dl", ".machine \"video.mode=raw:16x8@60\"\nexpect PLANES, 1");
    const auto width = [&](const std::string& options) {
        return json_of("run p.dl --headless -m m.toml " + options)["video"]["width"];
    };
    EXPECT_EQ(width(""), 16);
    EXPECT_EQ(width("--mode raw:24x8@60"), 24);
    EXPECT_EQ(width("--set video.mode=raw:32x8@60 --mode raw:24x8@60"), 32);
}

TEST_F(Runs, BadInputNamesFileLineAndCause) {
    write("p.dl", "clear\n  lien 0, 0, 1, 1\n");
    EXPECT_THAT(refusal_of("rasterlab run p.dl"),
                AllOf(StartsWith("p.dl:2:3: error: "), HasSubstr("'line'"), HasSubstr("^")));
    write("m.toml", "[memory]\nbus_bits = 24\n");
    EXPECT_THAT(refusal_of("rasterlab run -m m.toml"),
                AllOf(StartsWith("m.toml:2:"), HasSubstr("24"), HasSubstr("power of two")));
    EXPECT_THAT(refusal_of("rasterlab run absent.dl"), HasSubstr("absent.dl"));
    EXPECT_THAT(refusal_of("rasterlab run --frames 0"), HasSubstr("--frames"));
    EXPECT_THAT(refusal_of("rasterlab budgte"), HasSubstr("'budget'"));
    EXPECT_THAT(refusal_of("rasterlab run --set memory.bus_bit=8"), HasSubstr("memory.bus_bits"));
}

TEST_F(Runs, AFaultOrABrokenLimitUnderStrictGivesStatusOne) {
    write("p.dl", "mov r0, 1\ndiv r0, r1");
    const ShellResult fault = run("rasterlab run p.dl --headless");
    EXPECT_EQ(fault.status, 1);
    EXPECT_THAT(fault.err, StartsWith("p.dl:2:"));
    for (const std::string command : {"rasterlab run --headless --frames 2", "rasterlab budget"}) {
        const std::string starved = command + " --set memory.kind=dram --set memory.bus_bits=8";
        EXPECT_EQ(run(command + " --strict").status, 0);
        EXPECT_EQ(run(starved).status, 0);
        EXPECT_EQ(run(starved + " --strict").status, 1);
    }
}

TEST_F(Runs, ADashIsTheStandardStream) {
    EXPECT_EQ(output_of("echo 'point 1, 0' | rasterlab asm - -o - | "
                        "rasterlab run - --headless --mode raw:2x1@60 --pixels -"),
              "0 255\n");
}

TEST_F(Runs, PathsInAFileAreRelativeToIt) {
    write("a/p.dl", ".include \"b/lib.inc\"\npalette P\nfill_rect 0, 0, 1, 1");
    write("a/b/lib.inc", ".palette P, \"../colors\"\ncolor 1");
    write("a/colors", "#000000\n#123456");
    write("c/m.toml", "video.mode = 'mode.txt'");
    write("c/mode.txt", "1 1 2 3 4 1 50 51 52");
    output_of("rasterlab run a/p.dl --headless -m c/m.toml --png p.png");
    EXPECT_THAT(png_colors(read("p.png")), ElementsAre(0x123456));
}

TEST_F(Runs, ABinaryNeedsNoModeFile) {
    write("a/p.dl", ".machine \"video.mode=mode.txt\"");
    write("a/mode.txt", "1 5 6 7 8 1 50 51 52");
    output_of("rasterlab asm a/p.dl -o p.dlb; rm -r a");
    EXPECT_EQ(json_of("run p.dlb --headless")["video"]["width"], 5);
}

TEST_F(Runs, EveryExampleDrawsAndSurvivesBinaryAndListing) {
    int count = 0;
    for (const auto& entry : std::filesystem::directory_iterator(example(""))) {
        if (entry.path().extension() != ".dl") continue;
        SCOPED_TRACE(entry.path());
        ++count;
        output_of(
            fmt::format("rasterlab asm '{0}' -o p.dlb; rasterlab disasm p.dlb >p.dl\n"
                        "rasterlab asm p.dl -o again.dlb; cmp p.dlb again.dlb\n"
                        "rasterlab run '{0}' --headless --strict --frames 20 --png p.png\n"
                        "rasterlab run p.dlb --headless --frames 20 --png - | cmp - p.png",
                        entry.path().string()));
        const std::vector<Rgb> colors = png_colors(read("p.png"));
        EXPECT_LT(std::ranges::count(colors, colors[0]), std::ssize(colors) - 500);
    }
    EXPECT_GE(count, 10);
}

TEST_F(Runs, TheDemoDoesNotFlashWhereDrawingOutlastsTheBlanking) {
    for (const char* machine : {"amiga-ocs", "tms34020", "vga"}) {
        const auto frame = [&](int number) {
            return png_colors(output_of(fmt::format(
                "rasterlab run -m {} --headless --frames {} --png -", machine, number)));
        };
        const std::vector<Rgb> first = frame(30);
        const auto changed = std::transform_reduce(first.begin(), first.end(), frame(31).begin(), 0,
                                                   std::plus(), std::not_equal_to());
        EXPECT_LT(changed, std::ssize(first) / 8) << machine;
    }
}

TEST_F(Runs, TheDemoShowsOnAPresetWithTwoBuffersAndNoTable) {
    const std::vector<Rgb> picture =
        png_colors(output_of("rasterlab run -m esp32-s3 --headless --frames 4 --png -"));
    // The middle of the sun.
    EXPECT_GT(picture.at(225 * 800 + 400), 0xF00000U);
}

TEST_F(Runs, WhatLeavesTheScreenBlackIsWarnedOf) {
    write("p.dl", "color 0xFFFFFF\ncolor 0xFF0000\nline 0, 0, 9, 9");
    EXPECT_THAT(run("rasterlab run p.dl --headless --set framebuffer.buffers=2").err,
                AllOf(StartsWith("p.dl:2:1: warning: this is a pixel value"),
                      HasSubstr("p.dl:3:1: warning: the program draws in the hidden buffer")));
    EXPECT_EQ(run("rasterlab run p.dl --headless -m full-color").err, "");
}

TEST_F(Runs, TheDemoRunsOnEveryPreset) {
    const auto machines = json_of("list machines");
    EXPECT_GE(machines.size(), 15);
    for (const auto& machine : machines) {
        const auto result =
            json_of("run --headless --strict --frames 3 -m " + machine["name"].get<std::string>());
        EXPECT_GT(result["processor"]["pixels"], 0) << machine;
    }
}

TEST_F(Runs, WithoutAProgramTheMachinesFeaturesChooseTheExample) {
    for (const auto& [machine, name] :
         {std::pair{"-m qvga", "demo"},
          {"-m mda", "text-mode"},
          {"-m console", "runner"},
          {"-m console --set sprites.count=0", "text-mode"},
          {"-m qvga --set framebuffer.kind=bands --set framebuffer.band_rows=8", "moons"}}) {
        const std::string command =
            fmt::format("rasterlab run {} --headless --frames 14 --png - ", machine);
        EXPECT_TRUE(output_of(command) == output_of(command + example(fmt::format("{}.dl", name))))
            << machine;
    }
    // The example's own preset does not replace the machine.
    EXPECT_EQ(json_of("run --headless --frames 1 --set framebuffer.kind=cells")["video"]["height"],
              480);
}

TEST_F(Runs, AProgramMayReadTheSizeOfACellOrDefineItsOwn) {
    write("p.dl", "expect CELL_WIDTH, 9\nexpect cell_height, 14");
    write("own.dl", ".equ CELL_WIDTH, 5\nexpect CELL_WIDTH, 5\nexpect CELL_HEIGHT, 0");
    output_of("rasterlab test p.dl -m mda\nrasterlab test own.dl");
}

using Budgets = CommandTest;

TEST_F(Budgets, TheJsonHasTheFiguresOfItsDefinition) {
    const auto budget = json_of("budget");
    EXPECT_EQ(budget["video"]["pixel_clock_hz"], 25'175'000);
    EXPECT_NEAR(budget["video"]["field_hz"], 25.175e6 / 800 / 525, 1e-6);
    EXPECT_NEAR(budget["scanout"]["peak_bytes_per_s"], 25.175e6, 1);
    EXPECT_NEAR(budget["scanout"]["line_bytes_per_s"], 25.175e6 * 640 / 800, 1);
    EXPECT_NEAR(budget["scanout"]["average_bytes_per_s"], 25.175e6 * 640 / 800 * 480 / 525, 1);
    EXPECT_EQ(budget["framebuffer"]["bits"], 640 * 480 * 8);
    EXPECT_EQ(budget["framebuffer"]["colors"], 256);
    EXPECT_EQ(budget["framebuffer"]["palette_colors"], 1 << 24);
}

TEST_F(Budgets, EachRemedyCanBePastedBack) {
    const std::string failing = "budget -m fpga --set framebuffer.planes=32";
    const auto budget = json_of(failing);
    EXPECT_EQ(budget["feasible"], false);
    EXPECT_GE(budget["remedies"].size(), 5);
    for (const auto& remedy : budget["remedies"]) {
        std::string command = failing + " --strict";
        for (const std::string setting : remedy["set"]) command += " --set '" + setting + "'";
        EXPECT_EQ(json_of(command)["feasible"], true) << command;
    }
}

}  // namespace
}  // namespace rasterlab
