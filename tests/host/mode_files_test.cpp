#include "host/commands.hpp"
#include "modes/mode_file.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

class ModeFiles : public CommandTest {
public:
    static VideoTiming svga() { return parse_mode("dmt:0x09").value(); }
    [[nodiscard]] std::string modeline_of(const std::string& mode) const {
        return json_of("budget --mode '" + mode + "'")["video"]["modeline"];
    }
};

TEST_F(ModeFiles, EachFormatGivesTheSameNumbers) {
    for (const auto& entry : std::filesystem::directory_iterator(sample("modes"))) {
        const ModeList list = parse_mode_file(file_contents(entry.path()), "f");
        EXPECT_EQ(to_modeline(list.modes.front().timing), to_modeline(svga())) << entry.path();
    }
}

TEST_F(ModeFiles, PastedTextIsReadByItsNumbers) {
    for (const char* text :
         {"$ gtf 800 600 60\n\n  # 800x600 @ 60.00 Hz\n"
          "  Modeline \"800x600_60.00\"  40.00  800 840 968 1056  600 601 605 628  +HSync +Vsync\n",
          "# xrandr --newmode “1024x768_75” 40 800 840 968 1056 600 601 605 628 +VSYNC +hsync",
          "\x1B[01;31m\x1B[KModeline\x1B[m\x1B[K x 40 800 840 968 1056 600 601 605 628 +hsync "
          "+vsync",
          "#Modeline \"old\" 1 2 3 4 5 6 7 8 9\nmodeline x 40 800 840 968 1056 600 601 605 628 "
          "+hsync +vsync # new"}) {
        const ModeList list = parse_mode_file(text, "f");
        ASSERT_EQ(list.modes.size(), 1) << text;
        EXPECT_EQ(to_modeline(list.modes[0].timing), to_modeline(svga())) << text;
    }
}

TEST_F(ModeFiles, TheOutputOfCvtIsAMode) {
    EXPECT_EQ(output_of("cvt -r 1920 1200 | rasterlab budget --mode - | grep Modeline"),
              modeline_of("cvt-rb:1920x1200@60") + '\n');
}

TEST_F(ModeFiles, SeveralModesAreListedAndPickedByNameRateOrNumber) {
    write("modes",
          "Modeline \"small\" 25.175 640 656 752 800 480 490 492 525\n"
          "Modeline \"large\" 40 800 840 968 1056 600 601 605 628 +hsync +vsync");
    EXPECT_THAT(refusal_of("rasterlab budget --mode ./modes"),
                AllOf(HasSubstr("small"), HasSubstr("large"), HasSubstr("#NAME")));
    for (const char* pick : {"./modes#large", "modes#800x600@60", "modes#2"})
        EXPECT_EQ(modeline_of(pick), to_modeline(svga())) << pick;
}

VideoTiming only_mode(const std::string& text) {
    const ModeList list = parse_mode_file(text, "f");
    EXPECT_EQ(list.modes.size(), 1) << text;
    return list.modes.front().timing;
}

std::string warnings_of(const std::string& text) {
    std::string all;
    for (const Diagnostic& warning : parse_mode_file(text, "f").warnings)
        all += to_string(warning) + '\n';
    return all;
}

TEST_F(ModeFiles, TheSamplesNeedNoWarning) {
    for (const auto& entry : std::filesystem::directory_iterator(sample("modes")))
        EXPECT_EQ(warnings_of(file_contents(entry.path())), "") << entry.path();
}

TEST_F(ModeFiles, EachSpellingGivesTheStandardsTiming) {
    for (const auto& [text, name] : std::initializer_list<std::pair<const char*, const char*>>{
             {"Modeline \"a\": 50 74250 1920 2448 2492 2640 1080 1084 1094 1125 0x40 0x15",
              "vic:20"},
             {"\tmode: \"a\": 60 65000 1024 1048 1184 1344 768 771 777 806 0x48 0xa", "dmt:0x10"},
             {"monitor=HDMI-A-1,modeline 65 1024 1048 1184 1344 768 771 777 806 -hsync "
              "-vsync,auto,1.5",
              "dmt:0x10"},
             {"#3 a 59.94 720 739 801 858 480 488 494 525 13500 flags: nhsync, interlace; type:",
              "ntsc"},
             {"dpi_timings=1024 1 24 136 160 768 1 3 6 29 0 0 0 60 0 65000000 1", "dmt:0x10"},
             {"hdmi_group=1\nhdmi_mode=19", "vic:19"},
             {"hdmi_cvt=1280 800 60 5 0 0 1", "dmt:0x1b"},
             {"video_mode=1280,440,40,220,720,5,5,20,74250,+hsync,+vsync", "vic:19"},
             {"Pixel freq.\t65.0 MHz\nVisible area\t1024\t15.75\nFront porch\t24\t0.37\nSync "
              "pulse\t136\t2.09\n"
              "Back porch\t160\t2.46\nVisible area\t768\t15.88\nFront porch\t3\t0.06\nSync "
              "pulse\t6\t0.12\nBack porch\t29\t0.6",
              "dmt:0x10"},
             {",Horizontal,Vertical\nPixel clock (kHz),65000\nActive,1024,768\nFront "
              "porch,24,3\nSync,136,6\nBack porch,160,29",
              "dmt:0x10"},
             {"mode \"a\" geometry 720 576 720 576 8 timings 74074 69 12 39 4 63 6 laced true "
              "endmode",
              "13.5000135000135 720 732 795 864 576 580 586 625 interlace"}}) {
        EXPECT_EQ(to_modeline(only_mode(text)), to_modeline(parse_mode(name).value())) << text;
    }
}

