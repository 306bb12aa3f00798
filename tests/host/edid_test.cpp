#include <numeric>
#include <set>

#include "host/commands.hpp"
#include "modes/edid.hpp"
#include "modes/mode_file.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {
namespace {

std::string bytes_of(std::initializer_list<int> values) {
    std::string bytes;
    for (const int value : values) bytes += static_cast<char>(value);
    return bytes;
}

std::string sealed(std::string block) {
    block.resize(127);
    return block + static_cast<char>(-std::accumulate(block.begin(), block.end(), 0));
}

/// DMT's 1024x768 at 60 Hz.
const std::string xga_descriptor =
    bytes_of({0x64, 0x19, 0, 0x40, 0x41, 0, 0x26, 0x30, 24, 136, 0x36, 0, 0, 0, 0, 0, 0, 0x18});

struct TestEdid {
    int revision = 3;
    std::string established{};
    std::string standard{};
    std::vector<std::string> descriptors{xga_descriptor};
    std::vector<std::string> extensions{};

    [[nodiscard]] std::string bytes() const {
        std::string base = std::string(edid_magic) + std::string(119, '\0');
        base.replace(18, 2, bytes_of({1, revision}));
        base.replace(35, established.size(), established);
        base.replace(38, 16, standard + std::string(16 - standard.size(), '\1'));
        for (std::size_t i = 0; i < descriptors.size(); ++i)
            base.replace(54 + 18 * i, descriptors[i].size(), descriptors[i]);
        base[126] = static_cast<char>(extensions.size());
        std::string all = sealed(base);
        for (const std::string& extension : extensions) all += sealed(extension);
        return all;
    }
};

std::string cta_with(const std::string& data) {
    return bytes_of({2, 3, 4 + int_size(data), 0}) + data;
}

std::string displayid_with(int version, int tag, int revision, const std::string& payload) {
    return bytes_of(
               {0x70, version, 3 + int_size(payload), 0, 0, tag, revision, int_size(payload)}) +
           payload;
}

class Edids : public CommandTest {
public:
    /// By size, line rate and clock.
    void expect_the_list_of_edid_decode(const TestEdid& edid) const {
        write("edid.bin", edid.bytes());
        std::set<std::string> theirs;
        const std::string decoded = output_of("edid-decode -s edid.bin");
        for (const std::string_view line : split(decoded, '\n')) {
            const auto words = split_words(line);
            const auto hz = std::ranges::find(words, "Hz");
            if (words.end() - hz >= 6 && hz[3] == "kHz" && hz[5] == "MHz")
                theirs.insert(
                    fmt::format("{} {:.3f} Hz {} MHz", hz[-2], parse_real(hz[-1]).value(), hz[4]));
        }
        std::set<std::string> ours;
        for (const auto& [name, timing] : parse_mode_file(edid.bytes(), "f").modes) {
            ours.insert(fmt::format("{}x{}{} {:.3f} Hz {:.6f} MHz", timing.width(), timing.height(),
                                    timing.interlaced ? "i" : "", timing.field_hz(),
                                    timing.pixel_clock.mhz()));
        }
        EXPECT_GT(theirs.size(), 1) << decoded;
        EXPECT_EQ(ours, theirs) << decoded;
    }
    [[nodiscard]] ShellResult listing_of(const std::string& bytes) const {
        write("edid.bin", bytes);
        return run("rasterlab list modes edid.bin");
    }
};

TEST_F(Edids, EstablishedTimingsAreEdidDecodes) {
    for (const int bits : {0x0F, 0x33, 0x55, 0xFF}) {
        expect_the_list_of_edid_decode(
            {.established = bytes_of({bits, bits, bits & 0x80}),
             .descriptors = {xga_descriptor, bytes_of({0, 0, 0, 0xF7, 0, 10, bits, bits, bits, bits,
                                                       bits, bits & 0xF0})}});
    }
}

TEST_F(Edids, StandardTimingsTakeTheFormulaOfTheirVersion) {
    const std::string with_cvt = bytes_of({0, 0, 0, 0xFD, 0, 50, 125, 30, 160, 40, 4, 0x11});
    const std::string second_curve =
        bytes_of({0, 0, 0, 0xFD, 0, 50, 125, 30, 160, 40, 2, 0, 30, 60, 0x2C, 1, 100, 30});
    Dice dice(1);
    for (int i = 0; i < case_count(24); ++i) {
        TestEdid edid{.revision = dice.between(2, 4)};
        for (int code = 0; code < 8; ++code) {
            const int width = dice.pick({800, 1024, 1152, 1280, 1440, 1600, 1920});
            // edid-decode files DMT's 1024x768 at 70 Hz under the code for 72.
            const int rate =
                width == 1024 ? dice.pick({60, 75, 120}) : dice.pick({60, 70, 72, 75, 85, 120});
            edid.standard += bytes_of({width / 8 - 31, dice.between(0, 3) << 6 | (rate - 60)});
        }
        if (dice.one_in(2)) edid.descriptors.push_back(dice.one_in(2) ? with_cvt : second_curve);
        expect_the_list_of_edid_decode(edid);
    }
}

TEST_F(Edids, DescriptorsOfCodesAreEdidDecodes) {
    expect_the_list_of_edid_decode(
        {.revision = 4,
         .descriptors = {
             xga_descriptor, bytes_of({0, 0, 0, 0xF8, 0, 1, 0xC1, 0x18, 0x3F, 0x1B, 0x24, 0x28}),
             bytes_of({0, 0, 0, 0xFA, 0, 0x81, 0x80, 0xA9, 0x54, 1, 1, 1, 1, 1, 1, 1, 1, 10})}});
}

TEST_F(Edids, ExtensionsAreEdidDecodes) {
    const std::string long_timing =
        bytes_of({0x55, 0x5E, 0, 4, 0xFF, 9, 159, 0, 47, 0x80, 31, 0, 0x9F, 5, 40, 0, 2, 0, 4, 0});
    for (const std::string& extension :
         {cta_with(bytes_of({0x43, 0x84, 31, 194})), cta_with(bytes_of({0xE3, 0x0E, 96, 101})),
          cta_with(bytes_of({0x6E, 3, 0x0C, 0, 0x10, 0, 0, 0, 0xA0, 9, 9, 0, 0x40, 2, 4})),
          cta_with(bytes_of({0xF6, 0x22, 2}) + long_timing),
          cta_with(bytes_of({0xE4, 0x23, 1, 0x23, 0x45})),
          cta_with(bytes_of({0xE8, 0x2A, 0, 2, 0xFF, 9, 0x9F, 5, 99})),
          displayid_with(0x12, 0x03, 0, long_timing),
          displayid_with(0x12, 0x04, 0,
                         bytes_of({0x0F, 0x27, 0, 8, 159, 78, 0x5B, 0xFF, 3, 37, 0x23})),
          displayid_with(0x12, 0x05, 0, bytes_of({0x14, 239, 74})),
          displayid_with(0x12, 0x06, 0x40, bytes_of({4, 20})),
          displayid_with(0x12, 0x07, 0, bytes_of({0x18, 0, 0, 0, 4, 0, 0, 0, 0, 0})),
          displayid_with(0x12, 0x08, 0, bytes_of({0x18, 0x80, 0, 0, 0, 0, 0, 0})),
          displayid_with(0x13, 0x11, 0, bytes_of({0, 0, 0xFF, 9, 0x9F, 5, 74})),
          displayid_with(0x13, 0x13, 0,
                         bytes_of({0x9F, 0x86, 1, 0xFF, 0x84, 0xFF, 3, 0x3F, 47, 1, 95, 37, 2, 3})),
          displayid_with(0x20, 0x22, 0, long_timing),
          displayid_with(0x20, 0x24, 0, bytes_of({1, 0x7F, 7, 0xAF, 4, 69})),
          bytes_of({0x10, 1, 0, 1, 1, 0xC1, 0x18, 0x28, 0x81, 0x80})})
        expect_the_list_of_edid_decode({.extensions = {extension}});
}

TEST_F(Edids, EveryKindOfDumpGivesTheSameList) {
    const std::string list = listing_of(TestEdid{.established = bytes_of({0x21}),
                                                 .extensions = {cta_with(bytes_of({0x42, 4, 5}))}}
                                            .bytes())
                                 .out;
    EXPECT_EQ(std::ranges::count(list, '\n'), 5);
    for (
        const char* dump :
        {"od -Ax -tx2", "od -tx1", "od -Ax -tx1z", "od -An -v -tx4", "edid-decode -X",
         "edid-decode -o carray - -", R"(od -An -v -tx1 | sed 's/^/[ 9.25] \t[00] GOOD/')",
         R"(od -An -v -tx1 | tr -d ' \n' | sed 's/.*/| "IODisplayEDID" = <&>/')",
         R"(od -An -v -tx1 -w25 | sed 's/^ //; s/ /,/g; $!s/$/,\\/; 1s/^/"EDID"=hex:/' | iconv -t UTF-16)"}) {
        const ShellResult result = run(fmt::format("<edid.bin {} | rasterlab list modes -", dump));
        EXPECT_EQ(result.out, list) << dump;
        EXPECT_EQ(result.err, "") << dump;
    }
}

TEST_F(Edids, SeveralInAFileAreAllListed) {
    const ShellResult result =
        listing_of(TestEdid().bytes() + TestEdid{.established = bytes_of({4})}.bytes());
    EXPECT_THAT(result.out, AllOf(HasSubstr("1024x768@60"), HasSubstr("640x480@75")));
    EXPECT_THAT(result.err, HasSubstr("several EDIDs"));
}

TEST_F(Edids, DamageIsNamedAndCostsNoGoodMode) {
    std::string long_sync = xga_descriptor;
    long_sync[11] = 0x30;
    const std::string extended = TestEdid{.extensions = {cta_with(bytes_of({0x41, 250}))}}.bytes();
    for (const auto& [bytes, named] : std::initializer_list<std::pair<std::string, const char*>>{
             {TestEdid().bytes().substr(0, 127) + 'x', "block 0 of the EDID has a wrong checksum"},
             {extended.substr(0, 255) + 'x', "block 1 of the EDID has a wrong checksum"},
             {extended.substr(0, 200), "cut short after 1 of its 2 blocks"},
             {extended, "VIC 250 of block 1 of the EDID is left out"},
             {TestEdid{.descriptors = {long_sync, xga_descriptor}}.bytes(),
              "detailed timing 1 (1024x768)"}}) {
        const ShellResult result = listing_of(bytes);
        EXPECT_THAT(result.out, StartsWith("1024x768@60 "));
        EXPECT_THAT(result.err, AllOf(HasSubstr("warning"), HasSubstr(named)));
    }
    EXPECT_THAT(listing_of(extended + std::string(max_edid_bytes, 'x')).err,
                HasSubstr("at most 262144"));
}

TEST_F(Edids, BordersMoveTheSyncs) {
    std::string bordered = xga_descriptor;
    bordered.replace(15, 2, bytes_of({16, 4}));
    const ShellResult result = listing_of(TestEdid{.descriptors = {bordered}}.bytes());
    EXPECT_THAT(result.out, HasSubstr("1024 1064 1200 1344 768 775 781 806"));
    EXPECT_THAT(result.err, HasSubstr("borders"));
}

TEST_F(Edids, RangeLimitsSetTheMonitors) {
    write("plain.bin", TestEdid().bytes());
    write("edid.bin",
          TestEdid{.descriptors = {xga_descriptor, bytes_of({0, 0, 0, 0xFD, 0, 56, 75, 31, 60, 8})}}
              .bytes());
    const auto status_at = [&](const std::string& mode) {
        return run("rasterlab budget --strict --monitor edid.bin --mode " + mode).status;
    };
    EXPECT_EQ(status_at("1024x768@75"), 0);  // 60.02 kHz and 75.03 Hz
    EXPECT_EQ(status_at("640x480@85"), 1);
    EXPECT_EQ(status_at("ntsc"), 1);
    EXPECT_THAT(refusal_of("rasterlab budget --monitor plain.bin"), HasSubstr("range limits"));
}

}  // namespace
}  // namespace rasterlab
