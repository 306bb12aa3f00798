#pragma once

#include "plan/bus_plan.hpp"

namespace rasterlab {

/// How much of any stretch a plan gives to the display. It is quickest if times mostly rise.
class DisplayTime {
public:
    explicit DisplayTime(const BusPlan& plan);

    [[nodiscard]] Duration between(Instant from, Instant to) const {
        const Duration before = until(from);
        return until(to) - before;
    }
    /// When the first of its stretches begins that is not over by `time`.
    [[nodiscard]] Instant next_start(Instant time) const;

private:
    /// A reservation of the display.
    struct Stretch {
        Duration start;
        Duration end;
        Duration earlier;  ///< the time of those before it in its frame
    };

    /// Goes to that stretch, or to the end of its frame, and gives the time into that frame.
    Duration seek(Instant time) const;
    [[nodiscard]] Duration until(Instant time) const;

    const BusPlan& plan_;
    std::vector<Stretch> stretches_;
    Duration in_frame_{};
    // Where the last search ended.
    mutable std::int64_t frame_ = 0;
    mutable std::size_t next_ = 0;
};

}  // namespace rasterlab
