// What a machine counts while it runs.
#pragma once

#include "time/units.hpp"

namespace rasterlab {

/// Where the display processor's time went. Waits for the beam are not part of it.
struct ProcessorCounters {
    Duration work{};
    Duration memory{};        ///< stalled while the memory served it
    Duration wait_scanout{};  ///< stalled because the display had the memory
    Duration wait_refresh{};
    std::int64_t pixels = 0;  ///< written to the frame buffer
    std::int64_t reads = 0;
    std::int64_t writes = 0;

    [[nodiscard]] Duration stalled() const { return memory + wait_scanout + wait_refresh; }
    [[nodiscard]] Duration busy() const { return work + stalled(); }

    /// Adds what happened between two readings.
    void add_change(const ProcessorCounters& before, const ProcessorCounters& after) {
        work += after.work - before.work;
        memory += after.memory - before.memory;
        wait_scanout += after.wait_scanout - before.wait_scanout;
        wait_refresh += after.wait_refresh - before.wait_refresh;
        pixels += after.pixels - before.pixels;
        reads += after.reads - before.reads;
        writes += after.writes - before.writes;
    }

    friend bool operator==(const ProcessorCounters&, const ProcessorCounters&) = default;
};

/// Who had the port that the processor draws on.
struct BusTime {
    Duration scanout{};
    Duration refresh{};
    Duration drawing{};
    Duration idle{};

    [[nodiscard]] Duration total() const { return scanout + refresh + drawing + idle; }

    friend bool operator==(const BusTime&, const BusTime&) = default;
};

/// Totals over the frames that have ended.
struct FrameCounters {
    std::int64_t frames = 0;
    BusTime bus;
    std::int64_t underflow_pixels = 0;
    std::int64_t torn_frames = 0;

    friend bool operator==(const FrameCounters&, const FrameCounters&) = default;
};

}  // namespace rasterlab