TEST_F(ModeFiles, VscanRepeatsEachRow) {
    for (const char* text : {"Modeline \"v\" 40 800 840 968 1056 200 201 202 210 VScan 3",
                             "Mode \"v\" DotClock 40 HTimings 800 840 968 1056\nVTimings 200 201 "
                             "202 210 VScan 3 EndMode"})
        EXPECT_NEAR(only_mode(text).field_hz(), 40e6 / 1056 / 630, 1e-9) << text;
}

TEST_F(ModeFiles, ANegativeMarginOfFbsetKeepsTheRates) {
    const std::string text =
        "mode \"n\" geometry 800 600 800 600 8 timings 25000 4294967280 40 23 1 232 4 endmode";
    EXPECT_NEAR(only_mode(text).line_hz(), 40e6 / (800 - 16 + 40 + 232), 1e-9);
    EXPECT_THAT(warnings_of(text), HasSubstr("negative margin"));
}

TEST_F(ModeFiles, ATotalTellsWhetherTheBackPorchIncludesTheSync) {
    const std::string table =
        "Dot clock 9 MHz\nH active 480\nH front porch 2\nH sync 41\nH back porch 43\n"
        "V active 272\nV front porch 2\nV sync 10\nV back porch 2\nH total ";
    EXPECT_EQ(only_mode(table + "525").horizontal.back, 2);
    EXPECT_THAT(warnings_of(table + "525"), HasSubstr("includes the sync"));
    EXPECT_THAT(error_of([&] { only_mode(table + "530"); }), HasSubstr("add up to 566"));
}

TEST_F(ModeFiles, ABadEntryIsNamedAndCostsNoOther) {
    const std::string good =
        "Modeline \"good\" 40 800 840 968 1056 600 601 605 628 +hsync +vsync\n";
    for (const auto& [bad, named] : std::initializer_list<std::pair<const char*, const char*>>{
             {"Modeline \"short\" 40 800 840 968 900 600 601 605 628",
              "\"short\" is left out: a porch"},
             {"Modeline \"none\"", "\"none\" is left out: it has no numbers"},
             {"mode \"open\" geometry 8 8 8 8 8", "'endmode' is missing"},
             {"mode \"t\" geometry 8 8 8 8 8 timings 900000 1 1 1 1 1 1 laced ture endmode",
              "'ture'"},
             {"800x600 (0x4a) 40MHz +HSync", "the line 'h:' is missing"},
             {"hdmi_timings=800 0 40 128", "expected 16 numbers"},
             {"video_mode=8", "video_mode is left out"},
             {"panel { hactive = <800>; };", "'clock-frequency' is missing"}}) {
        EXPECT_EQ(only_mode(good + bad), svga());
        EXPECT_THAT(warnings_of(good + bad), AllOf(StartsWith("f:2:1: warning"), HasSubstr(named)));
        EXPECT_THAT(error_of([&] { only_mode(bad); }), StartsWith("f:1:1: error"));
    }
}

TEST_F(ModeFiles, WarningsAndModesAreLimited) {
    std::string bad = "Modeline x 40 800 840 968 1056 600 601 605 628\n";
    for (int i = 0; i < 500; ++i) bad += "Modeline x\n";
    EXPECT_EQ(parse_mode_file(bad, "f").warnings.size(), 101);
    std::string many;
    for (int i = 0; i <= 10'000; ++i) many += fmt::format("Modeline m{} 1 8 8 8 9 8 8 8 9\n", i);
    EXPECT_THAT(error_of([&] { parse_mode_file(many, "f"); }), HasSubstr("at most 10000 modes"));
}

TEST_F(ModeFiles, ReportsSayWhereATimingCameFrom) {
    const ShellResult budget = run("rasterlab budget --mode 640x350@70");
    EXPECT_THAT(budget.out, HasSubstr("from the CVT formula"));
    EXPECT_THAT(budget.err, AllOf(HasSubstr("warning"), HasSubstr("'vga:640x350@70'")));
    EXPECT_THAT(output_of("rasterlab run --headless --frames 1 --mode vic:23"),
                AllOf(HasSubstr("VIC 23"), HasSubstr("each pixel twice")));
    const auto rows =
        json_of("sweep --vary video.mode=576p,gtf:800x600@70 --vary video.aspect=0,16:9");
    EXPECT_EQ(rows[0]["budget"]["video"]["source"], "cta");
    EXPECT_EQ(rows[3]["budget"]["video"]["source"], "gtf");
    EXPECT_DOUBLE_EQ(rows[3]["budget"]["video"]["aspect"], 16.0 / 9);
}

}  // namespace
}  // namespace rasterlab
