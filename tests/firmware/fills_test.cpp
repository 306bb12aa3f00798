#include <fmt/ranges.h>
#include "firmware/properties.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using Contours = std::vector<std::vector<Point>>;

constexpr std::array polygon_variants{"",           ".parity",     ".edge_list",
                                      ".edge_fill", ".fence_fill", ".edge_flag"};

/// Of the edges that cross the row strictly left of the pixel's centre.
int winding_at(const Contours& contours, Point pixel) {
    int winding = 0;
    for (const auto& corners : contours) {
        for (std::size_t i = 0; i < corners.size(); ++i) {
            const Point a = corners[i];
            const Point b = corners[(i + 1) % corners.size()];
            if ((a.y <= pixel.y) == (b.y <= pixel.y)) continue;
            const int direction = b.y > a.y ? 1 : -1;
            const std::int64_t side = std::int64_t{2 * (pixel.x - a.x) + 1} * (b.y - a.y) -
                                      std::int64_t{2 * (pixel.y - a.y) + 1} * (b.x - a.x);
            if (side * direction > 0) winding += direction;
        }
    }
    return winding;
}

TEST(FillPolygon, EveryAlgorithmKeepsTheDefinition) {
    for (std::size_t variant = 0; variant < polygon_variants.size(); ++variant) {
        check_property([&] {
            Contours contours(to_size(any_int(1, 3)));
            std::vector<std::string> lists;
            const int beyond = any_int(0, 4) == 0 ? 30000 : 8;
            for (auto& corners : contours) {
                for (int left = any_int(3, 7); left > 0; --left)
                    corners.push_back(any_point(any_int(0, 1) * beyond));
                lists.push_back("[" + operands_of(corners) + "]");
            }
            const bool nonzero = variant < 3 && any_int(0, 1) == 1;
            require_shape(
                fmt::format("fill_rule {}\nfill_polygon{} {}", nonzero ? "nonzero" : "even_odd",
                            polygon_variants[variant], fmt::join(lists, ", ")),
                pixels_where([&](Point at) {
                    return nonzero ? winding_at(contours, at) != 0
                                   : winding_at(contours, at) % 2 != 0;
                }));
        });
    }
}

TEST(FillPolygon, TheTextbooksHas27Pixels) {
    for (const char* variant : polygon_variants) {
        Bench bench;
        EXPECT_EQ(bench.run(fmt::format("fill_polygon{} 1,1, 8,1, 8,6, 5,3, 1,7", variant)).pixels,
                  27)
            << variant;
        EXPECT_THAT(bench,
                    ShowsPicture("........ .####### .####### .####.## .###...# .##..... .#......"))
            << variant;
        EXPECT_EQ(Bench().run(fmt::format("fill_polygon{} 1,1, 5,1, 5,4, 1,4", variant)).pixels, 12)
            << variant;
    }
}

TEST(FillPolygon, TwoTrianglesThatShareAnEdgeNeitherOverlapNorLeaveAGap) {
    check_property([] {
        const Rect box{2, 3, any_int(1, 30), any_int(1, 25)};
        const char* variant = polygon_variants[to_size(any_int(0, 5))];
        require_shape(
            fmt::format(
                "fill_polygon{0} 2, 3, {1}, 3, {1}, {2}\nfill_polygon{0} 2, 3, {1}, {2}, 2, {2}",
                variant, box.right(), box.bottom()),
            pixels_where([&](Point at) { return box.contains(at); }));
    });
}

TEST(FillPolygon, TheAlgorithmsDifferInCostAndPayForTheScratchPlane) {
    std::set<Duration> times;
    for (std::size_t variant = 0; variant < polygon_variants.size(); ++variant) {
        Bench bench{{.width = 200, .height = 100}};
        times.insert(bench
                         .run(fmt::format("fill_polygon{} 5, 5, 190, 20, 100, 50, 150, 95",
                                          polygon_variants[variant]))
                         .time);
        EXPECT_EQ(std::ranges::any_of(bench.accesses(), &MemoryAccess::in_scratch_plane),
                  variant >= 3)
            << polygon_variants[variant];
    }
    EXPECT_EQ(times.size(), polygon_variants.size());
}

/// Grows the seed until nothing more joins.
PixelSet region_of(const PixelSet& open, Point seed, int neighbours) {
    PixelSet region;
    if (open.contains(seed)) region.insert(seed);
    for (std::size_t before = 0; std::exchange(before, region.size()) != region.size();) {
        for (const Point pixel : PixelSet(region)) {
            for (const Point step : pixels_where(
                     [&](Point d) { return neighbours == 8 || d.x * d.y == 0; }, {-1, -1, 3, 3})) {
                if (open.contains(pixel + step)) region.insert(pixel + step);
            }
        }
    }
    return region;
}

