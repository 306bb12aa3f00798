#pragma once

#include "controller/policy.hpp"

namespace rasterlab {

/// The display is always next, but waits for the burst that has begun.
class PriorityPolicy final : public Policy {
public:
    using Policy::Policy;

    [[nodiscard]] std::optional<DisplayWait> longest_wait(Duration host,
                                                          Duration drawing) const override {
        return DisplayWait{std::max(host, drawing)};
    }
};

}  // namespace rasterlab
