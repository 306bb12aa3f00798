// Two ways to stop inside an instruction, on the same small line drawer: plain functions on a
// stack of their own, and coroutines. Items are pixels.
#include <coroutine>

#include "bench/workloads.hpp"

namespace rasterlab {
namespace {

struct ToyMemory {
    Grid<std::uint8_t> pixels{bench_screen.width, bench_screen.height};
    std::int64_t written = 0;
    std::int64_t deadline = 0;
};

constexpr int pixels_per_slice = 80'000;  // about a frame's

class LineSteps {
public:
    explicit LineSteps(std::pair<Point, Point> line)
        : from_(line.first),
          delta_(line.second - line.first),
          left_(1 + std::max(std::abs(delta_.x), std::abs(delta_.y))),
          step_{delta_.x * 65536 / (left_ - 1), delta_.y * 65536 / (left_ - 1)} {}

    [[nodiscard]] bool more() const { return left_ > 0; }
    Point next() {
        --left_;
        const Point sum = std::exchange(sum_, sum_ + step_);
        return from_ + Point{sum.x / 65536, sum.y / 65536};
    }

private:
    Point from_;
    Point delta_;
    int left_;
    Point step_;
    Point sum_;
};

[[gnu::noinline]] void plain_write(ToyMemory& memory, Fiber& fiber, Point pixel) {
    if (++memory.written > memory.deadline) fiber.suspend();
    memory.pixels[pixel] = 1;
}

void own_stack(benchmark::State& state) {
    ToyMemory memory;
    std::optional<Fiber> fiber;
    fiber.emplace([&, lines = long_lines()] {
        for (std::size_t i = 0;; ++i) {
            for (LineSteps steps(lines[i % lines.size()]); steps.more();)
                plain_write(memory, *fiber, steps.next());
        }
    });
    while (state.KeepRunning()) {
        memory.deadline += pixels_per_slice;
        fiber->resume();
    }
    state.SetItemsProcessed(memory.written);
}
BENCHMARK(own_stack);

/// A coroutine that runs at once, and holds up its caller only if it suspends.
class Task {
public:
    struct Promise;
    using promise_type = Promise;
    struct ResumeCaller : std::suspend_always {
        [[nodiscard]] static std::coroutine_handle<> await_suspend(
            std::coroutine_handle<Promise> self) noexcept {
            return self.promise().caller;
        }
    };
    // NOLINTBEGIN(readability-convert-member-functions-to-static): the language calls them on the
    // object
    struct Promise {
        Task get_return_object() {
            return Task(std::coroutine_handle<Promise>::from_promise(*this));
        }
        std::suspend_never initial_suspend() { return {}; }
        ResumeCaller final_suspend() noexcept { return {}; }
        void return_void() {}
        void unhandled_exception() { std::terminate(); }

        std::coroutine_handle<> caller = std::noop_coroutine();
    };
    // NOLINTEND(readability-convert-member-functions-to-static)

    explicit Task(std::coroutine_handle<Promise> handle) : handle_(handle) {}
    Task(const Task&) = delete;
    Task& operator=(const Task&) = delete;
    ~Task() { handle_.destroy(); }

    [[nodiscard]] bool await_ready() const { return handle_.done(); }
    void await_suspend(std::coroutine_handle<> caller) const { handle_.promise().caller = caller; }
    void await_resume() const {}

private:
    std::coroutine_handle<Promise> handle_;
};

struct Park : std::suspend_always {
    void await_suspend(std::coroutine_handle<> self) const { *parked = self; }

    std::coroutine_handle<>* parked;
};

// NOLINTBEGIN(readability-static-accessed-through-instance): in code that the compiler writes
Task awaited_write(ToyMemory& memory, std::coroutine_handle<>& parked, Point pixel) {
    if (++memory.written > memory.deadline) co_await Park{{}, &parked};
    memory.pixels[pixel] = 1;
}

Task awaited_lines(ToyMemory& memory, std::coroutine_handle<>& parked) {
    const auto lines = long_lines();
    for (std::size_t i = 0;; ++i) {
        for (LineSteps steps(lines[i % lines.size()]); steps.more();)
            co_await awaited_write(memory, parked, steps.next());
    }
}
// NOLINTEND(readability-static-accessed-through-instance)

void coroutines(benchmark::State& state) {
    ToyMemory memory;
    std::coroutine_handle<> parked;
    const Task task = awaited_lines(memory, parked);
    while (state.KeepRunning()) {
        memory.deadline += pixels_per_slice;
        parked.resume();
    }
    state.SetItemsProcessed(memory.written);
}
BENCHMARK(coroutines);

}  // namespace
}  // namespace rasterlab
