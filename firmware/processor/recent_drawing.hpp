// What the latest instructions have handed to engines. Those may not have finished it, and then the
// profile must not count it.
#pragma once

#include <deque>

#include "description/rasterizer_config.hpp"
#include "drawing/counters.hpp"

namespace rasterlab {

class RecentDrawing {
public:
    /// The instruction at `address` has changed the totals from `before` to `after`.
    void note(int address, const ProcessorCounters& before, const ProcessorCounters& after) {
        if (after.reads == before.reads && after.writes == before.writes) return;
        if (entries_.empty() || entries_.back().address != address) entries_.push_back({address});
        entries_.back().counters.add_change(before, after);
        if (entries_.size() > max_bucketed_primitives) entries_.pop_front();
    }

    /// Takes the pixels, reads and writes by which `finished` is behind `handed_on` out of
    /// `counters_at(address)`, from the latest instruction back.
    template <typename CountersAt>
    void take_back(const ProcessorCounters& handed_on, const ProcessorCounters& finished,
                   const CountersAt& counters_at) const {
        for (const auto count :
             {&ProcessorCounters::pixels, &ProcessorCounters::reads, &ProcessorCounters::writes}) {
            std::int64_t left = handed_on.*count - finished.*count;
            for (auto entry = entries_.rbegin(); left > 0 && entry != entries_.rend(); ++entry) {
                const std::int64_t own = std::min(left, entry->counters.*count);
                counters_at(entry->address).*count -= own;
                left -= own;
            }
        }
    }

private:
    struct Entry {
        int address;
        ProcessorCounters counters{};
    };

    std::deque<Entry> entries_;
};

}  // namespace rasterlab
