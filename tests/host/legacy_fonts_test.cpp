#include <set>

#include "files/input.hpp"
#include "fonts/font_file.hpp"
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using namespace std::string_literals;
using testing::Contains;
using testing::Key;

Loaded<Font> one_glyph_bdf(const char* registry, const char* encoding, int code,
                           const char* rows = "E0\nA0") {
    return parse_font(
        fmt::format("STARTFONT 2.1\nFONT f\nSIZE 2 75 75\nFONTBOUNDINGBOX 3 2 0 0\n"
                    "STARTPROPERTIES 4\nFONT_ASCENT 2\nFONT_DESCENT 0\nCHARSET_REGISTRY \"{}\"\n"
                    "CHARSET_ENCODING \"{}\"\nENDPROPERTIES\nCHARS 1\nSTARTCHAR c\nENCODING {}\n"
                    "SWIDTH 500 0\nDWIDTH 4 0\nBBX 3 2 0 0\nBITMAP\n{}\nENDCHAR\nENDFONT\n",
                    registry, encoding, code, rows),
        0, "f");
}

// The codes are from the sets' published charts.
TEST(LegacyFont, CodesBecomeTheirCharacters) {
    for (const auto& [registry, encoding, code, character] : {std::tuple{"IBM", "437", 0xE1, U'ß'},
                                                              {"ibm", "cp437", 3, U'♥'},
                                                              {"IBM", "CP866", 0x9F, U'Я'},
                                                              {"cp850", "0", 0x9B, U'ø'},
                                                              {"Microsoft", "CP1253", 0xD9, U'Ω'},
                                                              {"microsoft", "cp1255", 0xE0, U'א'},
                                                              {"KOI8", "U", 0xA4, U'є'},
                                                              {"ISO8859", "2", 0xA3, U'Ł'},
                                                              {"Apple", "Roman", 0x80, U'Ä'},
                                                              {"TIS620.2533", "0", 0xA1, U'ก'},
                                                              {"JISX0201.1976", "0", 0xB1, U'ｱ'},
                                                              {"JISX0208.1983", "0", 0x3021, U'亜'},
                                                              {"JISX0212.1990", "0", 0x3021, U'丂'},
                                                              {"GB2312.1980", "0", 0x3021, U'啊'},
                                                              {"KSC5601.1987", "0", 0x3021, U'가'},
                                                              {"Big5", "0", 0xA440, U'一'}}) {
        const auto font = one_glyph_bdf(registry, encoding, code);
        EXPECT_THAT(font.content.glyphs, Contains(Key(character))) << registry << encoding;
        EXPECT_EQ(printed(font.warnings), "");
    }
}

TEST(LegacyFont, AnUnknownSetIsNamed) {
    const auto font = one_glyph_bdf("Homebrew", "1", 0xE9);
    EXPECT_THAT(font.content.glyphs, ElementsAre(Key(U'é')));
    EXPECT_THAT(printed(font.warnings), HasSubstr("'Homebrew-1' is unknown"));
}

TEST(LegacyFont, TheSystemsDrawOneAsAStrokeAcross) {
    for (const auto& [name, one] : {std::pair{"jiskan24", U'一'},
                                    {"gb24st", U'一'},
                                    {"hanglm24", U'ㅡ'},
                                    {"12x24rk", U'ｰ'}}) {
        const Bitmap shape =
            parse_font(read_file(fmt::format("/usr/share/fonts/X11/misc/{}.pcf.gz", name)), 0, name)
                .content.glyphs.at(one)
                .shape;
        std::set<int> rows;
        std::set<int> columns;
        for (int i = 0; i < int_size(shape.bits); ++i) {
            if (shape.bits[to_size(i)] == 0) continue;
            rows.insert(i / shape.width);
            columns.insert(i % shape.width);
        }
        EXPECT_LE(rows.size(), 5) << name;
        EXPECT_GE(columns.size(), 8) << name;
    }
}

TEST(Bdf, RowsThatDoNotFitTheBoxAreNamed) {
    const auto clipped = one_glyph_bdf("ISO10646", "1", 'x', "E0\nB0");
    EXPECT_THAT(clipped.content.glyphs.at('x').shape.bits, ElementsAre(1, 1, 1, 1, 0, 1));
    EXPECT_THAT(printed(clipped.warnings),
                HasSubstr("f:19:1: warning: this row has pixels outside"));
    for (const auto& [rows, message] :
         {std::pair{"E0\nA0\n80", "outside"}, {"E0", "fewer rows"}, {"E0\nAO", "not all hex"}})
        EXPECT_THAT(printed(one_glyph_bdf("ISO10646", "1", 'x', rows).warnings),
                    HasSubstr(message));
}

