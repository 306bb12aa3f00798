#pragma once

#include <functional>
#include <memory>

namespace rasterlab {

/// The part of a `Fiber` that depends on the platform: a second stack, and the switch to and from
/// it.
class OwnStack {
public:
    /// `body` must not throw.
    explicit OwnStack(std::function<void()> body);
    ~OwnStack();
    OwnStack(const OwnStack&) = delete;
    OwnStack& operator=(const OwnStack&) = delete;

    /// Runs the body, from where it left, until it leaves or returns.
    void enter();
    /// Called by the body: returns from `enter`.
    void leave();

private:
    struct State;

    std::unique_ptr<State> state_;
};

}  // namespace rasterlab
