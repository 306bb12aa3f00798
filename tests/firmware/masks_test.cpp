#include <fmt/ranges.h>
#include "datapath/draw_state.hpp"
#include "firmware/properties.hpp"
#include "support/grid.hpp"

namespace rasterlab {
namespace {

constexpr const char* flag = ".bitmap F\n###\n#..\n##.\n#..\n.end\n";

TEST(Mask, TurnsAndScalesAboutItsCorner) {
    check_property([] {
        const Point corner = any_point();
        const int turns = any_int(-4, 4);
        const int scale = any_int(1, 5);
        const PixelSet dots{{0, 0}, {1, 0}, {2, 0}, {0, 1}, {0, 2}, {1, 2}, {0, 3}};
        const PixelSet shape = pixels_where([&](Point at) {
            std::pair centre{at.x - corner.x + 0.5, at.y - corner.y + 0.5};
            for (int i = 0; i < wrap(turns, 4); ++i) centre = {centre.second, -centre.first};
            return dots.contains({static_cast<int>(std::floor(centre.first / scale)),
                                  static_cast<int>(std::floor(centre.second / scale))});
        });
        require_shape(fmt::format("{}text_style plain, {}, {}\nmask {}, F", flag, turns, scale,
                                  operands_of({corner})),
                      shape);
    });
}

TEST(Mask, HasBoldItalicAndOpaqueStyles) {
    const auto drawn_in = [](const char* style) {
        auto bench = std::make_unique<Bench>();
        bench->run(
            fmt::format("{}color 1\nbackground 2\ntext_style {}\nmask 0, 0, F", flag, style));
        return bench;
    };
    EXPECT_THAT(*drawn_in("plain"), ShowsPicture("111 1.. 11. 1.."));
    EXPECT_THAT(*drawn_in("opaque"), ShowsPicture("111 122 112 122"));
    EXPECT_THAT(*drawn_in("bold"), ShowsPicture("1111 11.. 111. 11.."));
    EXPECT_THAT(*drawn_in("italic"), ShowsPicture(".111 1... 11.. 1..."));
}

TEST(Text, StandsOnItsBaselineAndBreaksLines) {
    Bench bench{{.width = 12, .height = 20}};
    bench.run(R"(text 0, 0, "-|\n|")");
    const PixelSet lit = lit_pixels(bench);
    EXPECT_TRUE(lit.contains({0, 3}));
    EXPECT_TRUE(lit.contains({6 + 2, 3}));
    EXPECT_TRUE(lit.contains({2, 10 + 3}));
}

TEST(Text, TheBuiltInFontHasADistinctGlyphForAllOfAscii) {
    std::set<std::string> shapes;
    for (char32_t c = ' '; c <= '~'; ++c)
        shapes.insert(fmt::format("{}", fmt::join(builtin_font().glyphs.at(c).shape.bits, "")));
    EXPECT_EQ(shapes.size(), 95U);
}

TEST(Text, ANumberIsItsDigits) {
    Bench number{{.width = 80}};
    Bench text{{.width = 80}};
    number.run("number 1, 2, 1 << 31");
    text.run("text 1, 2, \"-2147483648\"");
    EXPECT_EQ(lit_pixels(number), lit_pixels(text));
}

/// By the names of X11's sixteen functions, and the four on whole values.
Pixel combined(std::string_view op, std::int64_t s, std::int64_t d, std::int64_t top) {
    const std::map<std::string_view, std::int64_t> results{{"clear", 0},
                                                           {"and", s & d},
                                                           {"and_reverse", s & ~d},
                                                           {"copy", s},
                                                           {"and_inverted", ~s & d},
                                                           {"noop", d},
                                                           {"xor", s ^ d},
                                                           {"or", s | d},
                                                           {"nor", ~(s | d)},
                                                           {"equiv", ~(s ^ d)},
                                                           {"invert", ~d},
                                                           {"or_reverse", s | ~d},
                                                           {"copy_inverted", ~s},
                                                           {"or_inverted", ~s | d},
                                                           {"nand", ~(s & d)},
                                                           {"set", top},
                                                           {"add", std::min(s + d, top)},
                                                           {"sub", d - std::min(s, d)},
                                                           {"min", std::min(s, d)},
                                                           {"max", std::max(s, d)}};
    return static_cast<Pixel>(results.at(op) & top);
}

/// Every pixel differs from its neighbours.
Grid<Pixel> paint_noise(Bench& bench) {
    bench.run(
        fmt::format("mov r1, {}\nrow: mov r0, WIDTH\nsub r3, r1, 1\ncolumn: sub r2, r0, 1\nmul r4, "
                    "1103515245\nadd r4, 12345\nshr r5, r4, 11\n"
                    "xor r5, r4\ncolor r5\npoint r2, r3\nloop r0, column\nloop r1, row",
                    bench.bounds().height));
    Grid<Pixel> picture(bench.bounds().width, bench.bounds().height);
    for (const Point at : pixels_where([](Point /*at*/) { return true; }, bench.bounds()))
        picture[at] = bench.pixel(at);
    return picture;
}

void require_blit(Point shift) {
    BenchOptions options = any_bench();
    options.height = 6;
    options.settings.insert(
        options.settings.end(),
        {"framebuffer.offscreen_rows=3", fmt::format("processor.blit_words={}", any_int(1, 4))});
    Bench bench(options);
    const Grid<Pixel> before = paint_noise(bench);
    const Rect box{any_int(-3, 20), any_int(-2, 7), any_int(0, 40), any_int(0, 9)};
    const std::string_view op = raster_op_names[to_size(any_int(0, 19))];
    const auto mask = static_cast<Pixel>(any_int(0, 1) == 0 ? -1 : any_int(0, 1 << 30));
    bench.run(fmt::format("clip 2, 1, 35, 7\nrop {}\nplane_mask {}\nblit {}, {}, {}, {}, {}, {}",
                          op, mask, box.x, box.y, box.width, box.height, box.x + shift.x,
                          box.y + shift.y));
    const auto is_wrong = [&](Point at) {
        const bool copied = box.contains(at - shift) && before.bounds().contains(at - shift) &&
                            bench.clip().contains(at);
        const Pixel result =
            copied ? combined(op, before[at - shift], before[at], low_bits(options.planes))
                   : before[at];
        return bench.pixel(at) != ((result & mask) | (before[at] & ~mask));
    };
    RC_ASSERT(pixels_where(is_wrong, bench.bounds()).empty());
}

TEST(Blit, ActsAsThroughACopyWithEveryOpInEachDirectionOfOverlap) {
    check_property([] {
        const Point distance{any_int(1, 12), any_int(1, 3)};
        for (const Point direction :
             pixels_where([](Point /*at*/) { return true; }, {-1, -1, 3, 3})) {
            require_blit({direction.x * distance.x, direction.y * distance.y});
        }
    });
}

TEST(RasterOp, AppliesToSpansAndSinglePixels) {
    for (const std::string_view op : raster_op_names) {
        for (const Pixel source : {0x3CU, 0xE1U}) {
            Bench bench;
            bench.run(fmt::format(
                "background 0x5A\nclear\nrop {}\ncolor {}\nfill_rect 0, 0, 9, 1\nline 0, 1, 8, 1",
                op, source));
            EXPECT_EQ(bench.pixel({5, 0}), combined(op, source, 0x5A, 255)) << op;
            EXPECT_EQ(bench.pixel({5, 1}), combined(op, source, 0x5A, 255)) << op;
        }
    }
}

}  // namespace
}  // namespace rasterlab
