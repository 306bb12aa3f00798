// A controller with its clients, put together in one of three ways: on a plan, a burst at a time,
// or in bands.
#pragma once

#include <memory>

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
    /// These two are null and empty in a system that has none.
    [[nodiscard]] virtual const BusPlan* plan() const { return nullptr; }
    [[nodiscard]] virtual std::span<const BandFetch::Band> bands() const { return {}; }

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
