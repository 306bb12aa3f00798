#pragma once

#include <map>

#include "plan/bus_plan.hpp"

namespace rasterlab {

/// The columns whose fetch a drawing cycle ran over, under `processor` arbitration.
class Snow {
public:
    /// One flag for each column of each scan.
    using Spoilt = std::vector<std::uint8_t>;

    explicit Snow(const BusPlan& plan) : plan_(plan) {}

    /// Spoils every word whose cycle overlaps `from` to `to`.
    void spoil(Instant from, Instant to);

    /// Null for a clean frame.
    [[nodiscard]] const Spoilt* of_frame(std::int64_t frame) const {
        const auto found = frames_.find(frame);
        return found == frames_.end() ? nullptr : &found->second;
    }
    void forget_before(std::int64_t frame) {
        frames_.erase(frames_.begin(), frames_.lower_bound(frame));
    }

private:
    void spoil_burst(const Burst& burst, Spoilt& spoilt, Duration from, Duration to) const;

    const BusPlan& plan_;
    std::map<std::int64_t, Spoilt> frames_;
    // Where the last search ended.
    std::int64_t frame_ = 0;
    std::size_t next_burst_ = 0;
};

}  // namespace rasterlab
