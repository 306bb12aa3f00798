#include "files/palette_file.hpp"
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using namespace std::string_literals;

void expect_palette(const std::string& bytes, const std::vector<Rgb>& colors,
                    const std::string& warning = "") {
    const auto palette = parse_palette(bytes, "f");
    EXPECT_EQ(rgb_of(palette.content.colors), colors) << bytes;
    EXPECT_EQ(palette.warnings.empty(), warning.empty()) << printed(palette.warnings);
    EXPECT_THAT(printed(palette.warnings), HasSubstr(warning));
}

TEST(DecimalPalette, AnAlphaColumnIsIgnoredWithAWarning) {
    expect_palette("JASC-PAL\n0100\n1\n1 2 3 255\n", {0x010203});
    expect_palette("JASC-PAL\n0100\n1\n1 2 3 64\n", {0x010203}, "the 64 after this colour");
}

TEST(HexPalette, ASlipIsAnErrorAtItsItem) {
    for (const auto& [text, place] : {std::pair{"#405060 #a1b2c #708090", "f:1:9:"},
                                      {"0x405060, 0xF", "f:1:11:"},
                                      {"405060 7o8090", "f:1:8:"},
                                      {"#405060 #grey12 #708090", "f:1:9:"},
                                      {"405060 0 708090", "f:1:8:"},
                                      {"48C 1F 000", "f:1:5:"},
                                      {"405060\n48C", "f:2:1:"},
                                      {"000 111 @1 222", "f:1:9:"},
                                      {"@10001 000", "f:1:1:"}})
        EXPECT_THAT(error_of([bytes = text] { parse_palette(bytes, "f"); }), StartsWith(place))
            << text;
}

TEST(HexPalette, ANameIsNoColour) {
    expect_palette("#405060 decade\n0x708090,efface\n#a0b0c0 grey 50",
                   {0x405060, 0x708090, 0xA0B0C0});
    expect_palette("405060 ffeedd", {0x405060, 0xFFEEDD});
    expect_palette("405060 decade", {0x405060}, "'decade' is read as a name");
    expect_palette("#405060 slate #708090", {0x405060}, "'#708090' is left out");
}

TEST(HexPalette, ReadsWhatVerilogDoes) {
    expect_palette(file_contents(sample("palettes/four.mem")), {0, 0xFF8800, 0x112233, 0xFFFFFF});
    expect_palette("@1 40_50_60//slate", {0, 0x405060}, "leaves colours 0 to 0 black");
    expect_palette("255 128 100", {0x225555, 0x112288, 0x110000}, "read as hex");
}

TEST(BinaryPalette, EachFormatGivesTheColours) {
    const std::string two = "\xF0\x0A\x41\x01\x80\xFF";
    for (const std::size_t count : {64U, 256U, 512U}) {
        std::vector<Rgb> colors{0xF00A41, 0x0180FF};
        colors.resize(count);
        expect_palette(two + std::string(3 * count - 6, '\0'), colors);
    }
    expect_palette(two + std::string(762, '\0') + "\0\2\xFF\xFF"s, {0xF00A41, 0x0180FF});
    expect_palette(two + std::string(762, '\0') + "\0\1\0\0"s, {0xF00A41}, "transparent");
    expect_palette(two, {0xF00A41, 0x0180FF}, "read as 2 colours");
    expect_palette("\x3F\x2A\x15\0\0\1"s, {0xFFAA55, 4}, "6 bits");
    const std::string riff =
        "RIFF\x1E\0\0\0PAL note\1\0\0\0x\0data\x08\0\0\0\0\3\1\0\xF0\x0A\x41\4"s;
    expect_palette(riff, {0xF00A41});
    EXPECT_THAT(error_of([&] { parse_palette(riff.substr(0, riff.size() - 1), "f"); }),
                HasSubstr("cut short"));
}

TEST(BinaryPalette, TextOfTheSameSizeStaysText) {
    expect_palette("#405060" + std::string(761, '\n'), {0x405060});
    expect_palette("#405060 серовато-синий\n\n", {0x405060});
}

}  // namespace
}  // namespace rasterlab
