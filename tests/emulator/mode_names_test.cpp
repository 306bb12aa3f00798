// What people call modes, and the keys that change them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "description/description.hpp"
#include "support/shell.hpp"
#include "support/text.hpp"
#include "video/beam.hpp"
#include "video/mode_advice.hpp"
#include "video/mode_name.hpp"
#include "video/mode_origin.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

using NamePairs = std::initializer_list<std::pair<const char*, const char*>>;

VideoTiming timing_named(std::string_view name) {
    return parse_mode(name).value();
}

TEST(ModeNames, EverydayNamesAreTheStandardsModes) {
    for (const auto& [name, meant] :
         NamePairs{{"1080p50", "vic:31"},
                   {"720P", "vic:4"},
                   {"576p", "vic:17"},
                   {"480i", "ntsc"},
                   {"576i", "pal"},
                   {"1080i", "vic:5"},
                   {"1080i25", "vic:20"},
                   {"2160p30", "vic:95"},
                   {"1280x720p50", "vic:19"},
                   {"1024x768_75.00", "dmt:0x12"},
                   {"800x600-72", "dmt:0x0a"},
                   {"timing:65 1024 24 136 160 768 3 6 29", "dmt:0x10"},
                   {"timing:74.25 1920 88 44 148 1080 4 10 31 +hsync +vsync interlace", "vic:5"}})
        EXPECT_EQ(timing_named(name), timing_named(meant)) << name;
    EXPECT_NEAR(timing_named("720p59.94").pixel_clock.mhz(), 74.25 / 1.001, 1e-9);
    EXPECT_FALSE(parse_mode("720p.conf"));
}

TEST(ModeNames, TheVgaHas449LinesAt31469Hz) {
    for (const char* name :
         {"vga:720x400@70", "vga:640x400@70", "vga:640x350@70", "vga:320x200@70"}) {
        EXPECT_EQ(timing_named(name).lines_per_frame(), 449) << name;
        EXPECT_NEAR(timing_named(name).line_hz(), 31469, 1) << name;
    }
    // The adapter does not know that its rows are doubled.
    const Beam doubled(timing_named("vga:640x200"));
    const Beam plain(timing_named("vga:640x400"));
    for (std::int64_t tick = 0; tick < plain.timing().ticks_per_frame(); tick += 7) {
        ASSERT_EQ(doubled.signals_at(tick).vsync, plain.signals_at(tick).vsync) << tick;
        ASSERT_EQ(doubled.signals_at(tick).blank, plain.signals_at(tick).blank) << tick;
    }
}

TEST(ModeNames, EachKnowsItsSource) {
    for (const auto& [name, source] : NamePairs{{"800x600@60", "dmt"},
                                                {"720x576@50", "cta"},
                                                {"vga:640x350", "vga"},
                                                {"320x240@60", "cvt"},
                                                {"gtf:800x600@60", "gtf"},
                                                {"raw:8x8@60", "raw"},
                                                {"1 8 8 8 9 8 8 8 9", "given"}})
        EXPECT_EQ(source_name(timing_named(name).origin.source), source) << name;
}

TEST(ModeNames, AdviceNamesWhatWasProbablyWanted) {
    const auto advice = [](const char* name) { return mode_advice(name, timing_named(name)); };
    for (const auto& [name, wanted] :
         NamePairs{{"320x240@60", "'vga:320x240@60'"},
                   {"720x400@70", "'vga:720x400@70'"},
                   {"720x576i@25", "'720x576i@50'"},
                   {"1280x1024@59", "'dmt:0x23'"},
                   {"352x288@50", "'288p'"},
                   {"25175 640 656 752 800 480 490 492 525", "seems to be in kHz"}})
        EXPECT_THAT(advice(name), testing::HasSubstr(wanted));
    for (const char* name :
         {"640x480@60", "1080p", "cvt:320x240@60", "1000x700@66", "raw:640x480@60000"})
        EXPECT_EQ(advice(name), "") << name;
}

TEST(ModeShapes, VicsHaveTheAspectThatEdidDecodeLists) {
    const std::string list = Scratch().run("edid-decode --list-vics").out;
    for (const std::string_view line : split(trim(list), '\n')) {
        const auto words = split_words(line);
        const auto sides = split(words.at(5), ':');
        EXPECT_DOUBLE_EQ(
            timing_named(fmt::format("vic:{}", split(words[1], ':')[0])).aspect_ratio(),
            parse_real(sides[0]).value() / parse_real(sides[1]).value())
            << line;
    }
    EXPECT_EQ(pixel_repeat(timing_named("vic:21")), 2);
    EXPECT_EQ(pixel_repeat(timing_named("vic:17")), 1);
}

TEST(ModeShapes, DoubleScanningKeepsThePicturesShape) {
    for (const auto& [width, height, aspect] : {std::tuple{400, 300, 4.0 / 3},
                                                {800, 300, 4.0 / 3},
                                                {640, 360, 16.0 / 9},
                                                {320, 200, 4.0 / 3}}) {
        EXPECT_DOUBLE_EQ(
            timing_named(fmt::format("timing:20 {} 8 8 8 {} 1 1 1 doublescan", width, height))
                .aspect_ratio(),
            aspect);
    }
}

TEST(ModeKeys, ChangeAnyMode) {
    EXPECT_DOUBLE_EQ(machine_with({"video.pixel_clock_mhz=25"}).timing.field_hz(),
                     25e6 / 800 / 525);
    EXPECT_DOUBLE_EQ(machine_with({"video.aspect=16:10"}).timing.aspect_ratio(), 1.6);
    const VideoTiming laced = machine_with({"video.mode=vic:16", "video.interlace=true"}).timing;
    EXPECT_EQ(laced.pixel_clock, timing_named("vic:5").pixel_clock);
    EXPECT_DOUBLE_EQ(laced.field_hz(), 60);
    EXPECT_EQ(machine_with({"video.mode=pal", "video.interlace=false"}).timing.pixel_clock.mhz(),
              27);
    EXPECT_EQ(machine_with({"video.mode=800x600", "video.interlace=true"}).timing.lines_per_frame(),
              629);
}

TEST(ModeKeys, OfClockAndRateTheLaterWinsWithAWarning) {
    Description description;
    description.assign("video.pixel_clock_mhz=30");
    description.assign("video.refresh_hz=50");
    EXPECT_DOUBLE_EQ(description.resolve().timing.field_hz(), 50);
    ASSERT_EQ(description.warnings().size(), 1);
    EXPECT_THAT(description.warnings()[0].message,
                testing::HasSubstr("replaces video.pixel_clock_mhz"));
}

}  // namespace
}  // namespace rasterlab
