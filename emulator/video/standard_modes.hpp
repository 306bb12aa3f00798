// The timings that standards list.
#pragma once

#include <optional>
#include <span>
#include <vector>

#include "video/timing.hpp"

namespace rasterlab {

struct StandardMode {
    enum Flag : std::uint8_t {
        hsync_positive = 1,
        vsync_positive = 2,
        interlaced = 4,
        even_total = 8,   ///< interlaced, but without the half line
        reduced = 16,     ///< reduced blanking
        doublescan = 32,  ///< and a frame has an odd number of lines
    };
    struct Counts {
        int active, front, sync, back;
    };

    int id;
    double clock_khz;
    Counts horizontal;  ///< borders count as porch
    Counts vertical;    ///< of one field, less the half line
    int flags;

    [[nodiscard]] VideoTiming timing(ModeSource source) const;
};

std::span<const StandardMode> dmt_modes();
std::span<const StandardMode> vic_modes();
std::span<const StandardMode> vga_modes();
/// 525 and 625 lines interlaced, then a field of each as a progressive frame.
std::span<const StandardMode> television_modes();

std::optional<VideoTiming> dmt_timing(std::int64_t id);
std::optional<VideoTiming> vic_timing(std::int64_t id);

/// The shape of the picture that CTA-861 gives a VIC, as width over height.
double vic_aspect(int id);
/// 2 if CTA-861 has the source send each pixel twice, else 1.
int pixel_repeat(const VideoTiming& timing);

}  // namespace rasterlab
