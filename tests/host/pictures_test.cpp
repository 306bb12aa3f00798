#include <fmt/ranges.h>
#include <png.h>

#include <random>

#include "description/description.hpp"
#include "host/commands.hpp"
#include "pictures/palette_choice.hpp"
#include "pictures/reduction.hpp"

namespace rasterlab {
namespace {

using namespace std::string_literals;
using Colors = ImageOptions::Colors;
using Dither = ImageOptions::Dither;

/// One row of `samples`. Entry i of a palette is (255 - i, i, 0), and entry 0 is clear.
std::string png_of(int type, int depth, int interlace, int width, const std::vector<int>& samples) {
    std::string bytes;
    png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
    png_infop info = png_create_info_struct(png);
    png_set_write_fn(
        png, &bytes,
        [](png_structp writer, png_bytep data, std::size_t size) {
            static_cast<std::string*>(png_get_io_ptr(writer))->append(data, data + size);
        },
        [](png_structp /*writer*/) {});
    png_set_IHDR(png, info, static_cast<png_uint_32>(width), 1, depth, type, interlace, 0, 0);
    if (type == PNG_COLOR_TYPE_PALETTE) {
        std::vector<png_color> entries(std::size_t{1} << depth);
        for (png_byte i = 0; png_color & entry : entries) {
            entry = {static_cast<png_byte>(255 - i), i, 0};
            ++i;
        }
        png_set_PLTE(png, info, entries.data(), int_size(entries));
        const png_byte clear = 0;
        png_set_tRNS(png, info, &clear, 1, nullptr);
    }
    std::vector<png_byte> row;
    for (const int value : samples) {
        if (depth == 16) row.push_back(static_cast<png_byte>(value >> 8));
        row.push_back(static_cast<png_byte>(value));
    }
    png_bytep rows = row.data();
    png_set_rows(png, info, &rows);
    png_write_png(png, info, PNG_TRANSFORM_PACKING, nullptr);
    png_destroy_write_struct(&png, &info);
    return bytes;
}

void expect_direct_png_reads(int type, int depth, int interlace) {
    SCOPED_TRACE(fmt::format("type {}, depth {}, interlace {}", type, depth, interlace));
    const int top = (1 << depth) - 1;
    const bool color = (type & PNG_COLOR_MASK_COLOR) != 0;
    const bool alpha = (type & PNG_COLOR_MASK_ALPHA) != 0;
    const auto unit = static_cast<std::uint16_t>(65535 / top);
    std::vector<int> samples;
    for (const int level : {1, top, 0}) {
        samples.push_back(level);
        if (color) samples.insert(samples.end(), {0, top});
        if (alpha) samples.push_back(level == 0 ? 0 : top);
    }
    const auto expected = [&](std::uint16_t level) {
        return color ? DacCodes{level, 0, 65535} : DacCodes{level, level, level};
    };
    const Picture picture = parse_picture(png_of(type, depth, interlace, 3, samples), "f");
    EXPECT_THAT(picture.colors.cells(), ElementsAre(expected(unit), expected(65535), expected(0)));
    EXPECT_EQ(picture.opaque,
              (alpha ? std::vector<std::uint8_t>{1, 1, 0} : std::vector<std::uint8_t>{}));
}

Image reduced(const Picture& picture, const std::vector<std::string>& settings,
              const ImageOptions& options = {}) {
    return reduce_picture(picture, options, ColorWiring(machine_with(settings)));
}

TEST(Png, EveryDirectColourTypeAndDepthReads) {
    for (const int interlace : {PNG_INTERLACE_NONE, PNG_INTERLACE_ADAM7}) {
        for (const int depth : {1, 2, 4, 8, 16})
            expect_direct_png_reads(PNG_COLOR_TYPE_GRAY, depth, interlace);
        for (const int type :
             {PNG_COLOR_TYPE_GRAY_ALPHA, PNG_COLOR_TYPE_RGB, PNG_COLOR_TYPE_RGBA}) {
            for (const int depth : {8, 16}) expect_direct_png_reads(type, depth, interlace);
        }
    }
}

TEST(Png, PartlyClearPixelsAreCutAtHalfWithAWarning) {
    const auto with_alpha = [](int first, int second) {
        return parse_picture(png_of(PNG_COLOR_TYPE_GRAY_ALPHA, 8, 0, 2, {9, first, 9, second}),
                             "f");
    };
    EXPECT_THAT(with_alpha(0, 255).warnings, testing::IsEmpty());
    EXPECT_THAT(with_alpha(127, 128).opaque, ElementsAre(0, 1));
    EXPECT_THAT(with_alpha(127, 128).warnings,
                ElementsAre(testing::Field(&Diagnostic::message, HasSubstr("2 of its pixels"))));
}

TEST(Png, AnIndexedOneThatFitsKeepsItsIndices) {
    for (const int depth : {1, 2, 4, 8}) {
        const int top = (1 << depth) - 1;
        const Picture picture =
            parse_picture(png_of(PNG_COLOR_TYPE_PALETTE, depth, 0, 3, {top, 0, 1}), "f");
        const Image image = reduced(picture, {});
        EXPECT_THAT(image.pixels, ElementsAre(top, 0, 1));
        EXPECT_THAT(image.opaque, ElementsAre(1, 0, 1));
        EXPECT_EQ(rgb_of(image.palette.colors)[1], 0xFE0100);
        EXPECT_THAT(reduced(picture, {"framebuffer.planes=1"}).pixels,
                    testing::Each(testing::Lt(2)));
    }
}

TEST(Pnm, PlainAndRawKindsAgree) {
    for (const auto& [plain, raw, colors] :
         {std::tuple{"corner.pbm", "P4 3 2\n\xC0\x80"s,
                     std::vector<Rgb>{0, 0, 0xFFFFFF, 0, 0xFFFFFF, 0xFFFFFF}},
          {"ramp.pgm",
           "P5 4 2 300\n\0\0\0\x64\0\xC8\1\x2C\1\x2C\0\xC8\0\x64\0\0"s,
           {0, 0x555555, 0xAAAAAA, 0xFFFFFF, 0xFFFFFF, 0xAAAAAA, 0x555555, 0}},
          {"guns.ppm",
           "P6 2 2 1\n\1\0\0\0\1\0\0\0\1\1\1\1"s,
           {0xFF0000, 0xFF00, 0xFF, 0xFFFFFF}}}) {
        for (const std::string& bytes : {file_contents(sample("images/") + plain), raw})
            EXPECT_EQ(rgb_of(parse_picture(bytes, "f").colors.cells()), colors) << plain;
    }
}

TEST(PictureFile, OneThatIsCutShortIsRefused) {
    for (const std::string& whole :
         {png_of(PNG_COLOR_TYPE_GRAY, 8, 0, 2, {1, 2}), "P5 2 1 9 \1\2"s}) {
        const std::size_t needed = std::min(whole.size(), whole.find("IEND") - 8);
        for (std::size_t size = 0; size < needed; ++size)
            EXPECT_THAT(error_of([&] { parse_picture(whole.substr(0, size), "f"); }),
                        StartsWith("f:"));
    }
}

Picture row_of(const std::vector<std::pair<Rgb, int>>& runs) {
    std::vector<DacCodes> colors;
    for (const auto& [color, count] : runs)
        colors.insert(colors.end(), to_size(count), to_codes(color, Palette::bits));
    Picture picture = blank_picture(std::ssize(colors), 1, "f");
    std::ranges::copy(colors, picture.colors.cells().begin());
    return picture;
}

TEST(Reduction, MedianCutCoversTheRangeAndPopularityTheCrowd) {
    const Picture picture = row_of({{0x000000, 5}, {0x100000, 5}, {0xF00000, 1}, {0xFE0000, 1}});
    const auto colors = [&](Colors way) {
        return rgb_of(reduced(picture, {"framebuffer.planes=1"}, {way}).palette.colors);
    };
    EXPECT_THAT(colors(Colors::popularity), testing::UnorderedElementsAre(0, 0x100000));
    EXPECT_THAT(colors(Colors::median_cut), testing::UnorderedElementsAre(0x080000, 0xF70000));
}

TEST(Reduction, FewColoursSurviveExactly) {
    const Picture picture = row_of({{0x123456, 1}, {0x123457, 2}, {0xFEDCBA, 1}});
    for (const Colors way : {Colors::median_cut, Colors::popularity}) {
        const Image image = reduced(picture, {"framebuffer.planes=2"}, {way});
        for (std::size_t i = 0; i < image.pixels.size(); ++i)
            EXPECT_EQ(image.palette.colors[image.pixels[i]], picture.colors.cells()[i]);
    }
}

TEST(Reduction, BitCuttingKeepsEachGunsTopBits) {
    const Picture picture = row_of({{0xBF5F7F, 1}});
    EXPECT_THAT(reduced(picture, {}, {Colors::bit_cut}).pixels, ElementsAre(0b101'010'01));
    EXPECT_THAT(reduced(picture, {"framebuffer.planes=24", "color.lut=none"}).pixels,
                ElementsAre(0xBF5F7F));
}

std::vector<Pixel> on_one_plane(const std::string& pgm, Dither dither) {
    return reduced(parse_picture(pgm, "f"),
                   {"framebuffer.planes=1", "color.guns=1", "color.lut=none"}, {.dither = dither})
        .pixels;
}

TEST(Reduction, OrderedDitherFollowsTheMatrix) {
    constexpr std::array matrix{0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5};
    for (char level = 0; level <= 16; ++level) {
        const auto pixels = on_one_plane("P5 4 4 16\n" + std::string(16, level), Dither::ordered);
        for (std::size_t i = 0; i < matrix.size(); ++i) EXPECT_EQ(pixels[i], matrix[i] < level);
    }
}

TEST(Reduction, FloydSteinbergPassesOnSevenThreeFiveAndOneSixteenths) {
    // The top middle pixel, 480 of 1000, rounds to black and leaves 30 a sixteenth. What reaches
    // each neighbour, directly and through the black pixels before it:
    const double right = 7 * 30;
    const double below_left = 3 * 30;
    const double below = 5 * 30 + (3 * right + 7 * below_left) / 16;
    const double below_right = 30 + (5 * right + 7 * below) / 16;
    for (const auto& [index, error] :
         {std::pair{2U, right}, {3, below_left}, {4, below}, {5, below_right}}) {
        for (const int margin : {-2, 2}) {
            std::array levels{0, 480, 0, 0, 0, 0};
            levels[index] = 500 - static_cast<int>(error) + margin;
            EXPECT_EQ(on_one_plane(fmt::format("P2 3 2 1000 {}", fmt::join(levels, " ")),
                                   Dither::floyd_steinberg)[index],
                      margin > 0)
                << index;
        }
    }
}

TEST(NearestColors, EqualAFullSearch) {
    std::mt19937 random(1);
    const auto any_color = [&] { return to_codes(random() & 0xFFFFFFU, Palette::bits); };
    Palette palette{std::vector<DacCodes>(100)};
    std::ranges::generate(palette.colors, any_color);
    const NearestColor tree(palette);
    for (int i = 0; i < 500; ++i) {
        const DacCodes wanted = any_color();
        const auto nearest = std::ranges::min_element(palette.colors, {}, [&](DacCodes color) {
            return std::hypot(color[0] - wanted[0], color[1] - wanted[1], color[2] - wanted[2]);
        });
        EXPECT_EQ(tree.find({wanted[0] * 1.0, wanted[1] * 1.0, wanted[2] * 1.0}),
                  nearest - palette.colors.begin());
    }
}

}  // namespace
}  // namespace rasterlab
