#include "device/sdram_device.hpp"

namespace rasterlab {

SdramDevice::Gaps::Gaps(const MemoryConfig& memory)
    : rc(memory.in_clocks(memory.rc)),
      rrd(memory.in_clocks(memory.rrd, memory.rrd_clocks)),
      faw(memory.in_clocks(memory.faw)),
      rp(memory.in_clocks(memory.rp)),
      rfc(memory.in_clocks(memory.rfc)),
      rcd(memory.in_clocks(memory.rcd)),
      ras(memory.in_clocks(memory.ras)),
      rtp(memory.in_clocks(memory.rtp, memory.rtp_clocks)),
      // The bus rests for a clock, or two with DDR's preamble, before the controller drives it.
      read_to_write(memory.cas_latency() + Clocks{memory.data_rate} - memory.cwl_clocks),
      write_to_read(memory.cwl_clocks + memory.in_clocks(memory.wtr, memory.wtr_clocks)),
      // SDR counts tWR from the edge of the last word, and DDR from the edge after it.
      write_recovery(memory.cwl_clocks + memory.in_clocks(memory.wr, memory.wr_clocks) -
                     Clocks{memory.data_rate == 1 ? 1 : 0}) {}

SdramDevice::SdramDevice(const MemoryConfig& memory, Instant start)
    : clock_{start, memory.clock_period()},
      gaps_(memory),
      read_latency_(memory.cas_latency()),
      write_latency_(memory.cwl_clocks),
      shortest_command_(memory.ccd_clocks),
      refresh_time_(memory.in_clocks(memory.rfc, {1})),
      overhead_(memory.overhead),
      data_rate_(memory.data_rate),
      command_words_(memory.command_words),
      banks_(memory.banks),
      rows_(memory.rows),
      row_words_(memory.row_words),
      map_(memory.address_map),
      policy_(memory.page_policy) {
    open_rows_.fill(no_row);
    last_activates_.fill(LastEvents::long_ago);
}

/// An address beyond the chip wraps round.
SdramDevice::Place SdramDevice::locate(std::int64_t address) const {
    const std::int64_t row = address / row_words_;
    const auto column = static_cast<int>(address % row_words_);
    if (map_ == AddressMap::row_bank_column)
        return {static_cast<int>(row % banks_), static_cast<int>(row / banks_ % rows_), column};
    return {static_cast<int>(row / rows_ % banks_), static_cast<int>(row % rows_), column};
}

/// When `command` may go to `bank`, given all that was issued before.
Clocks SdramDevice::earliest(Command command, int bank) const {
    const LastEvents& own = last_in_bank_[to_size(bank)];
    const LastEvents& any = last_in_any_;
    const auto after = [this](auto... clocks) {
        Clocks latest = bus_free_;
        ((latest = std::max(latest, clocks)), ...);
        return latest;
    };
    switch (command) {
        case Command::activate:
            return after(own.activate + gaps_.rc, any.activate + gaps_.rrd,
                         last_activates_[0] + gaps_.faw, own.precharge + gaps_.rp,
                         last_refresh_ + gaps_.rfc);
        case Command::read:
            return after(own.activate + gaps_.rcd, any.read_done,
                         any.write_done + gaps_.write_to_read);
        case Command::write:
            return after(own.activate + gaps_.rcd, any.write_done,
                         any.read_done + gaps_.read_to_write);
        case Command::refresh:
            return after(any.activate + gaps_.rc, any.precharge + gaps_.rp,
                         last_refresh_ + gaps_.rfc);
        case Command::precharge:
        case Command::precharge_all: break;
    }
    const LastEvents& closed = command == Command::precharge ? own : any;
    return after(closed.activate + gaps_.ras, closed.read + gaps_.rtp, closed.read_done,
                 closed.write_done + gaps_.write_recovery);
}

Clocks SdramDevice::data_clocks(int words) const {
    return std::max(shortest_command_, Clocks{data_rate_ == 1 ? words : (words + 1) / 2});
}

void SdramDevice::note(Clocks LastEvents::* event, int bank, Clocks clock) {
    last_in_any_.*event = last_in_bank_[to_size(bank)].*event = clock;
}

Clocks SdramDevice::issue(Command command, Place place, CommandLog* log) {
    const Clocks clock = earliest(command, place.bank);
    bus_free_ = clock + Clocks{1};
    if (log != nullptr)
        log->push_back({clock, clock_.time_of(clock), command, place.bank, place.row});
    return clock;
}

void SdramDevice::open_row(Place place, CommandLog* log) {
    const Clocks clock = issue(Command::activate, place, log);
    note(&LastEvents::activate, place.bank, clock);
    last_activates_ = {last_activates_[1], last_activates_[2], last_activates_[3], clock};
    open_rows_[to_size(place.bank)] = place.row;
}

void SdramDevice::close_row(int bank, CommandLog* log) {
    const int row = std::exchange(open_rows_[to_size(bank)], no_row);
    if (row != no_row)
        note(&LastEvents::precharge, bank, issue(Command::precharge, {bank, row}, log));
}

/// Commands end at multiples of the chip's burst length. Only the first can be held up.
WordTimes SdramDevice::move_words(Access access, Place place, Clocks first, CommandLog* log) {
    const bool reads = access.direction == Direction::read;
    const int in_command = command_words_ - 1;  // as a mask
    const int head = std::min(access.words, command_words_ - (place.column & in_command));
    const int rest = access.words - head;
    const int tail = rest == 0 ? head : ((rest - 1) & in_command) + 1;
    const Clocks second = first + data_clocks(head);
    const Clocks last = rest == 0 ? first : second + Clocks{(rest - tail) >> (data_rate_ - 1)};
    until_ = last + data_clocks(tail);
    bus_free_ = last + Clocks{1};
    if (reads) note(&LastEvents::read, place.bank, last);
    note(reads ? &LastEvents::read_done : &LastEvents::write_done, place.bank, until_);

    Clocks clock = first;
    for (int done = 0; log != nullptr && done < access.words;) {
        const int words = done == 0 ? head : std::min(command_words_, access.words - done);
        log->push_back({clock, clock_.time_of(clock), reads ? Command::read : Command::write,
                        place.bank, place.row, place.column + done, words});
        clock = clock + data_clocks(words);
        done += words;
    }
    const Clocks latency = reads ? read_latency_ : write_latency_;
    return {clock_.time_of(first + latency + Clocks{1}),
            clock_.time_of(until_ + latency),
            clock_.period,
            data_rate_,
            head,
            clock_.time_of(second + latency + Clocks{1})};
}

[[gnu::flatten]] Service SdramDevice::serve(Access access, Instant start, CommandLog* log) {
    const Clocks granted = clock_.edge_from(start);
    const Clocks own_from = std::max(granted, until_);
    bus_free_ = granted + overhead_;

    const Place place = locate(access.address);
    const bool row_miss = open_rows_[to_size(place.bank)] != place.row;
    Clocks row_ready = own_from + overhead_;
    if (row_miss) {
        close_row(place.bank, log);
        open_row(place, log);
        row_ready = std::max({row_ready, bus_free_, last_in_any_.activate + gaps_.rcd});
    }
    const Clocks first =
        earliest(access.direction == Direction::read ? Command::read : Command::write, place.bank);
    Service service{
        clock_.time_of(own_from), {}, clock_.time_of(first), move_words(access, place, first, log)};
    const Clocks data_done = until_;
    if (policy_ == PagePolicy::closed) close_row(place.bank, log);
    until_ = std::max(until_, bus_free_);
    // A controller with an overhead does not prepare one burst under another.
    ready_ = overhead_ > Clocks{} ? until_ : bus_free_;

    const Clocks opening = row_ready - own_from - overhead_ + (until_ - data_done);
    service.until = clock_.time_of(until_);
    service.use = {(data_done - first) * clock_.period, opening * clock_.period,
                   (first - row_ready) * clock_.period, overhead_ * clock_.period};
    service.row_miss = row_miss;
    return service;
}

Service SdramDevice::refresh(Instant start, CommandLog* log) {
    bus_free_ = clock_.edge_from(start);
    const Clocks own_from = std::max(bus_free_, until_);
    if (std::ranges::any_of(open_rows_, [](int row) { return row != no_row; })) {
        const Clocks clock = issue(Command::precharge_all, {}, log);
        for (int bank = 0; bank < banks_.value(); ++bank) note(&LastEvents::precharge, bank, clock);
        open_rows_.fill(no_row);
    }
    const Clocks clock = issue(Command::refresh, {}, log);
    last_refresh_ = clock;
    ready_ = until_ = std::max(own_from, clock + refresh_time_);
    return {clock_.time_of(own_from), clock_.time_of(until_)};
}

}  // namespace rasterlab
