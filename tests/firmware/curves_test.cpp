#include <numbers>

#include "firmware/properties.hpp"

namespace rasterlab {
namespace {

void insert_mirrored(PixelSet& pixels, Point centre, int x, int y) {
    for (const Point offset : {Point{x, y}, Point{-x, y}, Point{x, -y}, Point{-x, -y}})
        pixels.insert(centre + offset);
}

PixelSet ideal_circle(Point centre, int radius) {
    PixelSet pixels;
    for (int x = 0; x <= radius; ++x) {
        const auto y = static_cast<int>(std::lround(std::sqrt(radius * radius - x * x)));
        if (x > y) break;
        insert_mirrored(pixels, centre, x, y);
        insert_mirrored(pixels, centre, y, x);
    }
    return pixels;
}

/// The nearest y for each x, and the nearest x for each y; a tie goes to the centre.
PixelSet ideal_ellipse(Point centre, int a, int b) {
    const auto nearest = [](int along, int half, int other) {
        const double part = along == 0 ? 0 : static_cast<double>(along) / half;
        return static_cast<int>(std::ceil(other * std::sqrt(1 - part * part) - 0.5 - 1e-9));
    };
    PixelSet pixels;
    for (int x = 0; x <= a; ++x) insert_mirrored(pixels, centre, x, nearest(x, a, b));
    for (int y = 0; y <= b; ++y) insert_mirrored(pixels, centre, nearest(y, b, a), y);
    return pixels;
}

PixelSet with_inside(const PixelSet& outline, Point centre) {
    PixelSet pixels;
    for (const Point edge : outline) {
        for (int x = 2 * centre.x - edge.x; x <= edge.x; ++x) pixels.insert({x, edge.y});
    }
    return pixels;
}

TEST(Circle, OfRadiusEightIsTheTextbooks) {
    Bench bench;
    bench.run("circle 0, 0, 8");
    EXPECT_THAT(bench, HasPixels({{0, 8},
                                  {1, 8},
                                  {2, 8},
                                  {3, 7},
                                  {4, 7},
                                  {5, 6},
                                  {6, 5},
                                  {7, 4},
                                  {7, 3},
                                  {8, 2},
                                  {8, 1},
                                  {8, 0}}));
}

TEST(Circle, AndDiscKeepTheDefinitionUnderXor) {
    check_property([] {
        const Point centre = any_point();
        const int radius = any_int(0, 30);
        const std::string operands = fmt::format("{}, {}", operands_of({centre}), radius);
        require_shape("circle " + operands, ideal_circle(centre, radius));
        require_shape(fmt::format("ellipse {}, {}", operands, radius),
                      ideal_circle(centre, radius));
        require_shape("fill_circle " + operands, with_inside(ideal_circle(centre, radius), centre));
    });
}

TEST(Ellipse, KeepsTheDefinitionAlsoWhenThinOrFlat) {
    check_property([] {
        const Point centre = any_point();
        const int a = any_int(0, any_int(0, 30));
        const int b = any_int(0, any_int(0, 30));
        const std::string operands = fmt::format("{}, {}, {}", operands_of({centre}), a, b);
        require_shape("ellipse " + operands, ideal_ellipse(centre, a, b));
        require_shape("fill_ellipse " + operands, with_inside(ideal_ellipse(centre, a, b), centre));
    });
}

TEST(Ellipse, Of580By200DoesNotOverflow) {
    Bench bench{{.width = 1200, .height = 420}};
    bench.run("ellipse 600, 210, 580, 200");
    EXPECT_EQ(lit_pixels(bench), ideal_ellipse({600, 210}, 580, 200));
}

TEST(Ellipse, OfRadiusZeroIsAPoint) {
    Bench bench;
    bench.run("rop xor\nellipse 3, 4, 0, 0\nfill_ellipse 5, 4, 0, 0\ncircle 7, 4, 0");
    EXPECT_THAT(bench, HasPixels({{3, 4}, {5, 4}, {7, 4}}));
}

TEST(Arc, IsTheCirclesPixelsBetweenTwoAngles) {
    check_property([] {
        const Point centre = any_point(0);
        const int radius = any_int(1, 20);
        const int from = any_int(-8, 8) * 45 + any_int(0, 1) * any_int(0, 44);
        const int sweep = any_int(0, 360);
        PixelSet shape = ideal_circle(centre, radius);
        std::erase_if(shape, [&](Point at) {
            const double degrees =
                std::atan2(at.y - centre.y, at.x - centre.x) * 180 / std::numbers::pi;
            return std::fmod(degrees - from + 720 + 1e-7, 360) > sweep + 2e-7;
        });
        require_shape(
            fmt::format("arc {}, {}, {}, {}", operands_of({centre}), radius, from, from + sweep),
            shape);
    });
}

TEST(Bezier, StaysOnTheCurveAndLeavesNoGap) {
    check_property([] {
        const auto inside = [] {
            return Point{any_int(0, canvas.width - 1), any_int(0, canvas.height - 1)};
        };
        const std::vector<Point> p{inside(), inside(), inside(), inside()};
        const std::string program = "bezier " + operands_of(p);
        Bench bench{{canvas.width, canvas.height}};
        bench.run(program);
        const PixelSet drawn = lit_pixels(bench);
        PixelSet near_curve;
        for (int i = 0; i <= 2000; ++i) {
            const double t = i / 2000.0;
            const auto cubic = [&](int Point::* axis) {
                return std::pow(1 - t, 3) * p[0].*axis +
                       3 * t * (1 - t) * ((1 - t) * p[1].*axis + t * p[2].*axis) +
                       std::pow(t, 3) * p[3].*axis;
            };
            double nearest = 99;
            for (const Point pixel : drawn) {
                const double distance = std::max(std::abs(pixel.x - cubic(&Point::x)),
                                                 std::abs(pixel.y - cubic(&Point::y)));
                if (distance < 0.55) near_curve.insert(pixel);
                nearest = std::min(nearest, distance);
            }
            RC_ASSERT(nearest < 1.6);
        }
        RC_ASSERT(near_curve == drawn && drawn.contains(p[0]) && drawn.contains(p[3]));
        require_shape(program, drawn);
    });
}

}  // namespace
}  // namespace rasterlab
