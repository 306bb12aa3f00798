#pragma once

#include "controller/policy.hpp"

namespace rasterlab {

/// A guest gets one full cycle at each tick of a list. The display and refresh have the time
/// between.
class SlotPolicy final : public Policy {
public:
    SlotPolicy(const MachineConfig& config, const FetchRules& rules)
        : Policy(config),
          timing_(rules.timing),
          slots_(slots_of(config, rules), rules.beam.frame_period()) {}

    [[nodiscard]] std::optional<DisplayWait> longest_wait(Duration /*host*/,
                                                          Duration /*drawing*/) const override {
        return std::nullopt;
    }

    [[nodiscard]] bool keeps_time() const override { return true; }
    [[nodiscard]] Interval guest_time(Instant time) const override { return slots_.next(time); }
    [[nodiscard]] Duration kept_between(Instant from, Instant to) const override {
        const bool lies_in_gap = slots_.next(from).start >= to;
        return to - from - (lies_in_gap ? Duration{} : slots_.between(from, to));
    }

    [[nodiscard]] Instant refresh_start(Instant earliest) const override {
        return gap_from(earliest, 1, refresh_gap_);
    }
    [[nodiscard]] Instant display_start(Instant earliest, int streams) const override {
        return gap_from(earliest, streams, display_gap_);
    }
    [[nodiscard]] std::int64_t display_words(Instant start, int streams) const override {
        const bool is_known = start == display_gap_.asked.end;
        Duration room = (is_known ? display_gap_.end : slots_.next(start).start) - start;
        if (streams > 1) room /= streams;
        return 1 + timing_.cycles_within(room - timing_.full_cycle(), true);
    }

private:
    /// From any time in `asked`, the first gap for so many `cycles` begins at its end, and lasts
    /// until `end`.
    struct FoundGap {
        Interval asked{never, never};
        int cycles = 0;
        Instant end = never;
    };

    /// The controller asks again at each decision, and blank lines may have many slots in a row.
    Instant gap_from(Instant earliest, int cycles, FoundGap& last) const {
        if (cycles == last.cycles && last.asked.start <= earliest && earliest <= last.asked.end)
            return last.asked.end;
        Instant start = earliest;
        Interval slot{never, never};
        for (; start < never; start = slot.end) {
            slot = slots_.next(start);
            if (start + timing_.time(cycles, cycles) <= slot.start) break;
        }
        last = {{earliest, start}, cycles, slot.start};
        return start;
    }

    static std::vector<Interval> slots_of(const MachineConfig& config, const FetchRules& rules) {
        const MemoryConfig& memory = config.memory;
        const std::int64_t ticks = config.slot_ticks();
        const int lines = config.timing.lines_per_frame();
        const Duration sync = config.timing.pixel_clock.edge(config.timing.horizontal.front);
        const Duration period = rules.beam.frame_period();
        const auto ticks_of = [&](int line) -> const std::vector<int>& {
            const bool as_shown = rules.beam.scan_on(line) >= 0 || memory.blank_slots.empty();
            return as_shown ? memory.slots : memory.blank_slots;
        };
        const auto start_of = [&](int line, int tick) {
            return sync + Duration{mul_div(line * ticks + tick, period.count(), lines * ticks)};
        };
        std::vector<Interval> all;
        // The first line is taken as the next frame's, so that it has one before it.
        for (int line = 1; line <= lines; ++line) {
            const Duration free = start_of(line - 1, ticks_of(line - 1).back()) + rules.cycle;
            for (const int tick : ticks_of(line % lines)) {
                if (const Duration start = start_of(line, tick); start >= free)
                    all.push_back({Instant{start % period}, Instant{start % period + rules.cycle}});
            }
        }
        std::ranges::sort(all, {}, &Interval::start);
        return all;
    }

    AsyncTiming timing_;
    RepeatingIntervals slots_;
    mutable FoundGap refresh_gap_;
    mutable FoundGap display_gap_;
};

}  // namespace rasterlab
