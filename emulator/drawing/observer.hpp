#pragma once

#include "controller/bus_watcher.hpp"
#include "display/fetch_watcher.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

/// Back-to-back drawing cycles within one memory row.
struct AccessRun {
    Instant start;
    Instant end;
    int reads = 0;
    int writes = 0;
    bool row_was_open = false;
    Surface surface = Surface::picture;
    int layer = 0;  ///< with `buffer`, only of the picture and of window IDs
    int buffer = 0;
    Point first{};  ///< the pixels reached, or the cells: `width` of them from here
    int width = 0;
    Pixel planes = 0;
    const std::uint8_t* coverage =
        nullptr;  ///< if not null, which of those pixels; dies with the call

    int engine = -1;  ///< where engines take primitives in turn

    [[nodiscard]] bool writes_pixel(Point pixel) const {
        return writes > 0 && Rect{first.x, first.y, width, 1}.contains(pixel) &&
               (coverage == nullptr || coverage[pixel.x - first.x] != 0);
    }
};

/// Told of what the processor does to the hardware, after the fact. Observing changes no result.
class Observer : public BusWatcher, public FetchWatcher {
public:
    /// Whether each run should be a single cycle. Asked before each run. A burst stays whole.
    [[nodiscard]] virtual bool wants_single_cycles() const { return false; }
    virtual void on_access(const AccessRun& run) = 0;
    /// A region has been given to an engine. Its pixels have been reported before.
    virtual void on_region(Rect /*region*/, int /*engine*/) {}
    virtual void on_table_write(Instant /*time*/) {}
    virtual void on_swap(Instant /*time*/) {}
};

}  // namespace rasterlab
