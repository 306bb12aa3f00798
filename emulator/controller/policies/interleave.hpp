#pragma once

#include "controller/policy.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

/// The even cycles are the display's, and refresh and the guests share the odd ones. The count
/// starts anew with each frame, whose last cycle may be too short to use.
class InterleavePolicy final : public Policy {
public:
    InterleavePolicy(const MachineConfig& config, const FetchRules& rules)
        : Policy(config),
          cycle_(rules.cycle),
          origin_(rules.origin()),
          period_(rules.beam.frame_period()) {}

    [[nodiscard]] std::optional<DisplayWait> longest_wait(Duration /*host*/,
                                                          Duration /*drawing*/) const override {
        return DisplayWait{2 * cycle_};
    }

    [[nodiscard]] bool keeps_time() const override { return true; }
    [[nodiscard]] Interval guest_time(Instant time) const override {
        const Instant frame = frame_of(time);
        const Instant start = time - (time - frame) % (2 * cycle_) + cycle_;
        if (start >= frame + period_)
            return {frame + period_ + cycle_, frame + period_ + 2 * cycle_};
        return {start, std::min(start + cycle_, frame + period_)};
    }
    [[nodiscard]] Duration kept_between(Instant from, Instant to) const override {
        return kept_before(to) - kept_before(from);
    }

    [[nodiscard]] Instant refresh_start(Instant earliest) const override {
        return next_cycle(earliest, cycle_);
    }
    [[nodiscard]] Instant display_start(Instant earliest, int /*streams*/) const override {
        return next_cycle(earliest, {});
    }
    [[nodiscard]] std::int64_t display_words(Instant start, int streams) const override {
        return std::max<std::int64_t>(
            1, (frame_of(start) + period_ + cycle_ - start) / (2 * cycle_ * streams));
    }
    /// Half as fast, as a guest's cycle comes between any two words and takes the row away.
    [[nodiscard]] MemoryConfig display_memory(MemoryConfig memory) const override {
        memory.cycle = 2 * cycle_;
        memory.page_cycle = memory.refresh_interval = {};
        return memory;
    }
    /// The first word does not have a guest's cycle before it.
    void read_for_display(Device& device, const Access& access, Instant start,
                          Service& service) const override {
        device.serve(access, start - cycle_, service, nullptr);
        service.start = start;
    }

private:
    [[nodiscard]] Instant frame_of(Instant time) const {
        return origin_ + floor_div((time - origin_).count(), period_.count()) * period_;
    }

    /// The first whole cycle from `time` on that is even (`phase` is zero) or odd (it is a cycle).
    [[nodiscard]] Instant next_cycle(Instant time, Duration phase) const {
        if (time >= never) return never;
        const Instant first = frame_of(time) + phase;
        const Instant start =
            first + ceil_div((time - first).count(), 2 * cycle_.count()) * 2 * cycle_;
        return start + cycle_ <= first - phase + period_ ? start : first + period_;
    }

    [[nodiscard]] Duration kept_before(Instant time) const {
        const auto kept_in = [&](Duration span) {
            return span / (2 * cycle_) * cycle_ + std::min(span % (2 * cycle_), cycle_);
        };
        return (frame_of(time) - origin_) / period_ * kept_in(period_) +
               kept_in(time - frame_of(time));
    }

    Duration cycle_;
    Instant origin_;
    Duration period_;
};

}  // namespace rasterlab
