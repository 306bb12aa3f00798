// Seeded property tests on a small bench.
#pragma once

#include <fmt/format.h>
#include <rapidcheck.h>

#include <set>

#include "rasterlab/bench.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {

using PixelSet = std::set<Point>;

inline constexpr Rect canvas{0, 0, 40, 30};

/// Runs `property` on the same cases each time, and fails with a shrunk one.
inline void check_property(const std::function<void()>& property) {
    rc::detail::TestParams parameters;
    parameters.seed = 1;
    parameters.maxSuccess = case_count(100);
    const rc::detail::TestResult result =
        rc::detail::checkTestable([&] { property(); }, rc::detail::TestMetadata{}, parameters);
    std::ostringstream message;
    rc::detail::printResultMessage(result, message);
    EXPECT_TRUE(result.is<rc::detail::SuccessResult>()) << message.str();
}

inline int any_int(int low, int high) {
    return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange(low, high + 1));
}

/// Up to `beyond` outside the canvas.
inline Point any_point(int beyond = 8) {
    return {any_int(-beyond, canvas.width + beyond), any_int(-beyond, canvas.height + beyond)};
}

inline BenchOptions any_bench() {
    constexpr std::array layouts{"packed", "planar", "parallel"};
    constexpr std::array masks{"bit", "byte", "none"};
    return {canvas.width,
            canvas.height,
            any_int(1, 32),
            {fmt::format("framebuffer.layout={}", layouts[to_size(any_int(0, 2))]),
             fmt::format("memory.bus_bits={}", 1 << any_int(2, 7)),
             fmt::format("memory.write_mask={}", masks[to_size(any_int(0, 2))]),
             fmt::format("memory.block_write={}", any_int(1, 4))}};
}

inline std::string operands_of(const std::vector<Point>& points) {
    std::string text;
    for (const Point point : points)
        text += fmt::format("{}{}, {}", text.empty() ? "" : ", ", point.x, point.y);
    return text;
}

template <typename Holds>
PixelSet pixels_where(const Holds& holds, Rect box = canvas) {
    PixelSet pixels;
    for (int y = box.top(); y < box.bottom(); ++y) {
        for (int x = box.left(); x < box.right(); ++x) {
            if (holds(Point{x, y})) pixels.insert({x, y});
        }
    }
    return pixels;
}

inline PixelSet lit_pixels(const Bench& bench) {
    return pixels_where([&](Point at) { return bench.pixel(at) != 0; }, bench.bounds());
}

inline void require(const Bench& bench, const testing::Matcher<const Bench&>& matcher,
                    const std::string& program) {
    testing::StringMatchResultListener why;
    if (!matcher.MatchAndExplain(bench, &why)) RC_FAIL(program + "\n" + why.str());
}

/// On any bench, under any clip, by copy or XOR: `program` lights the part of `shape` that is
/// visible, and writes each pixel once.
inline void require_shape(const std::string& program, const PixelSet& shape) {
    Bench bench(any_bench());
    std::string setup = any_int(0, 1) == 0 ? "rop copy\n" : "rop xor\n";
    if (any_int(0, 1) == 1)
        setup += fmt::format("clip {}, 25, 18\n", operands_of({any_point(0) - Point{10, 8}}));
    bench.run(setup + program);
    std::vector<Point> visible;
    std::ranges::copy_if(shape, std::back_inserter(visible),
                         [&](Point at) { return bench.clip().contains(at); });
    require(bench, HasPixels(visible), setup + program);
    require(bench, WroteEachPixelOnce(), setup + program);
}

}  // namespace rasterlab
