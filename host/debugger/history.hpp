#pragma once

#include <deque>
#include <optional>

#include "machine/machine.hpp"

namespace rasterlab {

/// The counters at the ends of the last frames, for live figures and their graphs.
class History {
public:
    static constexpr std::size_t length = 180;

    /// What happened over some frames.
    struct Totals {
        BusTime bus;
        ProcessorCounters processor;
        std::int64_t bursts = 0;
        std::int64_t row_misses = 0;
        Duration opening{};
        std::int64_t host_requests = 0;
        Seconds host_latency{};     ///< of all those together
        std::int64_t pictures = 0;  ///< that the program has completed
    };

    void note_frame(const Machine& machine, std::int64_t pictures) {
        const FrameCounters& counters = machine.frame_counters();
        totals_.push_back({counters.bus, machine.processor_counters(), counters.bursts.bursts,
                           counters.bursts.row_misses, counters.bursts.use.opening,
                           counters.host.requests, counters.host.total_latency, pictures});
        // A plan's takes a search, and is the same in every frame.
        if (machine.plan() == nullptr || counters.frames == 1)
            fifo_least_words_ = machine.scanout().fifo_least_words();
        bands_.assign(machine.bands().begin(), machine.bands().end());
        if (totals_.size() > length + 1) totals_.pop_front();
    }

    [[nodiscard]] std::size_t frames() const { return totals_.size() - 1; }
    /// Frames `first` up to `end`, where 0 is the oldest that is kept.
    [[nodiscard]] Totals between(std::size_t first, std::size_t end) const {
        const Totals& before = totals_[first];
        const Totals& after = totals_[end];
        Totals totals{
            {after.bus.scanout - before.bus.scanout, after.bus.refresh - before.bus.refresh,
             after.bus.drawing - before.bus.drawing, after.bus.idle - before.bus.idle,
             after.bus.host - before.bus.host},
            {},
            after.bursts - before.bursts,
            after.row_misses - before.row_misses,
            after.opening - before.opening,
            after.host_requests - before.host_requests,
            after.host_latency - before.host_latency,
            std::max<std::int64_t>(0, after.pictures - before.pictures)};
        totals.processor.add_change(before.processor, after.processor);
        return totals;
    }
    [[nodiscard]] Totals last(std::size_t count) const {
        return between(frames() - std::min(count, frames()), frames());
    }
    /// Since reset.
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const { return fifo_least_words_; }
    /// Of the last frame that has ended.
    [[nodiscard]] std::span<const BandFetch::Band> bands() const { return bands_; }

private:
    std::deque<Totals> totals_{1};
    std::optional<std::int64_t> fifo_least_words_;
    std::vector<BandFetch::Band> bands_;
};

}  // namespace rasterlab
