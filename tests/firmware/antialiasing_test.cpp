// Area coverage and supersampling.
#include <set>

#include "rasterlab/bench.hpp"
#include "support/random_polygons.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::HasSubstr;
using testing::IsEmpty;

/// Clips a simple polygon to the pixel, side by side, and takes the area of what is left.
double area_in_pixel(const std::vector<Point>& corners, Point pixel) {
    using Corner = std::array<double, 2>;
    std::vector<Corner> shape;
    shape.reserve(corners.size());
    for (const Point corner : corners)
        shape.push_back({corner.x / polygon_unit - pixel.x, corner.y / polygon_unit - pixel.y});
    for (std::size_t side = 0; side < 4; ++side) {
        const auto depth = [&](const Corner& c) {
            return side < 2 ? c.at(side) : 1 - c.at(side - 2);
        };
        std::vector<Corner> kept;
        for (std::size_t i = 0; i < shape.size(); ++i) {
            const Corner& a = shape[i];
            const Corner& b = shape[(i + 1) % shape.size()];
            if (depth(a) >= 0) kept.push_back(a);
            if (depth(a) * depth(b) >= 0) continue;
            const double t = depth(a) / (depth(a) - depth(b));
            kept.push_back({std::lerp(a[0], b[0], t), std::lerp(a[1], b[1], t)});
        }
        shape = kept;
    }
    double twice = 0;
    for (std::size_t i = 0; i < shape.size(); ++i) {
        const Corner& next = shape[(i + 1) % shape.size()];
        twice += shape[i][0] * next[1] - shape[i][1] * next[0];
    }
    return std::abs(twice) / 2;
}

TEST(Coverage, IsTheExactAreaOverTheBackgroundOrWhatIsThere) {
    for (int seed = 0; seed < case_count(200) && !HasFailure(); ++seed) {
        Dice dice(seed);
        const std::vector<Point> corners = random_corners(dice, 3);
        const bool blends = seed % 2 == 0;
        Bench bench{{.width = polygon_bench_side, .height = polygon_bench_side}};
        bench.run("background 40\nclear\nbackground 100\ncolor 240");
        bench.run((blends ? "blend src_over\n" : "") + antialiased_fill(corners));
        EXPECT_THAT(bench, WroteEachPixelOnce());
        for (int i = 0; i < polygon_bench_side * polygon_bench_side; ++i) {
            const Point at{i % polygon_bench_side, i / polygon_bench_side};
            const double area = area_in_pixel(corners, at);
            if (area > 0 && area < 0.001) continue;  // it may be left alone
            ASSERT_NEAR(bench.pixel(at), std::lerp(blends || area == 0 ? 40 : 100, 240, area), 0.55)
                << seed << at;
        }
    }
}

TEST(Coverage, HolesAndCrossingsFollowTheFillRule) {
    Bench bench{{.width = 3, .height = 1}};
    const std::string rings =
        "subpixel 1\nfill_polygon.antialiased [0, 0, 6, 0, 6, 2, 0, 2], [2, 0, 3, 0, 3, 2, 2, 2]";
    bench.run("color 8\n" + rings);
    EXPECT_THAT(bench, ShowsPicture("848"));
    bench.run("fill_rule nonzero\n" + rings);
    EXPECT_THAT(bench, ShowsPicture("888"));
    bench.run("clear\nsubpixel 0\nfill_polygon.antialiased 0, 0, 1, 0, 0, 1, 1, 1");
    EXPECT_THAT(bench, ShowsPicture("4.."));
}

TEST(Coverage, ALineMixesWithWhatIsThereOnlyUnderBlend) {
    Bench bench{{.width = 3, .height = 2, .planes = 24}};
    const std::string line =
        "background 0x0000FE\ncolor 0xFE0000\nfill_rect 0, 0, 3, 2\ncolor 0xFEFEFE\n";
    bench.run(line + "line.antialiased 0, 0, 2, 1");
    EXPECT_EQ(bench.pixel({1, 1}), 0x7F7FFE);
    bench.run(line + "blend src_over\nline.antialiased 0, 0, 2, 1");
    EXPECT_EQ(bench.pixel({1, 1}), 0xFE7F7F);
}

TEST(Coverage, WarnsOnceOfATableThatIsNoRamp) {
    const auto warnings = [](const std::string& set_up, const char* preset = "default") {
        const auto run =
            start(machine_with({}, preset),
                  set_up + "\nline.antialiased 0, 0, 9, 4\nline.antialiased 0, 9, 9, 4");
        std::vector<std::string> lines;
        run->processor().set_printer([&](const std::string& line) { lines.push_back(line); });
        run->run_frame();
        return lines;
    };
    EXPECT_THAT(warnings("blend src_over"),
                testing::ElementsAre(
                    HasSubstr("program:2:1: warning: this mixes the pixel values 0 and 255")));
    EXPECT_THAT(warnings("palette grey"), IsEmpty());
    EXPECT_THAT(warnings("background 232\ncolor 250"), IsEmpty());  // the greys of a reset
    EXPECT_THAT(warnings("", "full-color"), IsEmpty());
}

Grid<Rgb> screen_with(int samples, const std::string& filter, const std::string& program) {
    const MachineConfig machine =
        machine_with({"video.mode=1 64 70 80 100 8 20 30 100", "video.filter=" + filter,
                      fmt::format("video.samples={}", samples)});
    return run_frames(machine, "palette grey\n" + program, 3, OutputLevel::picture)
        ->machine()
        .scanout()
        .output()
        .picture();
}

TEST(Samples, ABoxOfKByKGivesKSquaredPlusOneLevels) {
    for (const int k : {2, 3, 4}) {
        const Grid<Rgb> screen =
            screen_with(k, "box",
                        ".rept 9, I\ncircle WIDTH * I / 9, I, 7 + I\nfill_ellipse WIDTH * I / 9, "
                        "HEIGHT, 2 * I + 3, 9 + I\n.end");
        EXPECT_EQ(screen.bounds(), (Rect{0, 0, 64, 8}));
        EXPECT_EQ(std::set(screen.cells().begin(), screen.cells().end()).size(), k * k + 1);
    }
}

TEST(Samples, TheWeightsAreThoseOfTheTextbooks) {
    for (const auto& [k, weights] :
         {std::pair{2, std::vector{1, 2, 1}}, {4, std::vector{1, 2, 3, 4, 3, 2, 1}}}) {
        for (int i = 0; i < int_size(weights); ++i) {
            const Grid<Rgb> screen =
                screen_with(k, "weighted", fmt::format("point {}, {}", 2 * k + 1 + i, 3 * k));
            EXPECT_EQ((screen[{3, 3}] & 0xFFU),
                      std::lround(255.0 * weights[to_size(i)] * k / (k * k * k * k)));
        }
    }
}

}  // namespace
}  // namespace rasterlab
