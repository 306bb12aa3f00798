// Fits drawing cycles into the gaps of the bus plan, and keeps track of the open row.
#pragma once

#include "memory/bus_plan.hpp"

namespace rasterlab {

/// Tells memory rows apart; its value means nothing else.
enum class RowId : std::int64_t { none = -1 };

/// Time lost to others before an access could start.
struct Waits {
    Duration scanout{};
    Duration refresh{};
};

/// Back-to-back cycles in one row. `start` is `never` if the plan has no gap for a cycle.
struct Grant {
    Instant start;
    Instant end;
    int cycles = 0;
    bool row_was_open = false;
};

class Arbiter {
public:
    /// With `yields_to_display` false, only refresh keeps drawing off the port.
    Arbiter(const BusPlan& plan, const MemoryConfig& memory, bool yields_to_display);
    Arbiter(const Arbiter&) = delete;
    Arbiter& operator=(const Arbiter&) = delete;
    ~Arbiter() = default;

    /// Places one cycle in `row` as early as it can be from `earliest`, and up to `wanted` in all
    /// if they end by the next reservation and by `deadline`. Adds the time lost to `waits`.
    Grant grant(Instant earliest, RowId row, int wanted, Instant deadline, Waits& waits) {
        Instant start = earliest;
        if (start + first_cycle(row) > gap_end_) start = find_gap(start, row, waits);
        if (start == never) return {never, never, 1, false};
        const bool row_was_open = row == open_row_;
        const Instant first_end = start + first_cycle(row);
        const Duration room = std::min(gap_end_, deadline) - first_end;
        int more = wanted - 1;
        if (more > 0 && more * open_row_cycle_ > room) {
            more = static_cast<int>(std::max<std::int64_t>(0, room / open_row_cycle_));
        }
        open_row_ = row;
        return {start, first_end + more * open_row_cycle_, 1 + more, row_was_open};
    }

    /// Cycles that follow the last grant and end by this time need no grant of their own.
    [[nodiscard]] Instant gap_end() const { return gap_end_; }
    [[nodiscard]] RowId open_row() const { return open_row_; }
    void set_open_row(RowId row) { open_row_ = row; }
    /// Whether drawing can ever get a cycle.
    [[nodiscard]] bool has_gap() const { return has_gap_; }

private:
    [[nodiscard]] Duration first_cycle(RowId row) const {
        return row == open_row_ ? open_row_cycle_ : cycle_;
    }
    Instant find_gap(Instant earliest, RowId row, Waits& waits);
    void skip_to(Instant time);
    void pass_reservation();

    const BusPlan& plan_;
    std::vector<Reservation> refresh_only_;
    std::span<const Reservation> reservations_;
    Duration cycle_;
    Duration open_row_cycle_;
    bool has_gap_ = false;

    // The next reservation: `reservations_[next_]` of the frame that starts at `frame_start_`.
    std::size_t next_ = 0;
    Instant frame_start_;
    Instant gap_end_ = never;
    RowId open_row_ = RowId::none;
};

}  // namespace rasterlab