TEST(SeedFill, FillsTheRegionOfThePictureBefore) {
    for (const std::string_view mnemonic :
         {"flood_fill.span", "flood_fill.stack", "boundary_fill.span", "boundary_fill.stack"}) {
        check_property([&] {
            BenchOptions options = any_bench();
            options.width = options.height = 16;
            Bench bench(options);
            std::string program;
            for (int left = any_int(0, 7); left > 0; --left)
                program += fmt::format(
                    "color {}\nline {}\n", any_int(1, 3),
                    operands_of({any_point(0) - Point{8, 8}, any_point(0) - Point{8, 8}}));
            program += fmt::format("color {}\nshade {}\nclip 0, {}, 16, 16\n", any_int(0, 3),
                                   any_int(0, 16), any_int(0, 5));
            bench.run(program);
            const Point seed{any_int(0, 15), any_int(0, 15)};
            const int neighbours = 4 * any_int(1, 2);
            const bool flood = mnemonic.starts_with("flood");
            const PixelSet open = pixels_where(
                [&](Point at) {
                    return flood ? bench.pixel(at) == bench.pixel(seed) : bench.pixel(at) != 1;
                },
                bench.bounds());
            const PixelSet region = region_of(open, seed, neighbours);
            bench.run(fmt::format("{} {}, {}{}", mnemonic, operands_of({seed}), flood ? "" : "1, ",
                                  neighbours));
            RC_ASSERT(pixels_where([&](Point at) {
                          return bench.times_written(at) !=
                                 (region.contains(at) && bench.clip().contains(at) ? 1 : 0);
                      }).empty());
        });
    }
}

TEST(SeedFill, APatternThatContainsTheSeedsColourEnds) {
    for (const char* variant : {"span", "stack"}) {
        Bench bench{{.width = 6, .height = 4}};
        bench.run(
            fmt::format("color 1\nrect 0, 0, 6, 4\ncolor 2\nshade 8\nflood_fill.{} 2, 2", variant));
        EXPECT_THAT(bench, ShowsPicture("111111 12.2.1 1.2.21 111111")) << variant;
    }
}

TEST(SeedFill, FindsItsWayThroughAFullScreenMaze) {
    // Walls at every odd x, open at the top and at the bottom in turn.
    const std::string maze =
        "mov r0, 637\nwall: line r0, 0, r0, 478\nadd r1, r0, 2\nline r1, 1, r1, 479\nsub r0, "
        "4\njump_gt r0, 0, wall\ncolor 5\n";
    for (const char* variant : {"span", "stack"}) {
        const ProcessorCounters cost =
            cost_on(machine_with({}),
                    fmt::format("{}flood_fill.{} 0, 0\nexpect_pixel 639, 0, 5", maze, variant));
        EXPECT_EQ(cost.pixels, 640 * 480) << variant;
    }
}

TEST(SeedFill, ReportsItsDeepestStack) {
    EXPECT_EQ(Bench().run("flood_fill.span 0, 0").deepest_stack, 1);
    EXPECT_GT(Bench().run("flood_fill.stack 0, 0").deepest_stack, 15);
}

TEST(Pattern, ShadesFollowTheOrderedDitherMatrix) {
    Bench bench{{.width = 4, .height = 4}};
    // Each level adds 1 where it is on, so a pixel ends at 16 less its threshold.
    bench.run(
        "rop add\ncolor 1\nmov r0, 16\nlevel: shade r0\nfill_rect 0, 0, 4, 4\nloop r0, level");
    std::vector<int> thresholds(16);
    for (int i = 0; i < 16; ++i)
        thresholds[to_size(i)] = 16 - static_cast<int>(bench.pixel({i % 4, i / 4}));
    EXPECT_THAT(thresholds,
                testing::ElementsAre(0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5));
}

TEST(Pattern, TilesFromTheOriginWithOpaqueOrTransparentGaps) {
    Bench bench{{.width = 7, .height = 2}};
    bench.run(
        ".bitmap P\n#..\n.end\nbackground 3\nclear\nbackground 2\ncolor 1\npattern P\nfill_rect 1, "
        "0, 6, 1\npattern P, transparent\nfill_rect 1, 1, 6, 1");
    EXPECT_THAT(bench, ShowsPicture("3221221 3331331"));
}

}  // namespace
}  // namespace rasterlab
