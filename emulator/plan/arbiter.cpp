#include "plan/arbiter.hpp"

namespace rasterlab {

Arbiter::Arbiter(const BusPlan& plan)
    : plan_(plan), reservations_(plan.reservations), timing_(plan.rules.timing) {
    if (plan.makes_snow) {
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
        has_gap_ |= reservation.start - previous_end >= timing_.full_cycle();
        previous_end = reservation.end;
    }
    at_.gap_end = at_.frame_start + reservations_.front().start;
}

void Arbiter::pass_reservation() {
    if (++at_.next == reservations_.size()) {
        at_.next = 0;
        at_.frame_start += plan_.period();
    }
    at_.gap_end = at_.frame_start + reservations_[at_.next].start;
    at_.open_row = RowId::none;
}

/// Passes the reservations that are over by `time`: a few by stepping, many by search.
void Arbiter::skip_to(Instant time) {
    constexpr int steps_before_search = 4;
    for (int i = 0; i < steps_before_search; ++i) {
        if (at_.frame_start + reservations_[at_.next].end > time) return;
        pass_reservation();
    }
    at_.frame_start = plan_.beam().frame_start(plan_.frame_at(time));
    const auto next =
        std::ranges::upper_bound(reservations_, time - at_.frame_start, {}, &Reservation::end);
    at_.next = to_size(next - reservations_.begin()) - 1;  // wraps to just before the first
    pass_reservation();
}

Instant Arbiter::find_gap(Instant earliest, RowId row, Waits& waits) {
    if (!has_gap_) {
        waits.scanout = never - earliest;
        return never;
    }
    if (at_.frame_start + reservations_[at_.next].end <= earliest) skip_to(earliest);
    Instant start = earliest;
    while (start + first_cycle(row) > at_.gap_end) {
        // A gap that is too short to use counts against the reservation that ends it.
        const Reservation& next = reservations_[at_.next];
        const Instant end = at_.frame_start + next.end;
        (next.owner == BusOwner::refresh ? waits.refresh : waits.scanout) += end - start;
        start = end;
        pass_reservation();
    }
    return start;
}

}  // namespace rasterlab
