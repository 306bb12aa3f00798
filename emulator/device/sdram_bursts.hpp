// How an `SdramDevice` serves a burst. It is a header so that the controller's loop can inline it.
#pragma once

#include "device/sdram_device.hpp"

namespace rasterlab {

/// An address beyond the chip wraps round.
inline SdramDevice::Place SdramDevice::locate(std::int64_t address) const {
    std::int64_t row = address / row_words_;
    const auto column = static_cast<int>(address - row * row_words_.value());
    if (row >= all_rows_.value()) [[unlikely]]
        row = row % all_rows_;
    return {
        static_cast<int>(map_ == AddressMap::row_bank_column ? row & (banks_ - 1) : row / rows_),
        row, column};
}

inline Duration SdramDevice::data_time(int words) const {
    return std::max(gaps_.ccd, ((words + data_rate_ - 1) >> (data_rate_ - 1)) * clock_.period);
}

inline Instant SdramDevice::issue(Instant earliest, Command command, Place place, CommandLog* log) {
    const Instant time = std::max(earliest, bus_free_);
    bus_free_ = time + clock_.period;
    if (log != nullptr) note(*log, time, command, place);
    return time;
}

inline void SdramDevice::open_row(Place place, CommandLog* log) {
    Bank& bank = state_[to_size(place.bank)];
    Instant& oldest = last_activates_[oldest_activate_++ % last_activates_.size()];
    const Instant time = issue(std::max({bank.activate, activate_, oldest + gaps_.faw}),
                               Command::activate, place, log);
    oldest = time;
    activate_ = time + gaps_.rrd;
    bank = {place.row, time + gaps_.rc, time + gaps_.rcd,
            std::max(bank.precharge, time + gaps_.ras)};
}

inline void SdramDevice::close_row(int number, CommandLog* log) {
    Bank& bank = state_[to_size(number)];
    const std::int64_t row = std::exchange(bank.open_row, no_row);
    if (row != no_row)
        bank.activate =
            std::max(bank.activate,
                     issue(bank.precharge, Command::precharge, {number, row}, log) + gaps_.rp);
}

/// Commands end at multiples of the chip's burst length. Only the first can be held up by the chip.
/// Gives when the last is done.
inline Instant SdramDevice::move_words(const Access& access, Place place, Instant first,
                                       const Pauses& pauses, WordTimes& times) {
    const int in_command = command_words_ - 1;  // as a mask
    const int head = std::min(access.words, command_words_ - (place.column & in_command));
    const Instant second = first + data_time(head);
    Instant last = first;
    Instant done = second;
    if (const int rest = access.words - head; rest > 0) {
        const int tail = ((rest - 1) & in_command) + 1;
        last = second + ((rest - tail) >> (data_rate_ - 1)) * clock_.period + pauses.before_last;
        done = last + data_time(tail);
    }
    const auto direction = static_cast<std::size_t>(access.direction);
    Transfer& own = transfers_[direction];
    Instant& other_allowed = transfers_[1 - direction].allowed;
    Instant& precharge = state_[to_size(place.bank)].precharge;
    bus_free_ = last + clock_.period;
    precharge =
        std::max({precharge, last + own.command_to_precharge, done + own.done_to_precharge});
    own.allowed = done;
    other_allowed = std::max(other_allowed, done + own.done_to_other);
    times.set(first + own.latency + clock_.period, done + own.latency, clock_.period, data_rate_,
              head);
    times.second = second + pauses.after_first + own.latency + clock_.period;
    return done;
}

template <bool has_habits>
void SdramDevice::serve_with(const Access& access, Instant granted, Service& service,
                             CommandLog* log) {
    const Instant start = has_habits ? std::max(ready_, granted) : granted;
    const Duration overhead = has_habits ? habits_.overhead : Duration{};
    const Instant own_from = std::max(start, until_);
    bus_free_ = start + overhead;
    const Place place = locate(access.address);
    Bank& bank = state_[to_size(place.bank)];
    const bool row_miss = bank.open_row != place.row;
    Instant row_ready = own_from + overhead;
    if (row_miss) {
        close_row(place.bank, log);
        open_row(place, log);
        row_ready = std::max({row_ready, bus_free_, bank.access});
    }
    const Instant allowed = std::max(
        {bus_free_, bank.access, transfers_[static_cast<std::size_t>(access.direction)].allowed});
    const Instant first = has_habits ? allowed + extra_time(access, row_miss) : allowed;
    const bool is_limited =
        has_habits && access.direction == Direction::read && habits_.pause > Duration{};
    const Pauses pauses =
        is_limited
            ? take_reads(first, static_cast<int>(ceil_div(
                                    place.column % command_words_ + access.words, command_words_)))
            : Pauses{};
    const Instant done = move_words(access, place, first, pauses, service.words);
    if (is_limited) {
        reads_returned_ = done + habits_.pause;
        service.words.pause = habits_.pause;
        service.words.group_words = habits_.reads_in_flight * command_words_;
        service.words.words_of_group =
            (pauses.reads_before + 1) % habits_.reads_in_flight * command_words_;
    }
    const Instant rested = until_ = done + pauses.at_end;
    if constexpr (has_habits) {
        if (log != nullptr) note_transfers(*log, access, place, service.words);
        if (habits_.pages == PagePolicy::closed) close_row(place.bank, log);
        if (habits_.pages == PagePolicy::auto_precharge) {
            bank.open_row = no_row;
            bank.activate = std::max(bank.activate, bank.precharge + gaps_.rp);
        }
        until_ = std::max(rested, bus_free_);
        // A controller that has an overhead, or that pauses, does not prepare one burst under
        // another.
        become_ready(granted, overhead + pauses.at_end > Duration{} ? until_ : bus_free_);
    } else {
        ready_ = next_grant_ = bus_free_;
    }

    service.start = own_from;
    service.until = until_;
    service.issued = first;
    service.use.data = done - first - pauses.before_last;
    service.use.opening = row_ready - own_from - overhead + (until_ - rested);
    service.use.turnaround = allowed - row_ready;
    service.use.overhead = overhead + (first - allowed) + pauses.before_last + pauses.at_end;
    service.row_miss = row_miss;
}

inline void SdramDevice::serve_plainly(const Access& access, Instant granted, Service& service) {
    serve_with<false>(access, granted, service, nullptr);
}

}  // namespace rasterlab
