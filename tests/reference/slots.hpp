// The slots of `slots` arbitration, found by counting the ticks of a frame.
#pragma once

#include <algorithm>

#include "reference/raster.hpp"

namespace rasterlab::reference {

class Slots {
public:
    Slots(const MachineConfig& config, const Raster& raster) : period_(raster.period) {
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
            return first_sync + (line * ticks + tick) * period_ / (lines * ticks);
        };
        Duration free = time_of(lines - 1, ticks_of(lines - 1).back()) + memory.cycle - period_;
        for (std::int64_t line = 0; line < lines; ++line) {
            for (const int tick : ticks_of(line)) {
                if (time_of(line, tick) < free) continue;
                starts_.push_back(time_of(line, tick) % period_);
                free = time_of(line, tick) + memory.cycle;
            }
        }
        std::ranges::sort(starts_);
    }

    /// The start of the first slot that begins after `time`.
    [[nodiscard]] Instant after(Instant time) const {
        const Instant frame{floor_div(time.time_since_epoch().count(), period_.count()) * period_};
        const auto next = std::ranges::upper_bound(starts_, time - frame);
        return frame + (next == starts_.end() ? period_ + starts_.front() : *next);
    }

private:
    Duration period_;
    std::vector<Duration> starts_;
};

}  // namespace rasterlab::reference
