// What the video pins did, for as long as it has not been made into fields.
#pragma once

#include <algorithm>
#include <deque>
#include <vector>

#include "color/dac.hpp"
#include "time/units.hpp"

namespace rasterlab {

/// A place in a trace. It counts the clock's edges if there is a clock, and otherwise picoseconds.
using TraceStep = std::int64_t;

/// What a pixel becomes if one of its bits is neither 0 nor 1.
inline constexpr Rgb unknown_color = 0x1000000;

/// The changes of one signal, in order.
template <typename Level>
class SignalTrace {
public:
    explicit SignalTrace(Level level = {}) : first_(level) {}

    /// Says whether that is a change.
    bool set(TraceStep at, Level level) {
        if (level == level_before(size())) return false;
        places_.push_back(at);
        levels_.push_back(level);
        return true;
    }
    void forget_before(TraceStep at) {
        for (; !places_.empty() && places_.front() < at; places_.pop_front(), levels_.pop_front())
            first_ = levels_.front();
    }

    [[nodiscard]] std::size_t size() const { return places_.size(); }
    [[nodiscard]] TraceStep place(std::size_t change) const { return places_[change]; }
    [[nodiscard]] Level level_before(std::size_t change) const {
        return change == 0 ? first_ : levels_[change - 1];
    }
    [[nodiscard]] Level level_after(std::size_t change) const { return levels_[change]; }
    /// The first change from `at` on, or `size()`.
    [[nodiscard]] std::size_t first_from(TraceStep at) const {
        return to_size(std::ranges::lower_bound(places_, at) - places_.begin());
    }
    [[nodiscard]] Level level_at(TraceStep at) const { return level_before(first_from(at + 1)); }

private:
    Level first_;
    std::deque<TraceStep> places_;
    std::deque<Level> levels_;
};

struct VideoTrace {
    SignalTrace<bool> hsync;
    SignalTrace<bool> vsync;
    SignalTrace<bool> enable;  ///< `de` or `blank`; it has no change if there is no such pin
    SignalTrace<Rgb> color;

    void forget_before(TraceStep at) {
        for (SignalTrace<bool>* signal : {&hsync, &vsync, &enable}) signal->forget_before(at);
        color.forget_before(at);
    }
};

/// From one leading edge of vsync to the next.
struct FieldBounds {
    TraceStep start = 0;
    TraceStep sync_end = 0;
    TraceStep end = 0;
    Duration time{};
    bool sync_positive = false;
};

}  // namespace rasterlab
