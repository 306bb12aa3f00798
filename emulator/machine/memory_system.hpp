// A controller with its clients. A plan stands in for it where frames repeat, and a machine that
// draws in bands has no memory to share.
#pragma once

#include <functional>
#include <memory>

#include "controller/repeating_intervals.hpp"
#include "display/band_fetch.hpp"
#include "display/display_sources.hpp"
#include "drawing/drawing_port.hpp"
#include "machine/frame_counters.hpp"
#include "plan/bus_plan.hpp"

namespace rasterlab {

class MemorySystem {
public:
    /// The arguments must outlive it.
    static std::unique_ptr<MemorySystem> of(const MachineConfig& config, FrameBuffer& memory,
                                            Timeline& timeline);

    MemorySystem() = default;
    MemorySystem(const MemorySystem&) = delete;
    MemorySystem& operator=(const MemorySystem&) = delete;
    virtual ~MemorySystem() = default;

    virtual DisplaySources sources() = 0;
    virtual DrawingPort& port() = 0;
    // Null, or empty, in a system that has none.
    [[nodiscard]] virtual const BusPlan* plan() const { return nullptr; }
    [[nodiscard]] virtual std::span<const BandFetch::Band> bands() const { return {}; }

    /// Calls `visit(interval, owner)` for what others have of `time`, unless an observer is told of
    /// it.
    using VisitReserved = std::function<void(Interval, BusOwner)>;
    virtual void for_each_reserved(Interval /*time*/, const VisitReserved& /*visit*/) const {}

    /// Lets the other clients catch up with `time`. Drawing will ask for nothing before it.
    virtual void advance(Instant /*time*/) {}
    /// Of an overlay that exists; `advance` first.
    virtual void place_layer(int /*layer*/, Instant /*time*/, Point /*position*/) {}
    /// The picture's buffers have changed over.
    virtual void after_flip() {}
    virtual void set_observer(Observer* observer) = 0;
    /// Fills in the memory's part. `now` is the end of the last of `counters.frames`.
    virtual void count(FrameCounters& counters, Instant now) const = 0;
    [[nodiscard]] virtual bool has_drawing_slot(Instant now) const = 0;
};

}  // namespace rasterlab
