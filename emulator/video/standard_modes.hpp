// The timings that VESA DMT and CTA-861 list.
#pragma once

#include <span>

#include "video/timing.hpp"

namespace rasterlab {

struct StandardMode {
    enum Flag : std::uint8_t {
        hsync_positive = 1,
        vsync_positive = 2,
        interlaced = 4,
        even_total = 8,  ///< interlaced, but without the half line
        reduced = 16,    ///< reduced blanking
    };
    struct Counts {
        int active, front, sync, back;
    };

    int id;
    int clock_khz;
    Counts horizontal;  ///< borders count as porch
    Counts vertical;    ///< of one field, less the half line
    int flags;

    [[nodiscard]] VideoTiming timing() const {
        const Axis across{horizontal.active, horizontal.front, horizontal.sync, horizontal.back,
                          (flags & hsync_positive) != 0};
        const Axis down{vertical.active, vertical.front, vertical.sync, vertical.back,
                        (flags & vsync_positive) != 0};
        const bool two_fields = (flags & interlaced) != 0;
        return {Frequency::from_hz(clock_khz * 1e3), across,
                two_fields ? interlaced_frame(down, (flags & even_total) == 0) : down, two_fields};
    }
};

std::span<const StandardMode> dmt_modes();
std::span<const StandardMode> vic_modes();

}  // namespace rasterlab
