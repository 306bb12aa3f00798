// The sequencer's turns of the display and of refresh.
#include <algorithm>
#include <stdexcept>

#include "reference/line_format.hpp"
#include "reference/sequencer.hpp"

namespace rasterlab::reference {

/// When the display's chip, or all banks, can next be given a burst.
Instant Sequencer::display_ready(Instant time) const {
    if (even_cycles_) return std::max(time, display_reads_until_);
    if (display_is_apart_) return display_chip_->ready_from(time);
    for (const Bank& bank : banks_) time = bank.chip->ready_from(time);
    return time;
}

/// The first instant from `time` on at which the display can have so many full cycles.
Instant Sequencer::next_gap(Instant time, int cycles) const {
    if (even_cycles_) return even_cycles_->from(time + memory_.cycle - Duration{1}).start;
    if (!is(Arbitration::slots) || !guest_times_) return time;
    while (guest_times_->from(time).start < time + cycles * memory_.cycle)
        time = guest_times_->from(time).end;
    return time;
}

Instant Sequencer::turn_start(Instant from) const {
    if (display_.asks_at() == never) return never;
    int streams = 1;
    for (const int layer : config_.layer_numbers())
        streams = std::max(streams, LineFormat(config_, layer).wiring.streams());
    return next_gap(display_ready(std::max(from, display_.asks_at())), streams);
}

Instant Sequencer::refresh_start(Instant from) const {
    if (refresh_due() == never) return never;
    from = std::max(from, refresh_due());
    if (odd_cycles_)
        return odd_cycles_->from(std::max(from, refreshed_until_) + memory_.cycle - Duration{1})
            .start;
    return next_gap(display_ready(from), 1);
}

/// Of a steady display: what the plan does not have is never asked for.
void Sequencer::drop_what_is_late(Instant now) {
    for (int fields = 0; fields < 8; ++fields) {
        Stream& stream = display_.most_urgent(never);
        const Instant start = turn_start(now);
        const std::vector<Burst> bursts = stream.wanted(start);
        const int cycles = bursts[0].words * int_size(bursts);
        const Duration length =
            even_cycles_ ? (2 * cycles - 1) * memory_.cycle
                         : cycles * page_cycle_of(memory_) +
                               std::ssize(bursts) * (memory_.cycle - page_cycle_of(memory_));
        if (start + length <= stream.closes_at() || start > now + 2 * raster_.period) break;
        stream.drop_field();
    }
    while (refresh_due() != never &&
           refresh_start(now) + memory_.cycle >
               raster_.start_of(refreshes_done_ / std::ssize(timetable_.refreshes) + 1) +
                   timetable_.origin)
        ++refreshes_done_;
}

void Sequencer::refresh(Instant now) {
    ++refreshes_done_;
    release_guests();
    if (display_is_apart_ && !odd_cycles_) display_chip_->refresh(now);
    for (Bank& bank : banks_) {
        const Served served = bank.chip->refresh(bank.chip->ready_from(now));
        bank.ledger.add(BusOwner::refresh, served);
        bank.used_until = refreshed_until_ = served.until;
        bank.picked = BusOwner::idle;
    }
}

void Sequencer::check_against_plan(Instant turn) const {
    const Duration origin = timetable_.origin;
    const Duration in_frame = origin + (turn.time_since_epoch() - origin) % raster_.period;
    if (!std::ranges::binary_search(timetable_.plan->fetches, in_frame, {},
                                    &Controller::Fetch::start))
        throw std::logic_error("the display has left the times of the plan");
}

/// How many words of each stream come before the next slot, or under `interleave` in this frame.
int Sequencer::words_before_guest(Instant start, int streams, int wanted) const {
    const auto fit = [&](int words) {
        if (even_cycles_)
            return (start.time_since_epoch() - timetable_.origin) % raster_.period +
                       (2 * words * streams - 1) * memory_.cycle <=
                   raster_.period;
        return !is(Arbitration::slots) ||
               start + streams * (memory_.cycle + (words - 1) * page_cycle_of(memory_)) <=
                   guest_times_->from(start).start;
    };
    int words = 1;
    while (words < wanted && fit(words + 1)) ++words;
    return words;
}

/// A burst of a display that does not take turns with the guests. It goes on after their times.
Served Sequencer::read_apart(Instant from, Burst burst) {
    Served whole{.start = next_gap(display_ready(from), 1)};
    for (int left = burst.words; left > 0; left -= burst.words) {
        const Instant start = next_gap(display_ready(from), 1);
        burst.words = even_cycles_ ? 1 : words_before_guest(start, 1, left);
        const Served part = display_chip_->serve(start, burst);
        whole.arrivals.insert(whole.arrivals.end(), part.arrivals.begin(), part.arrivals.end());
        display_reads_until_ = whole.end = part.end;
        display_ledger_.add(BusOwner::scanout, part);
        for (Bank& bank : banks_) {
            if (is(Arbitration::slots)) bank.ledger.count_burst(part);
        }
    }
    return whole;
}

void Sequencer::display_turn(Instant now) {
    Stream& stream = display_.most_urgent(now);
    release_guests();
    for (Bank& bank : banks_) {
        if (!display_is_apart_) bank.last_turn = BusOwner::scanout;
    }
    if (now >= stream.closes_at()) {
        stream.drop_field();
        return;
    }
    if (timetable_.plan) check_against_plan(now);
    std::vector<Burst> bursts = stream.wanted(now);
    const int words =
        stream.may_be_cut() ? words_before_guest(now, int_size(bursts), bursts[0].words) : 0;
    std::vector<Served> served;
    for (Burst& burst : bursts) {
        has_cut_ = has_cut_ || (words > 0 && words < burst.words);
        if (words > 0) burst.words = words;
        served.push_back(display_is_apart_
                             ? read_apart(now, burst)
                             : serve(BusOwner::scanout, banks_, display_ready(now), burst));
    }
    stream.take(now, served);
    if (makes_snow_ && guests_end_ > now) spoil_({now, guests_end_});
}

}  // namespace rasterlab::reference
