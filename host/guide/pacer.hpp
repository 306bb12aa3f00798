#pragma once

#include "time/units.hpp"

namespace rasterlab {

/// Ties simulated time to the wall clock.
class Pacer {
public:
    using Clock = std::chrono::steady_clock;

    static constexpr int slowest = 7;  ///< a few pixels a second

    /// Where the machine should be by now. What it owes beyond a quarter of a second is let go.
    Instant target(Instant machine_now, bool running) {
        constexpr Seconds most_owed{0.25};
        const Clock::time_point now = Clock::now();
        const Seconds passed = now - std::exchange(last_, now);
        target_ = running ? std::clamp(target_ + rounded(passed * speed()), machine_now,
                                       machine_now + rounded(most_owed * speed()))
                          : machine_now;
        if (now - measured_at_ > std::chrono::milliseconds{500}) {
            achieved_ = std::max(0.0, Seconds{machine_now - measured_from_} / (now - measured_at_));
            measured_at_ = now;
            measured_from_ = machine_now;
        }
        return running && fast_forward ? never : target_;
    }
    /// For a machine that starts again.
    void restart() { *this = {slowdown, fast_forward}; }

    /// On the wall clock.
    [[nodiscard]] Seconds since_restart() const { return Clock::now() - restarted_at_; }
    [[nodiscard]] double speed() const { return std::pow(0.1, slowdown); }
    /// Against real time, over the last half second.
    [[nodiscard]] double achieved() const { return achieved_; }

    Pacer() = default;

    int slowdown = 0;  ///< in powers of ten
    bool fast_forward = false;

private:
    Pacer(int powers, bool fast) : slowdown(powers), fast_forward(fast) {}

    Clock::time_point last_ = Clock::now();
    Clock::time_point restarted_at_ = last_;
    Instant target_;
    Clock::time_point measured_at_ = last_;
    Instant measured_from_;
    double achieved_ = 0;
};

}  // namespace rasterlab
