// A controller with its clients, put together in one of two ways: see
// `MachineConfig::runs_on_plan`.
#pragma once

#include <memory>

#include "controller/bus_plan.hpp"
#include "display/fetch.hpp"
#include "drawing/drawing_port.hpp"
#include "machine/frame_counters.hpp"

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

    virtual Fetch& fetch() = 0;
    virtual DrawingPort& port() = 0;
    /// Null if the memory is granted a burst at a time.
    [[nodiscard]] virtual const BusPlan* plan() const = 0;

    /// Lets the other clients catch up with `time`. Drawing will ask for nothing before it.
    virtual void advance(Instant time) = 0;
    virtual void set_observer(Observer* observer) = 0;
    /// Fills in the memory's part. `now` is the end of the last of `counters.frames`.
    virtual void count(FrameCounters& counters, Instant now) const = 0;
    [[nodiscard]] virtual bool has_drawing_slot(Instant now) const = 0;
};

}  // namespace rasterlab
