#include <fmt/format.h>
#include <gmock/gmock.h>

#include <map>

#include "support/diagnostic.hpp"
#include "support/random_cases.hpp"
#include "support/shell.hpp"
#include "support/text.hpp"
#include "video/beam.hpp"
#include "video/mode_name.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

using testing::HasSubstr;
using testing::ThrowsMessage;

VideoTiming mode(std::string_view name) {
    return parse_mode(name).value();
}

/// From edid-decode's long form, which counts a field and lists borders apart from porches.
VideoTiming timing_from_listing(std::string_view listing) {
    const auto words = split_words(listing);
    const auto after = [&](std::string_view name) {
        const auto found = std::ranges::find(words, name);
        return found == words.end() ? "0" : found[1];
    };
    const auto number = [](std::string_view text) {
        return static_cast<int>(parse_integer(text).value());
    };
    const auto axis = [&](const std::string& letter, int active) {
        const int border = number(after(letter + "border"));
        return Axis{active, number(after(letter + "front")) + border,
                    number(after(letter + "sync")), number(after(letter + "back")) + border,
                    after(letter + "pol") == "P"};
    };
    std::string_view size = std::ranges::find(words, "Hz")[-2];
    const bool interlaced = size.ends_with('i');
    if (interlaced) size.remove_suffix(1);
    const int height = number(split(size, 'x')[1]);
    const Axis down = interlaced
                          ? interlaced_frame(axis("V", height / 2),
                                             listing.find("Both Fields") == std::string_view::npos)
                          : axis("V", height);
    return {Frequency::from_mhz(parse_real(std::ranges::find(words, "MHz")[-1]).value()),
            axis("H", number(split(size, 'x')[0])), down, interlaced};
}

/// `options` maps our name of each mode to edid-decode's arguments for it.
void expect_as_edid_decode(const std::map<std::string, std::string>& options) {
    std::string script;
    for (const auto& [name, arguments] : options)
        script += fmt::format("edid-decode {}; echo '|'\n", arguments);
    const ShellResult result = Scratch().run(script);
    ASSERT_EQ(result.err, "");
    const auto listings = split(result.out, '|');
    auto listing = listings.begin();
    for (const auto& [name, arguments] : options)
        EXPECT_EQ(to_modeline(mode(name)), to_modeline(timing_from_listing(*listing++))) << name;
}

TEST(Modes, AllDmtAndVicTimingsEqualEdidDecodes) {
    std::map<std::string, std::string> options;
    const std::string lists = Scratch().run("edid-decode --list-dmts; edid-decode --list-vics").out;
    for (const std::string_view line : split(trim(lists), '\n')) {
        const auto words = split_words(line.substr(0, line.find(':')));
        options[fmt::format("{}:{}", lowercase(words[0]), words[1])] =
            fmt::format("--{} {}", lowercase(words[0]), words[1]);
    }
    EXPECT_EQ(options.size() + 2 + vga_modes().size(), named_modes().size());  // with ntsc and pal
    expect_as_edid_decode(options);
}

TEST(Modes, FormulasEqualEdidDecodes) {
    std::map<std::string, std::string> options;
    Dice dice(1);
    for (int i = 0; i < case_count(60); ++i) {
        const int height = 24 * dice.between(10, 90);
        const int width = dice.one_in(2) ? 8 * dice.between(40, 480)
                                         : height * dice.pick({32, 30, 40}) / 24 / 8 * 8;
        const int rate = dice.between(50, 144);
        const bool interlaced = dice.one_in(4);
        const std::string ours =
            fmt::format("{}x{}{}@{}", width, height, interlaced ? "i" : "", rate);
        const std::string theirs =
            fmt::format("w={},h={},fps={}{}", width, height, rate, interlaced ? ",interlaced" : "");
        options["cvt:" + ours] = "--cvt " + theirs;
        options["cvt-rb:" + ours] = "--cvt " + theirs + ",rb=1";
        options["cvt-rb2:" + ours] = "--cvt " + theirs + ",rb=2";
        // At low line rates GTF gives negative porches, which we refuse.
        if (height * rate > (interlaced ? 60000 : 30000))
            options["gtf:" + ours] = "--gtf " + theirs;
    }
    expect_as_edid_decode(options);
}

TEST(Modes, APlainNameIsTheStandardTimingOrElseCvt) {
    EXPECT_EQ(mode("640x480@60"), mode("dmt:0x04"));
    EXPECT_EQ(mode("1280x1024@60"), mode("dmt:0x23"));
    EXPECT_EQ(mode("1920x1080i@60"), mode("vic:5"));
    EXPECT_EQ(mode("1024x768i@87"), mode("dmt:0x0f"));
    EXPECT_EQ(mode("1000x700@66"), mode("cvt:1000x700@66"));
}

TEST(Modes, TelevisionHasItsPublishedPorches) {
    EXPECT_EQ(mode("ntsc"), mode("13.5 720 739 801 858 480 488 494 525 interlace"));
    EXPECT_EQ(mode("pal"), mode("13.5 720 732 795 864 576 580 586 625 interlace"));
}

TEST(Modes, EveryNamedModeSurvivesAModeline) {
    for (const NamedTiming& named : named_modes())
        EXPECT_EQ(mode(to_modeline(named.timing)), named.timing) << named.name;
}

TEST(Modes, DoublescanShowsEachRowTwice) {
    const Beam beam(
        mode("Modeline \"320x240\" 12.5875 320 328 376 400 240 245 246 262 DoubleScan"));
    EXPECT_EQ(beam.scans(), 480);
    EXPECT_EQ(beam.row_of(7), 3);
    EXPECT_NEAR(beam.timing().field_hz(), 12587500.0 / 400 / 524, 1e-9);
}

TEST(Modes, BadOnesNameTheCause) {
    EXPECT_THAT([] { mode("640x480@59,94"); },
                ThrowsMessage<InputError>(HasSubstr("decimal comma")));
    EXPECT_THAT([] { mode("raw:20000x10@60"); }, ThrowsMessage<InputError>(HasSubstr("16384")));
    EXPECT_THAT([] { mode("25.175 640 656 752 800 480 490 492"); },
                ThrowsMessage<InputError>(HasSubstr("this has 8")));
    EXPECT_THAT([] { mode("25.175 640 630 752 800 480 490 492 525"); },
                ThrowsMessage<InputError>(HasSubstr("negative")));
    EXPECT_THAT([] { mode("vic:255"); }, ThrowsMessage<InputError>(HasSubstr("no VIC 255")));
}

TEST(Beam, InterlacedVerticalSyncsAreHalfAFrameApart) {
    const Beam beam(mode("ntsc"));
    std::vector<std::int64_t> starts;
    for (std::int64_t tick = 1; tick < beam.timing().ticks_per_frame(); ++tick) {
        if (beam.signals_at(tick).vsync && !beam.signals_at(tick - 1).vsync) starts.push_back(tick);
    }
    ASSERT_EQ(starts.size(), 2U);
    EXPECT_EQ(starts[1] - starts[0], 858 * 525 / 2);
}

TEST(Frequency, EdgesDoNotDrift) {
    EXPECT_EQ(Frequency::from_mhz(108).edge(108'000'000), std::chrono::seconds{1});
    EXPECT_EQ(Frequency::from_mhz(108).edges_before(std::chrono::seconds{1}), 108'000'000);
}

}  // namespace
}  // namespace rasterlab
