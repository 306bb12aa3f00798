#include "controller/repeating_intervals.hpp"

#include <bit>

#include "support/near_search.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

RepeatingIntervals::RepeatingIntervals(const std::vector<Interval>& intervals, Duration period)
    : period_(period.count()),
      part_(static_cast<std::int64_t>(
          std::bit_ceil(to_size(period.count()) / (intervals.size() + 1)))) {
    if (intervals.empty()) return;
    // A fetch can begin before time zero, and no time may lie before the origin.
    origin_ = intervals.front().start - 2 * period;
    latest_.frame_start = origin_;
    Duration covered{};
    for (const auto [start, end] : intervals) {
        items_.push_back({start - intervals.front().start, end - intervals.front().start, covered});
        covered += end - start;
    }
    items_.push_back({period, period + items_.front().end, covered});
    std::size_t first = 0;
    for (Duration from{}; from < period; from += Duration{part_.value()}) {
        while (items_[first].end <= from) ++first;
        first_in_part_.push_back(first);
    }
}

RepeatingIntervals::Place RepeatingIntervals::locate(Instant time) const {
    // Most times lie at the interval of the time before, or at a neighbour of that.
    if (const Duration offset = time - latest_.frame_start; offset.count() < period_.value()) {
        std::size_t index = latest_.index;
        if (items_[index].end <= offset) {
            ++index;
        } else if (index > 1 && items_[index - 1].end > offset) {
            --index;
        }
        if (index > 0 && items_[index - 1].end <= offset && offset < items_[index].end) {
            latest_.index = index;
            return {latest_.periods, offset, items_[index]};
        }
    }
    return search(time);
}

[[gnu::noinline]] RepeatingIntervals::Place RepeatingIntervals::search(Instant time) const {
    const std::int64_t periods = (time - origin_).count() / period_;
    const Duration offset = time - origin_ - Duration{periods * period_.value()};
    const std::size_t index =
        search_near<Item>(items_, first_in_part_[to_size(offset.count() / part_)],
                          [offset](const Item& item) { return item.end > offset; });
    latest_ = {time - offset, periods, index};
    return {periods, offset, items_[index]};
}

Interval RepeatingIntervals::next(Instant time) const {
    if (items_.empty() || time >= never) return {never, never};
    const Place place = locate(time);
    return {time - place.offset + place.item.start, time - place.offset + place.item.end};
}

Duration RepeatingIntervals::before(Instant time) const {
    if (items_.empty()) return {};
    const Place place = locate(time);
    return place.periods * items_.back().earlier + place.item.earlier +
           std::max(Duration{}, place.offset - place.item.start);
}

}  // namespace rasterlab
