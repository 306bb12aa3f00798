#include "host/measurements.hpp"
#include "support/random_cases.hpp"
#include "support/video_dump.hpp"

namespace rasterlab {
namespace {

void expect_read_back(const VideoDump& dump, const std::vector<std::string>& settings = {}) {
    const Measurement measurement = measured(dump.text(), settings);
    EXPECT_EQ(printed(measurement.warnings), "");
    EXPECT_EQ(video_in(measurement).frames, dump.frames);
    const MeasuredFrame frame = frame_in(measurement);
    const auto counts = [](const Axis& axis) {
        return std::tuple{axis.active, axis.front, axis.sync, axis.back, axis.sync_positive};
    };
    ASSERT_EQ(counts(frame.timing.horizontal), counts(dump.across));
    ASSERT_EQ(counts(frame.timing.vertical), counts(dump.down));
    EXPECT_NEAR(
        frame.timing.pixel_clock.hz() * static_cast<double>(dump.clock_ps * dump.clocks_per_pixel),
        1e12, 1e6);
    Grid<Rgb> expected(dump.across.active, dump.down.active);
    for (int y = 0; y < expected.height(); ++y) {
        for (int x = 0; x < expected.width(); ++x)
            expected[{x, y}] = dump.color({x, y}, dump.frames - 1);
    }
    EXPECT_TRUE(frame.picture == expected);
}

TEST(MeasuredVideo, IsThatOfRandomDesignsWithAnyPins) {
    for (int seed = 0; seed < case_count(150) && !HasFailure(); ++seed) {
        SCOPED_TRACE(seed);
        Dice dice(seed);
        const int rows = dice.between(12, 24);
        const auto axis = [&](int active) {
            return Axis{active, dice.between(0, 6), dice.between(1, 5), dice.between(0, 6),
                        dice.one_in(2)};
        };
        VideoDump dump;
        dump.across = axis(rows + dice.between(3, 9));
        dump.down = axis(rows);
        dump.down.front = 1 + dump.down.front / 2;
        dump.down.back /= 2;
        dump.frames = dice.between(1, 3);
        dump.clocks_per_pixel = dice.pick({1, 1, 2, 3, 4});
        dump.clock_ps = dice.between(5'000, 40'000);
        dump.has_clock = !dice.one_in(3);
        dump.enable = dice.pick({"de", "blank", "blank_n", ""});
        expect_read_back(dump);
    }
}

TEST(MeasuredVideo, TakesWhatAPlainPictureHidesFromTheStandardOrTheUser) {
    VideoDump vga{{640, 16, 96, 48}, {480, 10, 2, 33}, 1};
    vga.color = [](Point at, int) {
        return at.x >= 320 && at.x < 480 && at.y == 7 ? 0xFFFFFFU : 0U;
    };
    vga.has_clock = false;
    vga.enable = "";
    expect_read_back(vga);

    // It has the lines of a standard mode, but no count of pixels that fits one.
    VideoDump console{{320, 16, 32, 32}, {240, 4, 3, 15}, 1};
    console.color = [](Point at, int) { return at.x / 16 % 2 == 0 ? 0xFFU : 0U; };
    console.has_clock = false;
    expect_read_back(console);

    VideoDump plain{{16, 4, 8, 4}, {40, 2, 3, 4}};
    plain.color = [](Point, int) { return 0x0000FFU; };
    plain.clocks_per_pixel = 3;
    expect_read_back(plain, {"video.mode=timing:1 16 4 8 4 40 2 3 4"});
}

using MeasureCommand = CommandTest;

TEST_F(MeasureCommand, NamesEachDifferenceFromTheNearestStandard) {
    VideoDump dump{{640, 16, 96, 49}, {480, 10, 2, 34, true}, 1};
    dump.color = [](Point at, int) { return at.x == 5 ? 0xFFU : 0U; };
    dump.clock_ps = 39'722;
    dump.has_clock = false;
    write("d.vcd", dump.text());
    EXPECT_THAT(
        output_of("rasterlab measure d.vcd | tr -s ' '"),
        AllOf(HasSubstr("640x480@59.94, VESA DMT 0x04. Its totals are 801x526 instead of 800x525"),
              HasSubstr("back porch 49 48 DIFFERS: 1 pixel too many"),
              HasSubstr("back porch 34 33 DIFFERS: 1 line too many"),
              HasSubstr("positive negative DIFFERS")));
}

TEST_F(MeasureCommand, ComparesAFrameAndShowsTheDifferences) {
    write("d.vcd", VideoDump{}.text());
    output_of("rasterlab measure d.vcd --frame 0 --png first.png");
    output_of("gzip <d.vcd | rasterlab measure - --frame 0 --expect first.png");
    EXPECT_FALSE(has("first.diff.png"));
    const ShellResult other = run("rasterlab measure d.vcd --expect first.png");
    EXPECT_EQ(other.status, 1);
    EXPECT_THAT(other.err,
                HasSubstr("in 768 pixels; the first, at 0, 0, is 0x01001F and should be 0x01000F"));
    EXPECT_THAT(png_colors(read("first.diff.png")), testing::Each(0xFF2020));
    EXPECT_THAT(refusal_of("rasterlab measure d.vcd --frame 2"),
                HasSubstr("it has 2 whole frames"));
    EXPECT_THAT(refusal_of("rasterlab measure d.vcd --png d.vcd"), HasSubstr("one of the inputs"));
}

TEST_F(MeasureCommand, NeverTakesAnUnknownPixelForAnExpectedOne) {
    VideoDump dump;
    dump.color = [](Point at, int) { return at == Point{3, 2} ? 0x1000000U : 0x808080U; };
    write("d.vcd", dump.text());
    EXPECT_THAT(run("rasterlab measure d.vcd --png f.png").err,
                HasSubstr("1 shown pixel with x or z, first at 3, 2"));
    EXPECT_EQ(png_colors(read("f.png"))[2 * 32 + 3], 0xFF00FF);
    EXPECT_EQ(run("rasterlab measure d.vcd --expect f.png").status, 1);
}

TEST_F(MeasureCommand, GivesTheWholeFramesOfADumpThatIsCutShort) {
    VideoDump dump;
    dump.frames = 3;
    write("d.vcd", dump.text());
    for (const char* cut : {"head -c $(($(wc -c <d.vcd) * 7 / 8)) d.vcd",
                            "head -n $(($(wc -l <d.vcd) * 7 / 8)) d.vcd",
                            "gzip <d.vcd >z; head -c $(($(wc -c <z) * 7 / 8)) z"}) {
        const ShellResult result = run(fmt::format("{{ {}; }} | rasterlab measure - --json", cut));
        EXPECT_EQ(nlohmann::json::parse(result.out)["video"]["frames"], 2) << cut;
        EXPECT_THAT(result.err,
                    testing::ContainsRegex("warning: the dump (is cut short|ends within a frame)"));
    }
}

TEST_F(MeasureCommand, ReadsFstAndADumpOfGhdl) {
    write("d.vhd", R"(library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all;
entity bench is end;
architecture sim of bench is
    signal clk : std_logic := '0';
    signal lcd_hs, lcd_vs, lcd_de : std_logic;
    signal lcd_r : unsigned(4 downto 0);
    signal x, y : natural := 0;
begin
    clk <= not clk after 20 ns;
    process (clk) begin
        if rising_edge(clk) then
            x <= (x + 1) mod 41;
            if x = 40 then y <= (y + 1) mod 30; end if;
            lcd_hs <= '0' when x >= 34 and x < 37 else '1';
            lcd_vs <= '1' when y = 26 else '0';
            lcd_de <= '1' when x < 32 and y < 24 else '0';
            lcd_r <= to_unsigned(x mod 32, 5);
        end if;
    end process;
end;)");
    output_of("ghdl -c --std=08 d.vhd -r bench --stop-time=160us --vcd=d.vcd --fst=d.fst");
    for (const char* file : {"d.vcd", "d.fst"}) {
        const auto video = json_of(fmt::format("measure {} --png f.png", file))["video"];
        EXPECT_THAT(video["modeline"],
                    testing::EndsWith(" 25 32 34 37 41 24 26 27 30 -hsync +vsync"));
        EXPECT_EQ(png_colors(read("f.png"))[31], 0xFF0000);
    }
    EXPECT_THAT(refusal_of("head -c 400 d.fst >cut.fst; rasterlab measure cut.fst"),
                HasSubstr("fst2vcd cannot read it"));
}

TEST_F(MeasureCommand, ReadsBackTheVideoOfARun) {
    int compared = 0;
    for (int seed = 0; compared < case_count(16) && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] =
            dice.one_in(2) ? tiny_machine(dice) : tiny_burst_machine(dice);
        const VideoTiming& timing = config.timing;
        // Pins cannot show a vsync within an interlaced picture, a sync that has no length, nor
        // interlace without its half line.
        if (timing.horizontal.sync == 0 || timing.vertical.sync == 0 ||
            (timing.interlaced && (timing.vertical.total() % 2 == 0 || timing.vertical.front < 2)))
            continue;
        SCOPED_TRACE(settings);
        write("p.dl", random_program(dice, config));
        const int frames = dice.pick({1, 4});
        const auto ran = json_of(fmt::format(
            "run p.dl --headless --frames {} --png run.png --vcd d.vcd --vcd-to {}ps {}", frames,
            frames * timing.pixel_clock.edge(timing.ticks_per_frame()).count(), settings))["video"];
        const auto read_back = json_of("measure d.vcd --png measured.png")["video"];
        ++compared;
        for (const char* key : {"width", "h_front", "h_sync", "h_back", "hsync_positive",
                                "vsync_positive", "interlaced", "pixel_clock_hz", "field_hz"})
            EXPECT_EQ(read_back[key], ran[key]) << key;
        EXPECT_EQ(read_back["height"], timing.height() * timing.scans_per_row());
        if (timing.scans_per_row() > 1) continue;
        EXPECT_EQ(read_back["modeline"], ran["modeline"]);
        EXPECT_TRUE(read("measured.png") == read("run.png"));
    }
}

}  // namespace
}  // namespace rasterlab
