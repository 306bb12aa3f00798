#pragma once

#include <deque>

#include "machine/machine.hpp"

namespace rasterlab {

/// The counters at the ends of the last frames, for live figures and their graphs.
class History {
public:
    static constexpr std::size_t length = 180;

    /// What happened over some frames.
    struct Stretch {
        BusTime bus;
        ProcessorCounters processor;
    };

    void note_frame(const Machine& machine) {
        totals_.push_back({machine.frame_counters().bus, machine.processor_counters()});
        if (totals_.size() > length + 1) totals_.pop_front();
    }

    [[nodiscard]] std::size_t frames() const { return totals_.size() - 1; }
    /// Frames `first` up to `end`, where 0 is the oldest that is kept.
    [[nodiscard]] Stretch between(std::size_t first, std::size_t end) const {
        const BusTime& before = totals_[first].bus;
        const BusTime& after = totals_[end].bus;
        Stretch stretch{{after.scanout - before.scanout, after.refresh - before.refresh,
                         after.drawing - before.drawing, after.idle - before.idle},
                        {}};
        stretch.processor.add_change(totals_[first].processor, totals_[end].processor);
        return stretch;
    }
    [[nodiscard]] Stretch last(std::size_t count) const {
        return between(frames() - std::min(count, frames()), frames());
    }

private:
    std::deque<Stretch> totals_{1};
};

}  // namespace rasterlab
