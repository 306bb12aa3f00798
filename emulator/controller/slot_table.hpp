// The instants at which drawing and the host may start under `slots` arbitration. Each slot is a
// full cycle, and every frame has the same.
#pragma once

#include "controller/fetch_rules.hpp"

namespace rasterlab {

class SlotTable {
public:
    SlotTable(const MachineConfig& config, const FetchRules& rules);

    /// The start of the first slot from `time` on.
    [[nodiscard]] Instant next_slot(Instant time) const;
    /// The first instant from `time` on that is followed by `length` without a slot.
    [[nodiscard]] Instant next_gap(Instant time, Duration length) const;
    [[nodiscard]] Duration time_in_frame() const { return std::ssize(starts_) * cycle_; }

private:
    Beam beam_;
    Duration cycle_;
    std::vector<Duration> starts_;  ///< in a frame, in order
    /// A frame is cut into about as many stretches as it has slots.
    Divisor stretch_;
    std::vector<std::size_t> first_in_stretch_;  ///< or after it, as an index of `starts_`
};

}  // namespace rasterlab
