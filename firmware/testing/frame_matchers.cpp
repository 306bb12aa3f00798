// The matchers that do what the checks of the screen do.
#include <fmt/format.h>

#include "instructions/screen_checks.hpp"
#include "testing/judge.hpp"

namespace rasterlab {
namespace {

Grid<Rgb> grid_of(const ShownFrame& frame) {
    Grid<Rgb> grid(frame.width, frame.height);
    std::ranges::copy(frame.colors, grid.cells().begin());
    return grid;
}

/// `check` throws Fault to object.
Judge<Bench> frame_judge(std::string description, std::function<void(const ShownFrame&)> check) {
    return {std::move(description), [check = std::move(check)](const Bench& bench) -> Objection {
                try {
                    check(bench.last_frame());
                } catch (const Fault& fault) {
                    return fault.what();
                }
                return std::nullopt;
            }};
}

}  // namespace

testing::Matcher<const Bench&> ShowsColor(Point at, std::uint32_t color) {
    return frame_judge(fmt::format("shows 0x{:06X} at {}, {}", color, at.x, at.y),
                       [=](const ShownFrame& frame) { require_color(grid_of(frame), at, color); });
}

testing::Matcher<const Bench&> ShowsFrame(const std::string& png_file) {
    return frame_judge("shows the frame of " + png_file, [=](const ShownFrame& frame) {
        frame_check_for_kit()(grid_of(frame), png_file, "");
    });
}

testing::Matcher<const Bench&> ShowsCleanFrame() {
    return frame_judge("shows a clean frame", [](const ShownFrame& frame) {
        FrameCounters counters;
        counters.torn_frames = frame.is_torn ? 1 : 0;
        counters.underflow_pixels = frame.underflow_pixels;
        counters.sprites_dropped = frame.dropped_sprite_rows;
        counters.bands.dropped = frame.dropped_band_parts;
        require_clean(counters);
    });
}

}  // namespace rasterlab
