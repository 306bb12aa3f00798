// The timings of IBM's VGA, and those of television at BT.601's sampling rate.
#include <array>

#include "video/standard_modes.hpp"

namespace rasterlab {

std::span<const StandardMode> vga_modes() {
    constexpr int hp = StandardMode::hsync_positive;
    constexpr int vp = StandardMode::vsync_positive;
    constexpr int twice = StandardMode::doublescan;
    // The adapter has two crystals and a divider, and frames of 449 or 525 lines.
    static constexpr auto modes = std::to_array<StandardMode>({
        {0, 28322, {720, 18, 108, 54}, {400, 12, 2, 35}, vp},
        {0, 28322, {720, 18, 108, 54}, {350, 37, 2, 60}, hp},
        {0, 25175, {640, 16, 96, 48}, {480, 10, 2, 33}, 0},
        {0, 25175, {640, 16, 96, 48}, {400, 12, 2, 35}, vp},
        {0, 25175, {640, 16, 96, 48}, {350, 37, 2, 60}, hp},
        {0, 25175, {640, 16, 96, 48}, {200, 6, 1, 17}, vp | twice},
        {0, 12587.5, {320, 8, 48, 24}, {240, 5, 1, 16}, twice},
        {0, 12587.5, {320, 8, 48, 24}, {200, 6, 1, 17}, vp | twice},
    });
    return modes;
}

std::span<const StandardMode> television_modes() {
    constexpr int lace = StandardMode::interlaced;
    static constexpr auto modes = std::to_array<StandardMode>({
        {0, 13500, {720, 19, 62, 57}, {240, 4, 3, 15}, lace},
        {0, 13500, {720, 12, 63, 69}, {288, 2, 3, 19}, lace},
        {0, 13500, {720, 19, 62, 57}, {240, 4, 3, 15}, 0},
        {0, 13500, {720, 12, 63, 69}, {288, 2, 3, 19}, 0},
    });
    return modes;
}

}  // namespace rasterlab
