#include "files/input.hpp"
#include "fonts/font_file.hpp"
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using namespace std::string_literals;

Font font_at(const std::string& path, int pixel_size = 0) {
    return parse_font(read_file(path), pixel_size, path).content;
}

using Fonts = CommandTest;

TEST_F(Fonts, EachGlyphKeepsItsBoxOffsetAndAdvance) {
    write("p.dl",
          fmt::format(".font F, \"{}\"\nfont F\ntext 0, 0, \"L j—\"", sample("fonts/tiny.bdf")));
    EXPECT_EQ(output_of("rasterlab run p.dl --headless --mode raw:18x6@60 --pixels - "
                        "--set framebuffer.planes=1 | tr -d ' ' | tr 01 '.#'"),
              "#.................\n"
              "#.......#########.\n"
              "#.....#...........\n"
              "###...#...........\n"
              "......#...........\n"
              ".....#............\n");
}

TEST_F(Fonts, ABdfEqualsItsPcfInEveryBitAndByteOrder) {
    const Font bdf = font_at(sample("fonts/tiny.bdf"));
    EXPECT_EQ(bdf.glyphs.size(), 4);
    for (const char* options : {"-m -M", "-l -L -p1", "-l -M -u4"}) {
        output_of(fmt::format("bdftopcf {} {} | gzip >font", options, sample("fonts/tiny.bdf")));
        const Font pcf = font_at(path("font"));
        EXPECT_EQ(pcf.ascent, bdf.ascent);
        for (const char32_t character : {U'L', U'j', U'—'})
            EXPECT_EQ(pcf.glyphs.at(character), bdf.glyphs.at(character)) << options;
    }
}

TEST(Psf, VersionOneHas512GlyphsAndATable) {
    std::string bytes = "\x36\x04\x03\x01"s + std::string(511, '\0') + '\xC1';
    for (int glyph = 0; glyph < 511; ++glyph) bytes += "\xFF\xFF";
    bytes +=
        "\xAC\x20"
        "E\0"
        "\xFE\xFF"
        "e\0\x01\x03"
        "\xFF\xFF"s;
    const Font font = parse_font(bytes, 0, "f").content;
    EXPECT_THAT(font.glyphs, ElementsAre(testing::Key(U'E'), testing::Key(U'€')));
    EXPECT_THAT(font.glyphs.at(U'€').shape.bits, ElementsAre(1, 1, 0, 0, 0, 0, 0, 1));
}

TEST(Psf, VersionTwoMayBeWiderThanAByte) {
    const std::string bytes =
        "\x72\xB5\x4A\x86\0\0\0\0\x20\0\0\0\1\0\0\0"
        "\1\0\0\0\2\0\0\0\1\0\0\0\x0A\0\0\0"
        "\x80\x40"
        "é\xFF"s;
    const Glyph glyph = parse_font(bytes, 0, "f").content.glyphs.at(U'é');
    EXPECT_THAT(glyph.shape.bits, ElementsAre(1, 0, 0, 0, 0, 0, 0, 0, 0, 1));
    EXPECT_EQ(glyph.advance, 10);
    EXPECT_THAT(error_of([&] { parse_font(bytes.substr(0, 33), 0, "f"); }), HasSubstr("cut short"));
}

TEST(SystemFonts, HaveTheCellsThatTheirNamesSay) {
    for (const auto& [file, width, height, letter] :
         {std::tuple{"fonts/X11/misc/6x13.pcf.gz", 6, 13, U'Ω'},
          {"fonts/X11/misc/10x20-KOI8-R.pcf.gz", 10, 20, U'Ж'},
          {"consolefonts/Lat15-VGA16.psf.gz", 8, 16, U'é'},
          {"consolefonts/Uni2-Terminus32x16.psf.gz", 16, 32, U'Ж'}}) {
        const Font font = font_at("/usr/share/"s + file);
        EXPECT_EQ(font.ascent + font.descent, height) << file;
        EXPECT_EQ(font.glyphs.at(letter).advance, width) << file;
        EXPECT_THAT(font.glyphs.at(letter).shape.bits, testing::Contains(1)) << file;
        EXPECT_THAT(font.glyphs.at(U' ').shape.bits, testing::Each(0)) << file;
    }
}

TEST(SystemFonts, AnOutlineFontComesAtTheSizeAskedFor) {
    // DejaVu Sans has capitals of 1493 units and an M of 1767, in an em of 2048.
    const Glyph m = font_at("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf", 40).glyphs.at(U'M');
    EXPECT_NEAR(m.shape.height, 40.0 * 1493 / 2048, 1);
    EXPECT_NEAR(m.advance, 40.0 * 1767 / 2048, 1);
}

TEST(FontFile, WhatIsWrongIsNamed) {
    EXPECT_THAT(error_of([] { parse_font("no font at all", 0, "f"); }), HasSubstr("not a font"));
    EXPECT_THAT(error_of([] { font_at(sample("fonts/tiny.bdf"), 40); }), HasSubstr("no size 40"));
}

}  // namespace
}  // namespace rasterlab