TEST(RomFont, IsCodePage437AtTheHeightOfItsSize) {
    for (const std::size_t height : {8U, 14U, 16U}) {
        std::string rom(256 * height, '\0');
        rom[0xB0 * height + 1] = '\xC1';
        for (const std::string& header : {""s, "\x36\x04\0"s + static_cast<char>(height)}) {
            const auto font = parse_font(header + rom, 0, "f");
            std::vector<std::uint8_t> expected(8 * height);
            expected[8] = expected[9] = expected[15] = 1;
            EXPECT_EQ(font.content.glyphs.at(U'░').shape.bits, expected);
            EXPECT_THAT(printed(font.warnings), HasSubstr("code page 437"));
        }
    }
}

TEST(RomFont, MayHaveOnlyAsciiOrASecondBank) {
    std::string rom(768, '\0');
    rom[8] = '\x80';
    EXPECT_EQ(parse_font(rom, 0, "f").content.glyphs.at('!').shape.bits[0], 1);
    EXPECT_THAT(printed(parse_font(std::string(4096, '\0'), 8, "f").warnings),
                HasSubstr("last 256 glyphs"));
    EXPECT_THAT(error_of([] { parse_font(std::string(2048, 'x'), 0, "f"); }),
                HasSubstr("not a font"));
}

TEST(HexFont, HasNarrowAndWideGlyphsAndSurvivesABadLine) {
    const auto font = parse_font(file_contents(sample("fonts/two.hex")) + "0041:00FF\n", 0, "f");
    ASSERT_THAT(font.content.glyphs, ElementsAre(Key(U'|'), Key(U'□')));
    const Glyph& bar = font.content.glyphs.at('|');
    EXPECT_EQ(bar.offset.y, -14);
    EXPECT_EQ(bar.shape.bits[2 * 8 + 3], 1);
    EXPECT_EQ(std::ranges::count(bar.shape.bits, 1), 12);
    EXPECT_EQ(font.content.glyphs.at(U'□').advance, 16);
    EXPECT_THAT(printed(font.warnings), HasSubstr("f:4:1: warning: this line is left out"));
}

class MissingCharacters : public CommandTest {
public:
    std::string warnings_of(const char* code) const {
        write("p.dl", fmt::format(".font F, \"{}\"\n{}", sample("fonts/two.hex"), code));
        return output_of("rasterlab asm p.dl -o p.dlb 2>&1 >/dev/null");
    }
};

TEST_F(MissingCharacters, AreNamedAtTheirText) {
    EXPECT_THAT(warnings_of("text 0, 0, \"a□\""),
                HasSubstr("p.dl:2:1: warning: the built-in font lacks '□' U+25A1;"));
    EXPECT_THAT(warnings_of("font F\nnumber 0, 0, 7"), HasSubstr("lacks '7' U+0037"));
    EXPECT_THAT(warnings_of("again: text 0, 0, \"a\"\nfont F\njump again"), HasSubstr("lacks 'a'"));
}

TEST_F(MissingCharacters, FollowTheFontThroughCalls) {
    EXPECT_EQ(warnings_of("jump go\nbox: text 0, 0, \"□\"\nret\ngo: font F\ncall box\n"
                          "font builtin\ntext 0, 0, \"a\\nb\""),
              "");
    EXPECT_EQ(warnings_of("call pick\ntext 0, 0, \"□\"\nhalt\npick: font F\nret"), "");
}

TEST_F(MissingCharacters, AFilesWarningReachesEachCommand) {
    write("rom", std::string(2048, '\0'));
    write("p.dl", ".font F, \"rom\"\n.test \"t\"\nhalt\n.end\n");
    for (const char* command : {"run --headless --frames 1", "asm -o p.dlb", "test"})
        EXPECT_THAT(run(fmt::format("rasterlab {} p.dl", command)).err,
                    HasSubstr("rom: warning: the file has no header"))
            << command;
}

}  // namespace
}  // namespace rasterlab
