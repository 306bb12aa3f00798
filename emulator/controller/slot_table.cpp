#include "controller/slot_table.hpp"

#include "support/near_search.hpp"

namespace rasterlab {

SlotTable::SlotTable(const MachineConfig& config, const FetchRules& rules)
    : beam_(rules.beam), cycle_(rules.cycle) {
    const MemoryConfig& memory = config.memory;
    const std::int64_t ticks = config.slot_ticks();
    const int lines = config.timing.lines_per_frame();
    const Duration sync = config.timing.pixel_clock.edge(config.timing.horizontal.front);
    const Duration period = beam_.frame_period();
    const auto slots_of = [&](int line) -> const std::vector<int>& {
        const bool as_shown = beam_.scan_on(line) >= 0 || memory.blank_slots.empty();
        return as_shown ? memory.slots : memory.blank_slots;
    };
    const auto start_of = [&](int line, int tick) {
        return sync + Duration{mul_div(line * ticks + tick, period.count(), lines * ticks)};
    };
    // The first line is taken as the next frame's, so that it has one before it.
    for (int line = 1; line <= lines; ++line) {
        const Duration free = start_of(line - 1, slots_of(line - 1).back()) + cycle_;
        for (const int tick : slots_of(line % lines)) {
            if (const Duration start = start_of(line, tick); start >= free)
                starts_.push_back(start % period);
        }
    }
    std::ranges::sort(starts_);
    stretch_ = Divisor(
        static_cast<std::int64_t>(std::bit_ceil(to_size(period.count()) / (starts_.size() + 1))));
    for (Duration from{}; from < period; from += Duration{stretch_.value()})
        first_in_stretch_.push_back(
            to_size(std::ranges::lower_bound(starts_, from) - starts_.begin()));
}

Instant SlotTable::next_slot(Instant time) const {
    const Instant frame = beam_.frame_start(beam_.frame_at(time));
    const Duration offset = time - frame;
    const std::size_t next =
        search_near<Duration>(starts_, first_in_stretch_[to_size(offset.count() / stretch_)],
                              [offset](Duration start) { return start >= offset; });
    return frame + (next < starts_.size() ? starts_[next] : beam_.frame_period() + starts_.front());
}

Instant SlotTable::next_gap(Instant time, Duration length) const {
    for (;;) {
        const Instant slot = next_slot(time - cycle_ + Duration{1});
        if (time + length <= slot) return time;
        time = slot + cycle_;
    }
}

}  // namespace rasterlab
