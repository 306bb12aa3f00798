// Timings in source code, in and out.
#include "host/commands.hpp"
#include "modes/mode_file.hpp"
#include "modes/timing_export.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

std::string modelines_in(const std::string& text) {
    std::string lines;
    for (const NamedTiming& mode : parse_mode_file(text, "f").modes) {
        const std::string line = to_modeline(mode.timing);
        lines += mode.timing.origin.lacks_clock
                     ? "?" + line.substr(line.find(' ', line.rfind('"') + 2))
                     : line.substr(line.rfind('"') + 2);
        lines += '\n';
    }
    return lines;
}

TEST(NamedNumbers, GiveOneTimingInEachLanguage) {
    const std::string clocked = "9 480 482 523 525 272 274 284 286 +hsync -vsync\n";
    for (
        const char* text : {
            R"(&ltdc { width = <480>; height = <272>; clock-frequency = <400000>;
                    display-timings { compatible = "zephyr,panel-timing"; clock-frequency = <DT_FREQ_M(9)>;
                        hsync-len = <(40 + 1)>; hfront-porch = <2>; hback-porch = <2>; hsync-active = <1>;
                        vsync-len = <10>; vfront-porch = <2>; vback-porch = <2>; }; };)",
            R"(static const struct drm_display_mode m =
                {
                    .clock = 9000, .hdisplay = 480, .hsync_start = 480 + 2, .hsync_end = 480 + 2
                        + 41, .htotal = 525, /* .htotal = 1, */
                    .vdisplay = 272, .vsync_start = 274, .vsync_end = 284, .vtotal = 286, .width_mm = 95,
                    .flags = DRM_MODE_FLAG_PHSYNC |
                             DRM_MODE_FLAG_NVSYNC
                };)",
            R"(static const struct display_timing t = {
                    .pixelclock = { 5000000, 9000000, 12000000 }, .hactive = { 480, 480, 480 }, .hfront_porch = { 1, 2, 9 },
                    .hback_porch = { 1, 2, 9 }, .hsync_len = { 1, 41, 99 }, .vactive = { 272, 272, 272 },
                    .vfront_porch = { 1, 2, 9 }, .vback_porch = { 1, 2, 9 }, .vsync_len = { 1, 10, 20 },
                    .flags = DISPLAY_FLAGS_HSYNC_HIGH | DISPLAY_FLAGS_VSYNC_LOW, };)",
            R"(#define LCD_PCLK (9 * 1000 * 1000)
                #define LCD_H_RES ((uint16_t)480U)
                esp_lcd_rgb_panel_config_t c = { .data_width = 16, .timings = {
                    .pclk_hz = LCD_PCLK, .h_res = LCD_H_RES, .v_res = 0x110, .hsync_pulse_width = 41, .hsync_back_porch = 2,
                    .hsync_front_porch = 2, .vsync_pulse_width = 10, .vsync_back_porch = 2, .vsync_front_porch = 2,
                    .flags = { .hsync_idle_low = true }, }, };)",
            R"(module lcd #(parameter H_RES = 10'd480, V_RES = 272, parameter [5:0] H_FP = 2, H_SYNC = 6'h29, H_BP = H_FP,
                                 H_POL = 1'b1) (input wire clk, output reg hsync);
                    localparam V_FP = 2, V_SYNC = 10, V_BP = 2, PIXEL_CLOCK = 9_000_000, DATA_WIDTH = 8;
                    localparam H_TOTAL = H_RES + H_FP + H_SYNC + H_BP - 1;
                    always @(posedge clk) if (x == H_TOTAL) hsync <= 0;
                endmodule)",
            R"(entity lcd is generic (
                    h_active : natural := 480; h_front_porch : natural := 2; -- h_sync : natural := 1;
                    h_sync : natural := 41; h_back_porch : natural := 2; h_pol : std_logic := '1';
                    v_active : natural := 272; v_front_porch : natural := 2; v_sync : natural := 10;
                    v_back_porch : natural := 2; pixel_clock_mhz : real := 9.0);)"})
        EXPECT_EQ(modelines_in(text), clocked) << text;
    EXPECT_EQ(modelines_in("h.Init.HSPolarity = LTDC_HSPOLARITY_AH;\nh.Init.HorizontalSync = "
                           "40;\nh.Init.VerticalSync = 9;\n"
                           "h.Init.AccumulatedHBP = 42;\nh.Init.AccumulatedVBP = "
                           "11;\nh.Init.AccumulatedActiveW = 522;\n"
                           "h.Init.AccumulatedActiveH = 283;\nh.Init.TotalWidth = "
                           "524;\nh.Init.TotalHeigh = 285;\nlayer.ImageWidth = 7;"),
              "?" + clocked.substr(1));
}

std::string defines_for(const char* prefix, int width) {
    std::string text =
        fmt::format("#define {}_H_RES {}\n#define {}_V_RES 20\n", prefix, width, prefix);
    for (const char* name : {"HFP", "HSYNC", "HBP", "VFP", "VSYNC", "VBP"})
        text += fmt::format("#define {}_{} 1\n", prefix, name);
    return text;
}

TEST(NamedNumbers, OfOtherPrefixesOrBranchesAreOtherModes) {
    const std::string both =
        "? 30 31 32 33 20 21 22 23 -hsync -vsync\n? 40 41 42 43 20 21 22 23 -hsync -vsync\n";
    EXPECT_EQ(modelines_in(defines_for("SMALL", 30) + defines_for("LARGE", 40)), both);
    EXPECT_EQ(modelines_in("#if A\n" + defines_for("LCD", 30) + "#else\n" + defines_for("LCD", 40) +
                           "#endif\n"),
              both);
}

