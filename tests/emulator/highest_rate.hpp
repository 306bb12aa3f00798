#pragma once

#include "budget/budget.hpp"

namespace rasterlab {

/// The machine just below the highest rate that its `budget` passes; nothing if that is under
/// `least_hz`, or fails after all.
inline std::optional<MachineConfig> at_highest_rate(MachineConfig config, const Budget& budget,
                                                    Drawing drawing, double least_hz) {
    const double hz =
        (drawing == Drawing::idle ? budget : budget.while_drawing).max_field_hz * 0.9999;
    if (hz < least_hz) return std::nullopt;
    config.timing = config.timing.at_field_rate(hz);
    return meets_limits(config, drawing) ? std::optional(config) : std::nullopt;
}

}  // namespace rasterlab
