#pragma once

#include <vector>

#include "support/ratio.hpp"
#include "time/units.hpp"

namespace rasterlab {

struct Interval {
    Instant start;
    Instant end;

    [[nodiscard]] bool overlaps(Interval other) const {
        return start < other.end && other.start < end;
    }
};

/// Intervals that are the same in every frame.
class RepeatingIntervals {
public:
    /// Those of the first frame: in order, without overlap, and within a `period` from the first.
    RepeatingIntervals(const std::vector<Interval>& intervals, Duration period);

    /// The first that is not over by `time`. It is at `never` if there are none.
    [[nodiscard]] Interval next(Instant time) const;
    /// How much of the time from `from` to `to` they cover.
    [[nodiscard]] Duration between(Instant from, Instant to) const {
        return before(to) - before(from);
    }

private:
    /// Times count from the start of the first interval.
    struct Item {
        Duration start;
        Duration end;
        Duration earlier;  ///< the time of all before it
    };
    struct Place {
        std::int64_t periods;
        Duration offset;
        const Item& item;
    };

    [[nodiscard]] Place locate(Instant time) const;
    [[nodiscard]] Place search(Instant time) const;
    [[nodiscard]] Duration before(Instant time) const;

    Instant origin_;
    Divisor period_;
    std::vector<Item> items_;  ///< ends with the first of the next frame
    /// A frame is cut into about as many parts as it has intervals, to find them quickly.
    Divisor part_;
    std::vector<std::size_t> first_in_part_;
    /// A cache, so no two threads may share this.
    mutable struct {
        Instant frame_start;
        std::int64_t periods = 0;
        std::size_t index = 0;
    } latest_;
};

}  // namespace rasterlab
