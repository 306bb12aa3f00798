// What the display processor counts while it runs.
#pragma once

#include <vector>

#include "time/units.hpp"

namespace rasterlab {

/// Where the display processor's time went. Waits for the beam are not part of it.
struct ProcessorCounters {
    Duration work{};
    Duration memory{};        ///< stalled while the memory served it, or the host
    Duration wait_scanout{};  ///< stalled because the display had the memory
    Duration wait_refresh{};
    std::int64_t pixels = 0;  ///< written to the frame buffer
    std::int64_t reads = 0;
    std::int64_t writes = 0;
    Duration wait_host{};  ///< a part of `memory`

    [[nodiscard]] Duration stalled() const { return memory + wait_scanout + wait_refresh; }
    [[nodiscard]] Duration busy() const { return work + stalled(); }

    /// Adds what happened between two readings.
    void add_change(const ProcessorCounters& before, const ProcessorCounters& after) {
        work += after.work - before.work;
        memory += after.memory - before.memory;
        wait_scanout += after.wait_scanout - before.wait_scanout;
        wait_refresh += after.wait_refresh - before.wait_refresh;
        wait_host += after.wait_host - before.wait_host;
        pixels += after.pixels - before.pixels;
        reads += after.reads - before.reads;
        writes += after.writes - before.writes;
    }

    friend bool operator==(const ProcessorCounters&, const ProcessorCounters&) = default;
};

/// What some drawing comes to.
struct DrawnCounts {
    std::int64_t pixels = 0;
    std::int64_t reads = 0;
    std::int64_t writes = 0;
    std::int64_t triangles = 0;

    /// Adds `part` in `whole` of each of `more`, rounded down.
    void add(const DrawnCounts& more, Duration part = Duration{1}, Duration whole = Duration{1}) {
        for (const auto count : {&DrawnCounts::pixels, &DrawnCounts::reads, &DrawnCounts::writes,
                                 &DrawnCounts::triangles})
            this->*count +=
                part == whole ? more.*count : mul_div(more.*count, part.count(), whole.count());
    }
};

/// What the stages and engines count.
struct RasterizerCounters {
    std::int64_t triangles = 0;
    // Of triangles, in lock step and with regions.
    std::int64_t pixels_covered = 0;
    std::int64_t pixels_visited = 0;
    std::int64_t triangles_in_buckets = 0;
    std::int64_t bucket_entries = 0;

    Duration band_work{};  ///< what the engine of the bands needs to draw each list once
    Duration edge_work{};  ///< that has been given to the edge stage, if there is one
    /// Empty without stages or engines. An array in lock step is one.
    std::vector<Duration> engine_busy;

    friend bool operator==(const RasterizerCounters&, const RasterizerCounters&) = default;
};

}  // namespace rasterlab
