// Fits drawing cycles into the gaps of the bus plan, and keeps track of the open row. It grants
// what the controller would.
#pragma once

#include "plan/bus_plan.hpp"

namespace rasterlab {

/// The address of a memory row's first word.
enum class RowId : std::int64_t { none = -1 };  // NOLINT(performance-enum-size): any value is one

constexpr RowId operator+(RowId row, std::int64_t words) {
    return RowId{static_cast<std::int64_t>(row) + words};
}

class Arbiter {
public:
    /// All that changes as cycles are granted.
    struct Cursor {
        // The next reservation: `reservations_[next]` of the frame that starts at `frame_start`.
        std::size_t next = 0;
        Instant frame_start;
        Instant gap_end = never;
        RowId open_row = RowId::none;
    };

    explicit Arbiter(const BusPlan& plan);
    Arbiter(const Arbiter&) = delete;
    Arbiter& operator=(const Arbiter&) = delete;
    ~Arbiter() = default;

    /// Places one cycle in `row` as early as it can be from `earliest`, and up to `wanted` in all
    /// if they end by the next reservation and by `deadline`. Adds the time lost to `waits`.
    /// The grant is at `never` if the plan has no gap for a cycle.
    Grant grant(Instant earliest, RowId row, int wanted, Instant deadline, Waits& waits) {
        Instant start = earliest;
        if (start + first_cycle(row) > at_.gap_end) start = find_gap(start, row, waits);
        if (start == never) return {never, never, 1, false};
        const bool row_was_open = row == at_.open_row;
        const Instant first_end = start + first_cycle(row);
        const Duration room = std::min(at_.gap_end, deadline) - first_end;
        int more = wanted - 1;
        if (more > 0 && timing_.time(more, 0) > room)
            more = static_cast<int>(timing_.cycles_within(room, true));
        at_.open_row = row;
        return {start, first_end + timing_.time(more, 0), 1 + more, row_was_open};
    }

    /// The same for up to `wanted` cycles that each open a row of their own, the first too. No row
    /// counts as open afterwards. The plan must have a gap.
    Grant grant_in_closed_rows(Instant earliest, int wanted, Waits& waits) {
        at_.open_row = RowId::none;
        const Instant start = earliest + timing_.full_cycle() > at_.gap_end
                                  ? find_gap(earliest, RowId{}, waits)
                                  : earliest;
        const auto cycles =
            static_cast<int>(start + timing_.time(wanted, wanted) <= at_.gap_end
                                 ? wanted
                                 : timing_.cycles_within(at_.gap_end - start, false));
        return {start, start + timing_.time(cycles, cycles), cycles, false};
    }

    /// A quicker `grant` for cycles of that `length` that do not fit before the next reservation.
    /// Gives that reservation, and moves `start` past it; or null, with nothing changed, unless
    /// they end before the reservation after, within this frame, and by `deadline`. No row is open
    /// then.
    const Reservation* grant_after_next(Instant& start, Duration length, Instant deadline) {
        if (at_.next + 1 >= reservations_.size()) return nullptr;
        const Reservation& next = reservations_[at_.next];
        const Instant after = std::max(start, at_.frame_start + next.end);
        const Instant gap_end = at_.frame_start + reservations_[at_.next + 1].start;
        if (after + length > std::min(gap_end, deadline)) return nullptr;
        start = after;
        ++at_.next;
        at_.gap_end = gap_end;
        at_.open_row = RowId::none;
        return &next;
    }

    /// Cycles that follow the last grant and end by this time need no grant of their own.
    [[nodiscard]] Instant gap_end() const { return at_.gap_end; }
    [[nodiscard]] RowId open_row() const { return at_.open_row; }
    void set_open_row(RowId row) { at_.open_row = row; }
    [[nodiscard]] const Cursor& cursor() const { return at_; }
    /// Takes back the grants since `cursor` was read.
    void go_back_to(const Cursor& cursor) { at_ = cursor; }
    /// Whether drawing can ever get a cycle.
    [[nodiscard]] bool has_gap() const { return has_gap_; }

private:
    [[nodiscard]] Duration first_cycle(RowId row) const {
        return timing_.cycle(row == at_.open_row);
    }
    Instant find_gap(Instant earliest, RowId row, Waits& waits);
    void skip_to(Instant time);
    void pass_reservation();

    const BusPlan& plan_;
    std::vector<Reservation> refresh_only_;
    std::span<const Reservation> reservations_;
    AsyncTiming timing_;
    bool has_gap_ = false;
    Cursor at_;
};

}  // namespace rasterlab
