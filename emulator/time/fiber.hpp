#pragma once

#include <exception>
#include <functional>

#include "time/own_stack.hpp"

namespace rasterlab {

/// A function with a stack of its own, which can stop anywhere and go on later.
/// This is what lets firmware be plain functions on a machine that can stop at any instant.
class Fiber {
public:
    explicit Fiber(std::function<void()> body);
    /// Unwinds a suspended body, so that its locals are destroyed.
    ~Fiber();
    Fiber(const Fiber&) = delete;
    Fiber& operator=(const Fiber&) = delete;

    /// Runs the body until it suspends or returns. Rethrows what escapes from it.
    void resume();
    /// Called by the body: returns to the caller of `resume`.
    void suspend();

    [[nodiscard]] bool finished() const { return finished_; }

private:
    struct Cancelled {};

    OwnStack stack_;
    std::exception_ptr escaped_;
    bool started_ = false;
    bool finished_ = false;
    bool cancelled_ = false;
};

}  // namespace rasterlab
