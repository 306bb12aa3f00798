#pragma once

#include <ucontext.h>

#include <cstddef>
#include <exception>
#include <functional>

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
    struct Stack {
        const void* bottom = nullptr;
        std::size_t size = 0;
    };

    static void enter(unsigned address_high, unsigned address_low);
    void switch_in();

    std::function<void()> body_;
    void* memory_;
    ucontext_t own_context_{};
    ucontext_t caller_context_{};
    Stack caller_stack_;
    std::exception_ptr escaped_;
    bool started_ = false;
    bool finished_ = false;
    bool cancelled_ = false;
};

}  // namespace rasterlab
