#include "memory/arbiter.hpp"

namespace rasterlab {

Arbiter::Arbiter(const BusPlan& plan, const MemoryConfig& memory, bool yields_to_display)
    : plan_(plan),
      reservations_(plan.reservations),
      cycle_(memory.cycle),
      open_row_cycle_(memory.open_row_cycle()) {
    if (!yields_to_display) {
        std::ranges::copy_if(plan.reservations, std::back_inserter(refresh_only_),
                             [](const Reservation& r) { return r.owner == BusOwner::refresh; });
        reservations_ = refresh_only_;
    }
    if (reservations_.empty()) {
        has_gap_ = true;
        return;
    }
    Duration previous_end = reservations_.back().end - plan.period();
    for (const Reservation& reservation : reservations_) {
        has_gap_ |= reservation.start - previous_end >= cycle_;
        previous_end = reservation.end;
    }
    gap_end_ = frame_start_ + reservations_.front().start;
}

void Arbiter::pass_reservation() {
    if (++next_ == reservations_.size()) {
        next_ = 0;
        frame_start_ += plan_.period();
    }
    gap_end_ = frame_start_ + reservations_[next_].start;
    open_row_ = RowId::none;
}

/// Passes the reservations that are over by `time`: a few by stepping, many by search.
void Arbiter::skip_to(Instant time) {
    constexpr int steps_before_search = 4;
    for (int i = 0; i < steps_before_search; ++i) {
        if (frame_start_ + reservations_[next_].end > time) return;
        pass_reservation();
    }
    frame_start_ = plan_.beam().frame_start(plan_.frame_at(time));
    const auto next =
        std::ranges::upper_bound(reservations_, time - frame_start_, {}, &Reservation::end);
    next_ = to_size(next - reservations_.begin()) - 1;  // wraps to just before the first
    pass_reservation();
}

Instant Arbiter::find_gap(Instant earliest, RowId row, Waits& waits) {
    if (!has_gap_) {
        waits.scanout = never - earliest;
        return never;
    }
    skip_to(earliest);
    Instant start = earliest;
    while (start + first_cycle(row) > gap_end_) {
        // A gap that is too short to use counts against the reservation that ends it.
        const Reservation& next = reservations_[next_];
        const Instant end = frame_start_ + next.end;
        (next.owner == BusOwner::refresh ? waits.refresh : waits.scanout) += end - start;
        start = end;
        pass_reservation();
    }
    return start;
}

}  // namespace rasterlab
