#pragma once

#include <functional>

#include "controller/bus_counters.hpp"
#include "drawing/counters.hpp"

namespace rasterlab {

/// The display processor's own time. The processor leads and the rest of the machine follows, up
/// to a deadline: nothing that happens after the deadline may take effect.
struct Timeline {
    Instant now;
    Instant port_free;  ///< when the access in flight ends
    Waits in_flight;    ///< what that access had to wait for
    ProcessorCounters totals;

    Instant deadline;
    Instant wake;                   ///< while suspended: the time that the processor waits for
    std::function<void()> suspend;  ///< returns when the deadline has moved

    void work(Duration time) {
        now += time;
        totals.work += time;
    }

    /// What is left of steps that have run beside the accesses.
    void work_until(Instant time) { work(std::max(Duration{}, time - now)); }

    /// Goes on to `time` in one step: what is neither `working` nor `stalled` went to the memory.
    void pass_until(Instant time, Duration working, const Waits& stalled) {
        totals.work += working;
        totals.memory += time - now - working - stalled.scanout - stalled.refresh;
        totals.wait_scanout += stalled.scanout;
        totals.wait_refresh += stalled.refresh;
        now = time;
    }

    /// Suspends the processor until `time` is within the deadline.
    void reach(Instant time) {
        while (time > deadline) {
            wake = time;
            suspend();
        }
    }

    /// Stalls until the access in flight has ended.
    [[gnu::always_inline]] void settle() {
        if (port_free > now) {
            charge(totals, port_free - now);
            now = port_free;
        }
        in_flight = {};
    }

    /// The totals as they stand at `time`, the deadline at which the processor is suspended.
    [[nodiscard]] ProcessorCounters totals_at(Instant time) const {
        ProcessorCounters result = totals;
        if (now > time) {
            result.work -= now - time;
        } else if (port_free > now) {
            charge(result, std::min(port_free, time) - now);
        }
        return result;
    }

private:
    /// A stall is blamed on the waits first: without them it would have been that much shorter.
    [[gnu::always_inline]] void charge(ProcessorCounters& counters, Duration stall) const {
        const Duration scanout = std::min(stall, in_flight.scanout);
        const Duration refresh = std::min(stall - scanout, in_flight.refresh);
        counters.wait_scanout += scanout;
        counters.wait_refresh += refresh;
        counters.memory += stall - scanout - refresh;
        counters.wait_host += std::min(stall - scanout - refresh, in_flight.host);
    }
};

}  // namespace rasterlab
