#include "reference/sequencer.hpp"

#include <algorithm>

namespace rasterlab::reference {

Sequencer::Sequencer(const MachineConfig& config, const Raster& raster, const Timetable& timetable,
                     Streams& display, Client& host, const std::vector<Client*>& drawing,
                     std::function<void(Span)> spoil)
    : config_(config),
      memory_(config.memory),
      raster_(raster),
      timetable_(timetable),
      display_(display),
      host_{&host},
      spoil_(std::move(spoil)),
      display_is_apart_(config.framebuffer.split_banks || is(Arbitration::interleave) ||
                        is(Arbitration::processor) || is(Arbitration::slots)),
      display_chip_(make_chip(memory_, Instant{timetable.origin})),
      display_reads_until_(timetable.origin),
      makes_snow_(is(Arbitration::processor) && !config.framebuffer.split_banks),
      guests_end_(timetable.origin),
      decided_(timetable.origin),
      refreshed_until_(timetable.origin) {
    for (Client* client : drawing)
        banks_.push_back({make_chip(memory_, decided_), {client}, decided_});
    if (is(Arbitration::interleave)) {
        even_cycles_ = every_second_cycle(memory_, raster, timetable.origin, 0);
        guest_times_ = odd_cycles_ = every_second_cycle(memory_, raster, timetable.origin, 1);
    }
    if (is(Arbitration::slots)) guest_times_ = slots_of(config, raster);
    if (is(Arbitration::blanking)) guest_times_ = blankings_of(raster);
    if (config.framebuffer.split_banks) guest_times_.reset();
}

Instant Sequencer::refresh_due() const {
    const std::int64_t count = std::ssize(timetable_.refreshes);
    if (count == 0) return never;
    return raster_.start_of(refreshes_done_ / count) +
           timetable_.refreshes[to_size(refreshes_done_ % count)];
}

/// The next at which anyone who waits could be served.
Instant Sequencer::next_instant() const {
    if (!in_vain_) return decided_;
    Instant next = never;
    const auto consider = [&](Instant time) {
        if (time > decided_) next = std::min(next, time);
    };
    for (const Bank& bank : banks_) {
        for (const Instant asks :
             {refresh_due(), display_.asks_at(), host_.asks_at(), bank.drawing.asks_at()}) {
            if (asks < never) consider(bank.chip->ready_from(std::max(asks, decided_)));
        }
    }
    if (display_is_apart_) {
        consider(turn_start(decided_));
        consider(refresh_start(decided_));
    }
    return next;
}

bool Sequencer::step(Instant limit) {
    if (timetable_.plan) drop_what_is_late(decided_);
    const Instant now = next_instant();
    if (now >= limit) return false;
    decided_ = now;
    display_.pass_empty_fields(now);
    in_vain_ = !decide(now);
    return true;
}

bool Sequencer::decide(Instant now) {
    if (display_is_apart_ && refresh_start(now) == now) {
        refresh(now);
    } else if (!decide_in_banks(now)) {
        if (!display_is_apart_ || turn_start(now) != now) return false;
        display_turn(now);
    }
    return true;
}

BusOwner Sequencer::pick(const Bank& bank, Instant now) const {
    if (!display_is_apart_ && refresh_due() <= now) return BusOwner::refresh;
    std::array order{BusOwner::scanout, BusOwner::host, BusOwner::drawing};
    if (is(Arbitration::round_robin)) {
        std::ranges::rotate(order, std::ranges::find(order, bank.last_turn) + 1);
    } else if (bank.last_guest == BusOwner::host && !config_.host.before_drawing) {
        std::swap(order[1], order[2]);
    }
    for (const BusOwner owner : order) {
        if (owner == BusOwner::scanout
                ? !display_is_apart_ && display_.asks_at() <= now
                : (owner == BusOwner::host ? host_ : bank.drawing).asks_at() <= now)
            return owner;
    }
    return BusOwner::idle;
}

bool Sequencer::decide_in_banks(Instant now) {
    for (Bank& bank : banks_) {
        if (bank.chip->ready_from(now) != now ||
            (bank.picked != BusOwner::idle && bank.picked_at < now))
            continue;
        bank.picked = pick(bank, now);
        bank.picked_at = now;
        if (bank.picked != BusOwner::drawing) continue;
        bank.picked = BusOwner::idle;
        guest_turn(BusOwner::drawing, {&bank, 1}, bank.drawing, now);
        return true;
    }
    if (std::ranges::count(banks_, BusOwner::idle, &Bank::picked) > 0) return false;
    const BusOwner owner = std::ranges::max_element(banks_, {}, &Bank::picked_at)->picked;
    for (Bank& bank : banks_) bank.picked = BusOwner::idle;
    if (owner == BusOwner::refresh) refresh(now);
    if (owner == BusOwner::scanout) display_turn(now);
    if (owner == BusOwner::host) guest_turn(owner, banks_, host_, now);
    return true;
}

void Sequencer::release_guests() {
    if (host_.refused_until == never) host_.refused_until = decided_;
    for (Bank& bank : banks_) {
        if (bank.drawing.refused_until == never) bank.drawing.refused_until = decided_;
    }
}

Instant Sequencer::next_claim(Instant now) const {
    if (!display_is_apart_) return std::min(refresh_due(), display_.asks_at());
    const Instant refresh = refresh_start(now);
    const bool is_put_off =
        timetable_.plan && !is(Arbitration::interleave) && turn_start(now) < refresh;
    return is_put_off ? std::max(refresh, turn_start(now) + memory_.cycle) : refresh;
}

/// If none do, it notes when the guest tries again.
int Sequencer::words_that_fit(Bank& bank, Guest& guest, Burst burst, Instant now) {
    const Span allowed =
        guest_times_ ? guest_times_->from(now) : Span{Instant{Duration::min()}, never};
    if (allowed.start > now) {
        guest.refused_until = allowed.start;
        return 0;
    }
    const bool display_has_read =
        makes_snow_ && display_ledger_.between(bank.used_until, now).scanout > Duration{};
    if (allowed.start >= bank.used_until || display_has_read) bank.chip->lose_row();
    const Instant deadline = std::min(allowed.end, next_claim(now));
    const int wanted = burst.words;
    for (burst.words = 1; burst.words <= wanted; ++burst.words) {
        const Served trial = bank.chip->copy()->serve(now, burst);
        if (trial.until > deadline || trial.end > deadline) break;
    }
    if (burst.words == 1) guest.refused_until = deadline == allowed.end ? deadline : never;
    return burst.words - 1;
}

void Sequencer::guest_turn(BusOwner owner, std::span<Bank> banks, Guest& guest, Instant now) {
    Burst burst = guest.client->wanted();
    for (Bank& bank : banks) {
        if (guests_look_ahead() && burst.words > 0)
            burst.words = words_that_fit(bank, guest, burst, now);
    }
    if (burst.words == 0) return;
    has_cut_ = has_cut_ || (!guest_times_ && burst.words < guest.client->wanted().words);
    const Served served = serve(owner, banks, now, burst);
    for (Bank& bank : banks) bank.last_turn = bank.last_guest = owner;
    if (makes_snow_) spoil_({served.start, served.until});
    guests_end_ = std::max(guests_end_, served.until);
    guest.client->take(now, served);
}

/// Gives how it went in the bank that took longest.
Served Sequencer::serve(BusOwner owner, std::span<Bank> banks, Instant now, const Burst& burst) {
    std::vector<Served> all;
    for (Bank& bank : banks) {
        const Served& served = all.emplace_back(bank.chip->serve(now, burst));
        bank.used_until = served.until;
        bank.ledger.add(owner, served);
        if (!takes_single_cycles(memory_)) bank.ledger.count_burst(served);
    }
    return *std::ranges::max_element(all, {}, &Served::end);
}

Waits Sequencer::waits(Span time) const {
    const Ledger& ledger = banks_.front().ledger;
    const BusTime others = ledger.between(time.start, time.end);
    Waits waits{others.scanout, others.refresh, others.host};
    if (!guests_look_ahead()) return waits;
    const Duration period = memory_.is_clocked() ? memory_.clock_period() : Duration{1};
    Instant at = time.start +
                 (period - (time.start.time_since_epoch() - timetable_.origin) % period) % period;
    while (at < time.end) {
        auto [owner, end] = ledger.at(at);
        const bool is_allowed = !guest_times_ || guest_times_->from(at).start <= at;
        if (guest_times_) end = std::min(end, guest_times_->change_after(at));
        const bool is_for_refresh =
            takes_single_cycles(memory_) && is_allowed && ledger.at(end).first == BusOwner::refresh;
        if (owner == BusOwner::idle) (is_for_refresh ? waits.refresh : waits.scanout) += end - at;
        at = end;
    }
    return waits;
}

BusTime Sequencer::usage_of(const Bank& bank, Instant end) const {
    BusTime time;
    for (Instant at; at < end;) {
        auto [owner, until] = bank.ledger.at(at);
        if (guest_times_) {
            until = std::min(until, guest_times_->change_after(at));
            // Under `interleave` an odd cycle that the frame's end cuts short is nobody's.
            const Duration in_frame = (at.time_since_epoch() - timetable_.origin) % raster_.period;
            const bool is_odd = odd_cycles_ && in_frame / memory_.cycle % 2 == 1;
            if (odd_cycles_)
                until = std::min(
                    {until, even_cycles_->change_after(at), at - in_frame + raster_.period});
            if (owner == BusOwner::idle && !is_odd && guest_times_->from(at).start > at)
                owner = BusOwner::scanout;
        } else if (makes_snow_) {
            until = std::min(until, display_ledger_.at(at).second);
            if (owner == BusOwner::idle) owner = display_ledger_.at(at).first;
        }
        time.of(owner) += std::min(until, end) - at;
        at = until;
    }
    return time;
}

BusTime Sequencer::usage(Instant end) const {
    BusTime time;
    for (const Bank& bank : banks_) {
        const BusTime own = usage_of(bank, end);
        for (const auto part : BusTime::parts()) time.*part += own.*part;
    }
    for (const auto part : BusTime::parts()) time.*part /= std::ssize(banks_);
    time.idle += end.time_since_epoch() - time.total();
    return time;
}

BurstCounters Sequencer::bursts() const {
    BurstCounters all;
    for (const Bank& bank : banks_) {
        const BurstCounters& own = bank.ledger.bursts();
        all.bursts += own.bursts;
        all.row_misses += own.row_misses;
        for (const auto part :
             {&TimeUse::data, &TimeUse::opening, &TimeUse::turnaround, &TimeUse::overhead})
            all.use.*part += own.use.*part / std::ssize(banks_);
    }
    all.bursts /= std::ssize(banks_);
    all.row_misses /= std::ssize(banks_);
    return all;
}

}  // namespace rasterlab::reference
