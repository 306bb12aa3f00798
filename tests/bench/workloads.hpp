// The same work for us and for the untimed peers.
#pragma once

#include <benchmark/benchmark.h>

#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {

inline constexpr Rect bench_screen{0, 0, 1280, 1024};
inline constexpr int fill_side = 100;
inline constexpr int shapes = 1000;
inline constexpr std::string_view bench_text =
    "Pack my box with five dozen liquor jugs, and then some more.";

/// The default machine at 1280x1024@60.
inline MachineConfig bench_machine(std::vector<std::string> settings = {}) {
    settings.emplace_back("video.mode=1280x1024@60");
    return machine_with(settings);
}

void register_preset_benchmarks();

/// Random lines of at least 300 pixels.
inline std::vector<std::pair<Point, Point>> long_lines() {
    Dice dice(1);
    const auto anywhere = [&] {
        return Point{dice.between(0, bench_screen.width - 1),
                     dice.between(0, bench_screen.height - 1)};
    };
    std::vector<std::pair<Point, Point>> lines;
    while (lines.size() < shapes) {
        const Point from = anywhere();
        const Point to = anywhere();
        if (std::max(std::abs(to.x - from.x), std::abs(to.y - from.y)) >= 300)
            lines.emplace_back(from, to);
    }
    return lines;
}

inline std::vector<Point> fill_corners() {
    Dice dice(2);
    std::vector<Point> corners(shapes);
    for (Point& corner : corners)
        corner = {dice.between(0, bench_screen.width - fill_side),
                  dice.between(0, bench_screen.height - fill_side)};
    return corners;
}

}  // namespace rasterlab
