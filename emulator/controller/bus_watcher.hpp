#pragma once

#include "controller/bus_counters.hpp"

namespace rasterlab {

/// Told of what a `Controller` grants, as it does so: the times may still lie ahead. Watching
/// changes no result.
class BusWatcher {
public:
    BusWatcher() = default;
    BusWatcher(const BusWatcher&) = delete;
    BusWatcher& operator=(const BusWatcher&) = delete;
    virtual ~BusWatcher() = default;

    /// In the order of their times. A refresh has an access of no words.
    virtual void on_burst(BusOwner /*owner*/, const Access& /*access*/,
                          const Service& /*service*/) {}
    /// Asked before each burst.
    [[nodiscard]] virtual bool wants_commands() const { return false; }
    /// In the order of their clocks, after their burst.
    virtual void on_command(BusOwner /*owner*/, const IssuedCommand& /*command*/) {}
};

}  // namespace rasterlab
