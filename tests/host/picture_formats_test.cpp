#include "host/commands.hpp"

namespace rasterlab {
namespace {

using namespace std::string_literals;

/// Netpbm writes the files, so its reading of each format is the oracle.
class PictureFormats : public CommandTest {
public:
    /// 13 by 9, so that rows are padded and every pass of an interlaced GIF has some.
    std::vector<Rgb> write_source(std::uint32_t colors) const {
        std::vector<Rgb> pixels;
        std::string ppm = "P3 13 9 255\n";
        for (std::uint32_t i = 0; i < 13 * 9; ++i) {
            const std::uint32_t n = (i * i / 3 + i / 13) % colors;
            pixels.push_back(pack_rgb(n * 37 % 256, 250 - n, n * 91 % 256));
            ppm += fmt::format("{} {} {}\n", channel(pixels.back(), 0), channel(pixels.back(), 1),
                               channel(pixels.back(), 2));
        }
        write("in.ppm", ppm);
        return pixels;
    }
    std::string written_by(const std::string& writer) const {
        output_of(writer + " <in.ppm >out");
        return read("out");
    }
};

TEST_F(PictureFormats, EachKindGivesItsPixelsAndIsRefusedIfCutShort) {
    for (const auto& [writer, colors, indexed] : {std::tuple{"ppmtobmp -bpp 1", 2U, true},
                                                  {"ppmtobmp -bpp 4", 11U, true},
                                                  {"ppmtobmp -os2 -bpp 8", 40U, true},
                                                  {"ppmtobmp -bpp 24", 99U, false},
                                                  {"pamtogif", 40U, true},
                                                  {"pamtogif -interlace", 5U, true},
                                                  {"ppmtopcx", 2U, true},
                                                  {"ppmtopcx", 7U, true},
                                                  {"ppmtopcx", 16U, true},
                                                  {"ppmtopcx -packed", 4U, true},
                                                  {"ppmtopcx -packed", 16U, true},
                                                  {"ppmtopcx -8bit", 40U, true},
                                                  {"ppmtopcx -24bit", 99U, false},
                                                  {"ppmtoilbm", 20U, true},
                                                  {"ppmtoilbm -nocompress -fixplanes 8", 99U, true},
                                                  {"ppmtoilbm -24force", 99U, false}}) {
        SCOPED_TRACE(fmt::format("{}, {} colours", writer, colors));
        const std::vector<Rgb> pixels = write_source(colors);
        const std::string bytes = written_by(writer);
        const Picture picture = parse_picture(bytes, "f");
        EXPECT_EQ(rgb_of(picture.colors.cells()), pixels);
        EXPECT_EQ(picture.indices.size(), indexed ? pixels.size() : 0);
        EXPECT_EQ(printed(picture.warnings), "");
        const std::size_t palette_at_end = std::string_view(writer).ends_with("-8bit") ? 769 : 0;
        for (std::size_t size = 0; size + 8 + palette_at_end < bytes.size(); ++size)
            EXPECT_THAT(error_of([&] { parse_picture(bytes.substr(0, size), "f"); }),
                        StartsWith("f:"))
                << size;
    }
}

TEST_F(PictureFormats, AHugeSizeIsRefusedBeforeDecoding) {
    write_source(4);
    for (const auto& [writer, offset] :
         {std::pair{"ppmtobmp", 18U}, {"pamtogif", 6U}, {"ppmtopcx", 8U}, {"ppmtoilbm", 20U}}) {
        const std::string bytes = written_by(writer).replace(offset, 2, "\x7F\x7F");
        EXPECT_THAT(error_of([&] { parse_picture(bytes, "f"); }), HasSubstr("past the limit"))
            << writer;
    }
}

TEST_F(PictureFormats, AGifKeepsItsClearColourAndTellsOfFurtherFrames) {
    write("in.ppm", "P3 2 1 255  9 8 7  200 0 0\n");
    std::string gif = written_by("pamtogif -transparent rgb:c8/00/00");
    gif.pop_back();
    const Picture picture = parse_picture(gif + gif.substr(gif.find(",\0\0\0\0"s)) + ';', "f");
    EXPECT_THAT(picture.opaque, ElementsAre(1, 0));
    EXPECT_THAT(printed(picture.warnings), HasSubstr("further frames"));
}

/// Four pixels in a row, from the first byte of each plane. The colours are 204060 and 80A0C0.
Picture ilbm_row(const std::string& planes, char masking, const std::string& view_mode) {
    std::string body;
    for (const char plane : planes) body += {plane, '\0'};
    const char count = static_cast<char>(int_size(planes) - (masking == 1 ? 1 : 0));
    return parse_picture("FORM\0\0\0\0ILBMBMHD\0\0\0\x14\0\4\0\1\0\0\0\0"s + count + masking +
                             std::string(10, '\0') + "CMAP\0\0\0\6\x20\x40\x60\x80\xA0\xC0"s +
                             "CAMG\0\0\0\4\0\0"s + view_mode + "BODY\0\0\0"s +
                             static_cast<char>(body.size()) + body,
                         "f");
}

TEST(Ilbm, KeepsItsIndicesApartFromItsMask) {
    const Picture picture = ilbm_row("\x60\xD0", 1, "\0\0"s);
    EXPECT_THAT(picture.indices, ElementsAre(0, 1, 1, 0));
    EXPECT_THAT(picture.opaque, ElementsAre(1, 1, 0, 1));
}

TEST(Ilbm, HalvesBrightnessOrHoldsAndModifies) {
    // The pixels are 01, 21, 13 and 31 in hex for hold-and-modify; before that, 01 and 21 in turn.
    EXPECT_THAT(rgb_of(ilbm_row("\xF0\0\0\0\0\x50"s, 0, "\0\x80"s).colors.cells()),
                ElementsAre(0x80A0C0, 0x405060, 0x80A0C0, 0x405060));
    EXPECT_THAT(rgb_of(ilbm_row("\xF0\x20\0\0\x30\x50"s, 0, "\x08\0"s).colors.cells()),
                ElementsAre(0x80A0C0, 0x11A0C0, 0x11A033, 0x111133));
}

TEST(Pnm, OnlySamplesAreReadAsSamples) {
    for (const auto& [bytes, warning] : {std::pair{"P5 2 1 255# note\n#@", ""},
                                         {"P5 2 1 255\r\n#@", "CR LF"},
                                         {"P5 2 1 255\n#@P5 1 1 255\nx", "12 bytes after"}}) {
        const Picture picture = parse_picture(bytes, "f");
        EXPECT_THAT(rgb_of(picture.colors.cells()), ElementsAre(0x232323, 0x404040)) << bytes;
        EXPECT_THAT(printed(picture.warnings), HasSubstr(warning));
    }
    EXPECT_THAT(parse_picture("P4 1 1#note\n\x80", "f").colors.cells()[0], ElementsAre(0, 0, 0));
}

}  // namespace
}  // namespace rasterlab
