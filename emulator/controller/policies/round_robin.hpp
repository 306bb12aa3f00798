#pragma once

#include "controller/policy.hpp"

namespace rasterlab {

/// The next client that waits, in the order display, host, drawing.
class RoundRobinPolicy final : public Policy {
public:
    using Policy::Policy;

    [[nodiscard]] BusOwner pick(Waiting waiting, Last last) const override {
        if (last.client == BusOwner::scanout && waiting.host) return BusOwner::host;
        if (last.client != BusOwner::drawing && waiting.drawing) return BusOwner::drawing;
        return waiting.display ? BusOwner::scanout : BusOwner::host;
    }

    [[nodiscard]] std::optional<DisplayWait> longest_wait(Duration host,
                                                          Duration drawing) const override {
        return DisplayWait{host + drawing, host + drawing};
    }
};

}  // namespace rasterlab