TEST(NamedNumbers, TakeTheClockAndTheSizeFromAnotherBlock) {
    const std::string porches =
        ".hsync_front_porch = 1, .hsync_pulse_width = 1, .hsync_back_porch = 1, "
        ".vsync_front_porch = 1, .vsync_pulse_width = 1, .vsync_back_porch = 1";
    const std::string wanted = "2 30 31 32 33 20 21 22 23 -hsync -vsync\n";
    EXPECT_EQ(modelines_in(
                  "x = { .dpi_clock_freq_mhz = 2, .video_timing = { .h_size = 30, .v_size = 20, " +
                  porches + " } };"),
              wanted);
    EXPECT_EQ(modelines_in("{ c.panel_width = 30; c.panel_height = 20; } { c.freq_write = 2000000; "
                           "c.hsync_polarity = 1; " +
                           porches + "; }"),
              wanted);
    EXPECT_EQ(parse_mode_file("m[] = {\n{\n.h_res = 30, .v_res = 20, " + porches + " } };", "f")
                  .modes[0]
                  .name,
              "m");
}

TEST(NamedNumbers, ThatCannotBeRightAreRefused) {
    const auto error_with = [](const char* more) {
        return error_of([&] { modelines_in(more + defines_for("LCD", 30).substr(21)); });
    };
    EXPECT_THAT(error_with(""), HasSubstr("'hactive' is missing"));
    EXPECT_THAT(error_with("#define LCD_H_RES W\n"),
                HasSubstr("needs W, which this file does not define"));
    EXPECT_THAT(error_with("#define LCD_H_RES LCD_H_RES\n"), HasSubstr("depends on itself"));
    EXPECT_THAT(error_with("#define LCD_H_RES (A ? 1 : 2)\n#define A 1\n"),
                HasSubstr("is no number"));
    EXPECT_THAT(error_with("#define LCD_H_RES 30\n#define LCD_H_TOTAL 50\n"),
                HasSubstr("add up to 33, but it is 50"));
}

TEST(Export, OfEveryNamedModeReadsBack) {
    std::vector<NamedTiming> modes = named_modes();
    modes.push_back(
        {"repeated", parse_mode("timing:9 48 2 4 2 27 2 1 2 vscan 3").value_or(VideoTiming{})});
    for (const char* language : {"verilog", "vhdl", "c", "devicetree"}) {
        for (NamedTiming mode : modes) {
            const ModeList list = parse_mode_file(export_timing(mode.timing, language), "f");
            mode.timing.pixel_clock = Frequency::from_hz(std::round(mode.timing.pixel_clock.hz()));
            ASSERT_EQ(list.modes.size(), 1);
            ASSERT_EQ(to_modeline(list.modes[0].timing), to_modeline(mode.timing)) << language;
        }
    }
}

using ExportCommand = CommandTest;

TEST_F(ExportCommand, PrintsWhatEachCompilerTakes) {
    write("p.dl", "color 0x1A5\nfill_rect 1, 1, 1, 1");
    write("t.v",
          "module t;\n`include \"t.vh\"\nreg [9:0] m [0:31];\ninitial begin $readmemh(\"p.hex\", "
          "m); $display(\"%0d %h\", H_TOTAL, m[9]); end\nendmodule\n");
    EXPECT_EQ(
        output_of("rasterlab run p.dl --headless --mode raw:8x4@1000 --set framebuffer.planes=10 "
                  "--memh p.hex >/dev/null\n"
                  "rasterlab export verilog --mode 1080i60 >t.vh && iverilog -o t t.v && vvp t"),
        "2200 1a5\n");
    output_of(
        "rasterlab export vhdl --mode 1080i60 >t.vhd && ghdl -s t.vhd\n"
        "{ rasterlab export c; echo 'static_assert(VIDEO_V_TOTAL == 525);'; } | c++ -fsyntax-only "
        "-x c++ -\n"
        "{ echo '/dts-v1/; / {'; rasterlab export devicetree --mode vga:320x200@70; echo '};'; } | "
        "dtc -o t.dtb");
    EXPECT_THAT(refusal_of("rasterlab export verilgo"), HasSubstr("did you mean 'verilog'"));
}

TEST_F(ExportCommand, AModeWithoutAClockNeedsOne) {
    write("p.h", defines_for("LCD", 30));
    EXPECT_THAT(refusal_of("rasterlab budget --mode p.h"),
                HasSubstr("gives no pixel clock; add --set video.pixel_clock_mhz"));
    EXPECT_EQ(json_of("budget --mode p.h --set video.pixel_clock_mhz=2")["video"]["pixel_clock_hz"],
              2e6);
}

TEST_F(ExportCommand, ADeviceTreeGivesItsNativeMode) {
    output_of(
        "{ echo 'native-mode = <&b>;'; rasterlab export devicetree | sed 's/panel-timing/a: one/'; "
        "rasterlab export devicetree --mode 800x600@60 | sed 's/panel-timing/b: two/'; } >t.dts");
    EXPECT_EQ(json_of("budget --mode t.dts")["video"]["width"], 800);
    EXPECT_EQ(json_of("budget --mode 't.dts#1'")["video"]["width"], 640);
}

}  // namespace
}  // namespace rasterlab
