// The VCD of a usual video design: two counters that begin at the first shown pixel.
#pragma once

#include <fmt/format.h>

#include <functional>

#include "color/dac.hpp"
#include "rasterlab/geometry.hpp"
#include "video/timing.hpp"

namespace rasterlab {

/// Its neighbours always differ.
inline Rgb detailed_color(Point at, int frame) {
    return pack_rgb(static_cast<unsigned>(at.x * 7 + 1) & 0xFFU,
                    static_cast<unsigned>(at.y * 5) & 0xFFU,
                    static_cast<unsigned>(frame * 16 + 15) & 0xFFU);
}

struct VideoDump {
    Axis across{32, 3, 5, 7};
    Axis down{24, 2, 3, 4};
    int frames = 2;  ///< whole ones, after the picture that the counters begin with
    int clocks_per_pixel = 1;
    std::int64_t clock_ps = 40'000;
    bool has_clock = true;
    std::string enable = "de";  ///< its name; "blank" is inverted, and "" leaves it out
    /// A colour above 0xFFFFFF is `x`. The frame counts from -1.
    std::function<Rgb(Point, int frame)> color = detailed_color;

    [[nodiscard]] std::string text() const {
        std::string text = "$timescale 1ps $end\n$scope module tb $end\n";
        if (has_clock) text += "$var reg 1 c clk $end\n";
        if (!enable.empty()) text += fmt::format("$var reg 1 d {} $end\n", enable);
        text +=
            "$var reg 1 h hsync $end\n$var reg 1 v vsync $end\n$var reg 24 p rgb [23:0] "
            "$end\n$upscope $end\n$enddefinitions $end\n";
        const int lines = frames * down.total() + down.active + down.front + 1;
        std::array<std::string, 4> written;
        std::int64_t time = 0;
        for (int line = 0; line < lines; ++line) {
            for (int x = 0; x < across.total(); ++x) {
                text += fmt::format("#{}\n", time);
                const auto levels = levels_at({x, line % down.total()}, line / down.total() - 1);
                for (std::size_t pin = 0; pin < levels.size(); ++pin) {
                    if (std::exchange(written[pin], levels[pin]) != levels[pin])
                        text += levels[pin];
                }
                for (int clock = 0; clock < clocks_per_pixel; ++clock, time += clock_ps) {
                    if (has_clock)
                        text += fmt::format("#{}\n1c\n#{}\n0c\n", time, time + clock_ps / 2);
                }
            }
        }
        return text;
    }

private:
    [[nodiscard]] std::array<std::string, 4> levels_at(Point at, int frame) const {
        const auto sync = [](const Axis& axis, int count) {
            const int after = count - axis.active - axis.front;
            return (after >= 0 && after < axis.sync) == axis.sync_positive ? 1 : 0;
        };
        const bool shows = at.x < across.active && at.y < down.active;
        const Rgb rgb = shows ? color(at, frame) : 0;
        return {fmt::format("{}h\n", sync(across, at.x)), fmt::format("{}v\n", sync(down, at.y)),
                enable.empty() ? "" : fmt::format("{}d\n", shows == (enable == "blank") ? 0 : 1),
                rgb > 0xFFFFFF ? "bx p\n" : fmt::format("b{:b} p\n", rgb)};
    }
};

}  // namespace rasterlab
