// When the arbitration lets the host and drawing have the memory, found by counting through a
// frame.
#pragma once

#include <algorithm>

#include "reference/raster.hpp"

namespace rasterlab::reference {

struct Span {
    Instant start;
    Instant end;
};

/// The same spans in every frame.
class EveryFrame {
public:
    explicit EveryFrame(Duration period) : period_(period) {}

    /// They begin within a period.
    void add(Duration start, Duration length) {
        const Span span{Instant{start}, Instant{start + length}};
        spans_.insert(std::ranges::upper_bound(spans_, span.start, {}, &Span::start), span);
    }

    /// The first that is not over at `time`.
    [[nodiscard]] Span from(Instant time) const {
        if (spans_.empty()) return {never, never};
        for (Duration shift = (time.time_since_epoch() / period_ - 2) * period_;;
             shift += period_) {
            const auto next = std::ranges::upper_bound(spans_, time - shift, {}, &Span::end);
            if (next != spans_.end()) return {next->start + shift, next->end + shift};
        }
    }

    /// The first start or end after `time`.
    [[nodiscard]] Instant change_after(Instant time) const {
        const Span span = from(time);
        return span.start > time ? span.start : span.end;
    }

private:
    Duration period_;
    std::vector<Span> spans_;
};

/// The whole cycles with that parity, counted from each frame's `origin`.
inline EveryFrame every_second_cycle(const MemoryConfig& memory, const Raster& raster,
                                     Duration origin, int parity) {
    EveryFrame cycles(raster.period);
    for (Duration start = parity * memory.cycle; start + memory.cycle <= raster.period;
         start += 2 * memory.cycle)
        cycles.add(origin + start, memory.cycle);
    return cycles;
}

inline EveryFrame blankings_of(const Raster& raster) {
    EveryFrame blankings(raster.period);
    Duration off{};
    for (const Raster::Scan& scan : raster.scans) {
        if (scan.pixel_times.front() > off) blankings.add(off, scan.pixel_times.front() - off);
        off = scan.end;
    }
    return blankings;
}

inline EveryFrame slots_of(const MachineConfig& config, const Raster& raster) {
    EveryFrame slots(raster.period);
    const MemoryConfig& memory = config.memory;
    const std::int64_t lines = std::ssize(raster.line_starts) - 1;
    const int ticks = config.slot_ticks();
    const Duration first_sync = config.timing.pixel_clock.edge(config.timing.horizontal.front);
    const auto ticks_of = [&](std::int64_t line) -> const std::vector<int>& {
        const bool blank = std::ranges::none_of(raster.fields, [&](const Raster::Field& field) {
            return to_size(line) >= field.first_line &&
                   to_size(line) < field.first_line + field.end_scan - field.first_scan;
        });
        return blank && !memory.blank_slots.empty() ? memory.blank_slots : memory.slots;
    };
    const auto time_of = [&](std::int64_t line, int tick) {
        return first_sync + (line * ticks + tick) * raster.period / (lines * ticks);
    };
    Duration free = time_of(lines - 1, ticks_of(lines - 1).back()) + memory.cycle - raster.period;
    for (std::int64_t line = 0; line < lines; ++line) {
        for (const int tick : ticks_of(line)) {
            if (time_of(line, tick) < free) continue;
            slots.add(time_of(line, tick) % raster.period, memory.cycle);
            free = time_of(line, tick) + memory.cycle;
        }
    }
    return slots;
}

}  // namespace rasterlab::reference
