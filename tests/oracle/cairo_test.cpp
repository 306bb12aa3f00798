#include <cairo.h>

#include "rasterlab/bench.hpp"
#include "support/random_polygons.hpp"

namespace rasterlab {
namespace {

/// Cairo samples a pixel in only 15 rows, so it draws 8 times as large, and its pixels are
/// averaged.
std::vector<double> cairo_coverage(const std::vector<Point>& corners, bool is_nonzero) {
    constexpr int zoom = 8;
    const int side = polygon_bench_side * zoom;
    const std::unique_ptr<cairo_surface_t, void (*)(cairo_surface_t*)> surface(
        cairo_image_surface_create(CAIRO_FORMAT_A8, side, side), cairo_surface_destroy);
    const std::unique_ptr<cairo_t, void (*)(cairo_t*)> cairo(cairo_create(surface.get()),
                                                             cairo_destroy);
    cairo_set_fill_rule(cairo.get(),
                        is_nonzero ? CAIRO_FILL_RULE_WINDING : CAIRO_FILL_RULE_EVEN_ODD);
    for (const Point corner : corners)
        cairo_line_to(cairo.get(), corner.x * zoom / polygon_unit, corner.y * zoom / polygon_unit);
    cairo_fill(cairo.get());
    cairo_surface_flush(surface.get());
    const std::span bytes(cairo_image_surface_get_data(surface.get()),
                          to_size(side) * to_size(side));
    std::vector<double> levels(to_size(polygon_bench_side) * to_size(polygon_bench_side));
    for (int i = 0; i < side * side; ++i)
        levels[to_size(i / side / zoom * polygon_bench_side + i % side / zoom)] +=
            1.0 * bytes[to_size(i)] / (zoom * zoom);
    return levels;
}

TEST(Cairo, CoversEachPixelAsWeDo) {
    for (int seed = 0; seed < case_count(400); ++seed) {
        Dice dice(seed);
        const std::vector<Point> corners = random_corners(dice, dice.between(3, 9));
        const bool is_nonzero = dice.one_in(2);
        Bench bench{{.width = polygon_bench_side, .height = polygon_bench_side}};
        bench.run((is_nonzero ? "fill_rule nonzero\n" : "") + antialiased_fill(corners));
        for (int i = 0; const double level : cairo_coverage(corners, is_nonzero)) {
            ASSERT_NEAR(bench.pixel({i % polygon_bench_side, i / polygon_bench_side}), level,
                        255.0 / 64)
                << seed;
            ++i;
        }
    }
}

}  // namespace
}  // namespace rasterlab
