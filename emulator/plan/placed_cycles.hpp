#pragma once

#include <utility>

#include "plan/arbiter.hpp"

namespace rasterlab {

/// Back-to-back cycles that the arbiter places across reservations, and that can be taken back.
struct PlacedCycles {
    PlacedCycles(Arbiter& placer, Instant start)
        : arbiter(placer), before(placer.cursor()), end(start) {}

    [[gnu::always_inline]] void take(RowId row, int cycles) {
        while (cycles > 0) cycles -= add(arbiter.grant(end, row, cycles, never, waits));
    }
    /// Each in a row of its own.
    [[gnu::always_inline]] void take_in_closed_rows(int cycles) {
        while (cycles > 0) cycles -= add(arbiter.grant_in_closed_rows(end, cycles, waits));
    }
    /// The processor has waited for the cycles so far, and goes on during the rest.
    void hand_over() {
        handed_over = end;
        waited_for = port_time;
        stalled = std::exchange(waits, {});
    }

    Arbiter& arbiter;
    Arbiter::Cursor before;
    Instant end;
    Duration port_time{};
    Waits waits;  ///< since `hand_over`

    Instant handed_over;
    Duration waited_for{};
    Waits stalled;

private:
    int add(const Grant& grant) {
        port_time += grant.end - grant.start;
        end = grant.end;
        return grant.words;
    }
};

}  // namespace rasterlab
