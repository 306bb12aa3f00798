// What source code calls the numbers of a video timing.
#pragma once

#include <optional>
#include <string>

namespace rasterlab {

enum class TimingPart : std::uint8_t {
    // These have an axis.
    active,
    size,  ///< "width" or "height", which many other things have too
    front,
    sync,
    back,
    sync_start,
    sync_end,
    total,
    // An STM32's LTDC counts from the start of the sync, and less 1.
    to_back_end,
    to_active_end,
    to_total_end,
    positive,
    negative,
    // These have none.
    clock_hz,
    clock_khz,
    clock_mhz,
    clock,  ///< in a unit that the name does not tell
    flags,
    interlaced,
    doublescan,
    scans,
    extra_line,
    double_clock
};

struct TimingName {
    TimingPart part{};
    bool is_vertical = false;
    std::string prefix{};  ///< "lcd" of `LCD_H_RES`
};

/// Nothing unless the name ends in one that is known. Case, `_` and `-` do not count.
std::optional<TimingName> timing_name_of(std::string_view name);

}  // namespace rasterlab
