#include "firmware/properties.hpp"

namespace rasterlab {
namespace {

/// By the definition: at each step of the longer axis, the nearest pixel; a tie takes the smaller.
std::vector<Point> ideal_line(Point from, Point to) {
    const Point delta = to - from;
    const std::int64_t steps = std::max(std::abs(delta.x), std::abs(delta.y));
    std::vector<Point> pixels{from};
    for (std::int64_t i = 1; i <= steps; ++i) {
        const auto nearest = [&](int start, int change) {
            const int below = start + static_cast<int>(floor_div(change * i, steps));
            return 2 * (change * i - (below - start) * steps) > steps ? below + 1 : below;
        };
        pixels.push_back({nearest(from.x, delta.x), nearest(from.y, delta.y)});
    }
    return pixels;
}

/// Joints come once.
std::vector<Point> ideal_path(const std::vector<Point>& corners) {
    std::vector<Point> pixels{corners.front()};
    for (std::size_t i = 1; i < corners.size(); ++i) {
        const std::vector<Point> segment = ideal_line(corners[i - 1], corners[i]);
        pixels.insert(pixels.end(), segment.begin() + 1, segment.end());
    }
    return pixels;
}

PixelSet as_set(const std::vector<Point>& pixels) {
    return {pixels.begin(), pixels.end()};
}

std::vector<Point> any_corners() {
    std::vector<Point> corners(to_size(any_int(2, 6)));
    std::ranges::generate(corners, [] { return any_point(); });
    return corners;
}

TEST(Line, DrawsBothEnds) {
    Bench bench{{.width = 8, .height = 3}};
    const Cost cost = bench.run("line 0, 0, 5, 2");
    EXPECT_THAT(bench, ShowsPicture(R"(
        ##......
        ..##....
        ....##..)"));
    EXPECT_EQ(cost.pixels, 6);
}

TEST(Line, EveryAlgorithmKeepsTheDefinition) {
    for (const char* mnemonic : {"line", "line.dda", "line.double_step"}) {
        check_property([&] {
            const Point from = any_point();
            const Point to = any_point();
            require_shape(fmt::format("{} {}", mnemonic, operands_of({from, to})),
                          as_set(ideal_line(from, to)));
        });
    }
}

TEST(Line, AClippedLongLineEqualsItsReverseAndTheDefinition) {
    check_property([] {
        const Point reach{any_int(-32000, 32000), any_int(-32000, 32000)};
        const Point from = any_point(0) + reach;
        const Point to = any_point(0) - reach;
        const PixelSet shape = pixels_where(
            [all = as_set(ideal_line(from, to))](Point at) { return all.contains(at); });
        const char* mnemonic =
            std::array{"line", "line.dda", "line.double_step"}[to_size(any_int(0, 2))];
        require_shape(fmt::format("{} {}", mnemonic, operands_of({from, to})), shape);
        require_shape(fmt::format("{} {}", mnemonic, operands_of({to, from})), shape);
    });
}

TEST(Line, TheInvisiblePartCostsNothing) {
    EXPECT_EQ(Bench().run("line -30000, -30000, 30000, 30000").time,
              Bench().run("line 0, 0, 15, 15").time);
}

TEST(Line, AntialiasedSharesTheColourBetweenTwoPixels) {
    Bench bench{{.width = 5, .height = 2}};
    bench.run("color 8\nline.antialiased 0, 0, 4, 1");
    EXPECT_THAT(bench, ShowsPicture("8642. .2468"));
}

TEST(Polyline, IsItsSegmentsWithEachPixelOnce) {
    check_property([] {
        std::vector<Point> corners = any_corners();
        require_shape("polyline " + operands_of(corners), as_set(ideal_path(corners)));
        const std::string polygon = "polygon " + operands_of(corners);
        corners.push_back(corners.front());
        require_shape(polygon, as_set(ideal_path(corners)));
    });
}

TEST(Dash, RunsOnThroughJointsAndClips) {
    check_property([] {
        const std::vector<Point> corners = any_corners();
        const int length = any_int(1, 12);
        const int bits = any_int(0, 4095);
        PixelSet shape;
        int step = 0;
        for (const Point pixel : ideal_path(corners)) {
            if ((bits >> (length - 1 - step++ % length) & 1) != 0) shape.insert(pixel);
        }
        require_shape(fmt::format("dash {}, {}\npolyline {}", bits, length, operands_of(corners)),
                      shape);
    });
}

TEST(LineWidth, IsARoundPenOnEveryPixel) {
    check_property([] {
        const std::vector<Point> corners = any_corners();
        const int width = any_int(1, 9);
        const double centre = width % 2 == 0 ? -0.5 : 0;
        const auto is_covered = [&, path = ideal_path(corners)](Point at) {
            return std::ranges::any_of(path, [&](Point pen) {
                return std::hypot(at.x - pen.x - centre, at.y - pen.y - centre) <= width / 2.0;
            });
        };
        require_shape(fmt::format("line_width {}\npolyline {}", width, operands_of(corners)),
                      pixels_where(is_covered));
    });
}

TEST(Rect, IsTheRimOfTheFillAndHasItsCornersUnderXor) {
    check_property([] {
        const Point corner = any_point();
        const Rect box{corner.x, corner.y, any_int(-1, 20), any_int(-1, 20)};
        const Rect inner{box.x + 1, box.y + 1, box.width - 2, box.height - 2};
        const std::string operands =
            fmt::format("{}, {}, {}, {}", box.x, box.y, box.width, box.height);
        require_shape("fill_rect " + operands,
                      pixels_where([&](Point at) { return box.contains(at); }));
        require_shape("rect " + operands, pixels_where([&](Point at) {
                          return box.contains(at) && !inner.contains(at);
                      }));
    });
}

}  // namespace
}  // namespace rasterlab
