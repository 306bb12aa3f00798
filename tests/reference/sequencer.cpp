#include "reference/sequencer.hpp"

#include <algorithm>
#include <array>
#include <stdexcept>

namespace rasterlab::reference {

Sequencer::Sequencer(const MachineConfig& config, const Raster& raster, const Timetable& timetable,
                     Streams& display, Client& host, Client& drawing)
    : memory_(config.memory),
      host_goes_first_(config.host.before_drawing),
      raster_(raster),
      timetable_(timetable),
      display_(display),
      host_(host),
      drawing_(drawing),
      chip_(make_chip(memory_, Instant{timetable.origin})),
      decided_(timetable.origin) {
    if (memory_.arbitration == Arbitration::slots) slots_.emplace(config, raster);
}

Instant Sequencer::refresh_due() const {
    const std::int64_t count = std::ssize(timetable_.refreshes);
    if (count == 0) return never;
    return raster_.start_of(refreshes_done_ / count) +
           timetable_.refreshes[to_size(refreshes_done_ % count)];
}

/// Those who were turned down try again when something has changed.
Instant Sequencer::next_decision() const {
    Instant next = never;
    for (const Instant asks :
         {refresh_due(), display_.asks_at(), host_.asks_at(), drawing_.asks_at()}) {
        if (!in_vain_ || asks > decided_) next = std::min(next, std::max(asks, decided_));
    }
    if (in_vain_ && slots_) {
        next = std::min({next, slots_->after(decided_),
                         slots_->after(decided_ - memory_.cycle) + memory_.cycle});
    }
    return chip_->ready_from(next);
}

bool Sequencer::step(Instant limit) {
    const Instant now = next_decision();
    if (now >= limit) return false;
    decided_ = now;
    display_.pass_empty_fields(now);
    in_vain_ = !(slots_ ? decide_by_slots(now) : decide(now));
    return true;
}

bool Sequencer::decide(Instant now) {
    if (try_refresh(now)) return true;
    if (memory_.arbitration != Arbitration::round_robin) {
        const bool sees_ahead = memory_.arbitration == Arbitration::steal;
        return try_display(now, never) ||
               try_clients_in_turn(
                   now, sees_ahead ? std::min(refresh_due(), display_.asks_at()) : never);
    }
    std::array order{BusOwner::scanout, BusOwner::host, BusOwner::drawing};
    std::ranges::rotate(order, std::ranges::find(order, last_turn_) + 1);
    return std::ranges::any_of(order, [&](BusOwner owner) {
        return owner == BusOwner::scanout ? try_display(now, never) : try_client(now, owner, never);
    });
}

bool Sequencer::decide_by_slots(Instant now) {
    const Instant slot = slots_->after(now - memory_.cycle);
    if (slot == now) return try_clients_in_turn(now, now + memory_.cycle);
    return now + memory_.cycle <= slot && (try_refresh(now) || try_display(now, slot));
}

bool Sequencer::try_refresh(Instant now) {
    if (refresh_due() > now) return false;
    const std::int64_t frame = refreshes_done_++ / std::ssize(timetable_.refreshes);
    const Instant plan_ends = raster_.start_of(frame + 1) + timetable_.origin;
    if (!timetable_.plan || now + memory_.cycle <= plan_ends)
        ledger_.add(BusOwner::refresh, chip_->refresh(now));
    return true;
}

int Sequencer::words_that_fit(Instant now, std::vector<Burst> bursts, Instant deadline) const {
    const int wanted = bursts[0].words;
    if (deadline == never) return wanted;
    for (int words = 1; words <= wanted; ++words) {
        const std::unique_ptr<Chip> chip = chip_->copy();
        for (Burst& burst : bursts) {
            burst.words = words;
            const Served trial = chip->serve(chip->ready_from(now), burst);
            if (trial.until > deadline || trial.end > deadline) return words - 1;
        }
    }
    return wanted;
}

void Sequencer::check_against_plan(Instant turn) const {
    const Duration origin = timetable_.origin;
    const Duration in_frame = origin + (turn.time_since_epoch() - origin) % raster_.period;
    if (!std::ranges::binary_search(timetable_.plan->fetches, in_frame, {},
                                    &Controller::Fetch::start))
        throw std::logic_error("the display has left the times of the plan");
}

bool Sequencer::try_display(Instant now, Instant deadline) {
    if (display_.asks_at() > now) return false;
    Stream& stream = display_.most_urgent(now);
    std::vector<Burst> bursts = stream.wanted(now);
    if (deadline != never) {
        const int words = words_that_fit(now, bursts, deadline);
        if (words == 0) return false;
        has_cut_ = has_cut_ || words < bursts[0].words;
        for (Burst& burst : bursts) burst.words = words;
    }
    last_turn_ = BusOwner::scanout;
    const Instant closes = stream.closes_at();
    if (timetable_.plan ? words_that_fit(now, bursts, closes) < bursts[0].words : now >= closes) {
        stream.drop_field();
        return true;
    }
    if (timetable_.plan) check_against_plan(now);
    std::vector<Served> served;
    for (const Burst& burst : bursts) {
        served.push_back(chip_->serve(chip_->ready_from(now), burst));
        ledger_.add(BusOwner::scanout, served.back());
    }
    stream.take(now, served);
    return true;
}

bool Sequencer::try_client(Instant now, BusOwner owner, Instant deadline) {
    Client& client = owner == BusOwner::host ? host_ : drawing_;
    if (client.asks_at() > now) return false;
    Burst burst = client.wanted();
    burst.words = slots_ ? 1 : words_that_fit(now, {burst}, deadline);
    if (burst.words == 0) return false;
    has_cut_ = has_cut_ || (!slots_ && burst.words < client.wanted().words);
    burst.alone = slots_.has_value();
    const Served served = chip_->serve(now, burst);
    ledger_.add(owner, served);
    client.take(now, served);
    last_turn_ = last_client_ = owner;
    return true;
}

bool Sequencer::try_clients_in_turn(Instant now, Instant deadline) {
    if (host_goes_first_)
        return try_client(now, BusOwner::host, deadline) ||
               try_client(now, BusOwner::drawing, deadline);
    const BusOwner first = last_client_ == BusOwner::host ? BusOwner::drawing : BusOwner::host;
    return try_client(now, first, deadline) || try_client(now, last_client_, deadline);
}

Instant Sequencer::edge_from(Instant time) const {
    if (!memory_.is_clocked()) return time;
    const Duration period = memory_.clock_period();
    return time + (period - (time.time_since_epoch() - timetable_.origin) % period) % period;
}

BusTime Sequencer::usage(Instant end) const {
    BusTime time = ledger_.between({}, end);
    if (!slots_) return time;
    Duration in_slots{};
    for (Instant slot = slots_->after(Instant{-memory_.cycle}); slot < end;
         slot = slots_->after(slot))
        in_slots += std::min(end, slot + memory_.cycle) - std::max(Instant{}, slot);
    time.scanout = end.time_since_epoch() - in_slots - time.refresh;
    time.idle = in_slots - time.drawing - time.host;
    return time;
}

}  // namespace rasterlab::reference
