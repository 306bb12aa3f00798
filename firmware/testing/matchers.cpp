#include <fmt/format.h>

#include "program/resources.hpp"
#include "support/text.hpp"
#include "testing/judge.hpp"
#include "time/units.hpp"

namespace rasterlab {
namespace {

Grid<ExpectedPixel> blank_like(const Bench& bench) {
    return {bench.bounds().width, bench.bounds().height, Pixel{0}};
}

Grid<Pixel> screen_values_of(const Bench& bench) {
    const auto rows = bench.screen();
    Grid<Pixel> values(int_size(rows.front()), int_size(rows));
    for (int y = 0; y < values.height(); ++y)
        std::ranges::transform(rows[to_size(y)], values.row(y).begin(), &ScreenPixel::value);
    return values;
}

Objection compare_with_art(const Grid<Pixel>& actual, std::string_view art,
                           const ArtLegend& legend) {
    Grid<ExpectedPixel> expected(actual.width(), actual.height(), Pixel{0});
    Point at;
    for (const std::string_view row : split_words(art)) {
        for (const char symbol : row) {
            if (!actual.bounds().contains(at)) return "the picture is larger than the bench";
            if (const auto listed = legend.find(symbol); listed != legend.end()) {
                expected[at] = listed->second;
            } else if (symbol == '#') {
                expected[at] = std::nullopt;
            } else if (const auto value = value_of_symbol(static_cast<unsigned char>(symbol))) {
                expected[at] = value;
            } else if (symbol != '.') {
                return fmt::format(
                    "the picture has '{}', which is not '.', '#', a digit, a letter or in the "
                    "legend",
                    symbol);
            }
            ++at.x;
        }
        at = {0, at.y + 1};
    }
    return compare_pictures(expected, actual);
}

/// Holds each pixel's number of writes against the most that it may have.
template <typename Allowed>
Objection compare_writes(const Bench& bench, const Allowed& allowed) {
    const auto difference = compare_pictures(
        grid_over<ExpectedPixel>(bench,
                                 [&](Point at) {
                                     return static_cast<Pixel>(
                                         std::min(bench.times_written(at), allowed(at)));
                                 }),
        grid_over<Pixel>(bench,
                         [&](Point at) { return static_cast<Pixel>(bench.times_written(at)); }));
    return difference ? "in the number of writes, " + *difference : difference;
}

testing::Matcher<const MemoryAccess&> is_access(bool is_write, Point first, int width) {
    return Judge<MemoryAccess>(
        fmt::format("{} {} from {}, {}", is_write ? "writes" : "reads", width, first.x, first.y),
        [=](const MemoryAccess& access) -> Objection {
            if (access.in_z_buffer) return "it is in the z-buffer";
            if (access.in_texture) return "it is in a texture";
            if (access.is_write != is_write) return "the kind differs";
            return access.first == first && access.width == width ? Objection{}
                                                                  : "the pixels differ";
        });
}

}  // namespace

Objection find_second_write(const Bench& bench) {
    return compare_writes(bench, [](Point /*at*/) { return 1; });
}

testing::Matcher<const Bench&> ShowsPicture(std::string art, ArtLegend legend) {
    return Judge<Bench>("shows the picture",
                        [art = std::move(art), legend = std::move(legend)](const Bench& bench) {
                            return compare_with_art(picture_of(bench), art, legend);
                        });
}

testing::Matcher<const Bench&> ShowsOnScreen(std::string art, ArtLegend legend) {
    return Judge<Bench>("shows the picture on its screen",
                        [art = std::move(art), legend = std::move(legend)](const Bench& bench) {
                            return compare_with_art(screen_values_of(bench), art, legend);
                        });
}

testing::Matcher<const Bench&> HasPixels(std::vector<Point> pixels) {
    return Judge<Bench>("has just the pixels listed",
                        [pixels = std::move(pixels)](const Bench& bench) -> Objection {
                            Grid<ExpectedPixel> expected = blank_like(bench);
                            for (const Point at : pixels) {
                                if (!bench.bounds().contains(at))
                                    return fmt::format("pixel {}, {} is outside the bench", at.x,
                                                       at.y);
                                expected[at] = std::nullopt;
                            }
                            return compare_pictures(expected, picture_of(bench));
                        });
}

testing::Matcher<const Bench&> WroteEachPixelOnce() {
    return Judge<Bench>("wrote no pixel twice", find_second_write);
}

testing::Matcher<const Bench&> WroteOnlyInside(Rect box) {
    return Judge<Bench>(
        fmt::format("wrote only inside {}, {}, {}, {}", box.x, box.y, box.width, box.height),
        [box](const Bench& bench) {
            return compare_writes(bench, [box](Point at) { return box.contains(at) ? 2 : 0; });
        });
}

testing::Matcher<const MemoryAccess&> Reads(Point first, int width) {
    return is_access(false, first, width);
}

testing::Matcher<const MemoryAccess&> Writes(Point first, int width) {
    return is_access(true, first, width);
}

testing::Matcher<const Cost&> TakesAtMost(Cycles limit) {
    return Judge<Cost>(
        fmt::format("takes at most {} cycles", limit.count), [limit](const Cost& cost) {
            return cost.cycles.count <= limit.count
                       ? Objection{}
                       : fmt::format("that is {} too many", cost.cycles.count - limit.count);
        });
}

std::ostream& operator<<(std::ostream& out, const Bench& bench) {
    return out << fmt::format("a bench of {}x{}", bench.bounds().width, bench.bounds().height);
}

std::ostream& operator<<(std::ostream& out, const Cost& cost) {
    return out << fmt::format(
               "{} cycles ({} ns, {} of them work) for {} pixels, with {} reads and {} writes",
               cost.cycles.count, in_ns(cost.time), in_ns(cost.work), cost.pixels, cost.reads,
               cost.writes);
}

std::ostream& operator<<(std::ostream& out, const MemoryAccess& access) {
    if (access.in_texture)
        return out << fmt::format("{} a texture ({} ns)", access.is_write ? "writes" : "reads",
                                  in_ns(access.time));
    std::string surface = access.in_scratch_plane ? " of the scratch plane" : "";
    if (access.in_z_buffer) surface = " of the z-buffer";
    if (access.layer != 0)
        surface =
            access.layer < 0 ? " of the window IDs" : fmt::format(" of layer {}", access.layer);
    return out << fmt::format("{} {} from {}, {} (planes {:#x}{}, {} ns)",
                              access.is_write ? "writes" : "reads", access.width, access.first.x,
                              access.first.y, access.planes, surface, in_ns(access.time));
}

std::ostream& operator<<(std::ostream& out, Point point) {
    return out << fmt::format("({}, {})", point.x, point.y);
}

}  // namespace rasterlab
