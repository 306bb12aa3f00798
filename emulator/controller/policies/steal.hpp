#pragma once

#include "controller/policy.hpp"

namespace rasterlab {

/// The display never waits for a guest. Under `steal` the guests keep clear of it, and under
/// `processor` they run over it; see `Sharing`.
class StealPolicy : public Policy {
public:
    using Policy::Policy;

    [[nodiscard]] std::optional<DisplayWait> longest_wait(Duration /*host*/,
                                                          Duration /*drawing*/) const override {
        return DisplayWait{};
    }
};

}  // namespace rasterlab
