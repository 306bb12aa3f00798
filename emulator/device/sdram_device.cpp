#include "device/sdram_device.hpp"
#include <span>

namespace rasterlab {

namespace {

constexpr int longer_than_any_row = 1 << 21;

struct NoCommands {
    static constexpr bool is_kept = false;
    void operator()(auto... /*command*/) const {}
};

struct KeptCommands {
    static constexpr bool is_kept = true;
    void operator()(Clocks clock, Command command, int bank, int row, int column, int words,
                    bool closes = false) const {
        if (log != nullptr)
            log->push_back(
                {clock, edges.time_of(clock), command, bank, row, column, words, closes});
    }

    const MemoryClock& edges;
    CommandLog* log;
};

}  // namespace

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

SdramDevice::Habits::Habits(const MemoryConfig& memory)
    : miss(memory.miss_clocks),
      turn(memory.turn_clocks),
      write_word(memory.write_word_clocks),
      pause(memory.read_pause()),
      reads_in_flight(memory.reads_in_flight),
      any(miss + turn + write_word > Clocks{}) {}

SdramDevice::SdramDevice(const MemoryConfig& memory, Instant start)
    : clock_{start, memory.clock_period()},
      gaps_(memory),
      habits_(memory),
      arbiter_lead_(memory.arbiter_lead()),
      read_latency_(memory.cas_latency() + memory.return_clocks),
      write_latency_(memory.cwl_clocks),
      shortest_command_(memory.ccd_clocks),
      refresh_time_(memory.in_clocks(memory.rfc, {1}) + memory.refresh_clocks),
      overhead_(memory.overhead),
      data_rate_(memory.data_rate),
      command_words_(memory.command_words == 0 ? longer_than_any_row : memory.command_words),
      banks_(memory.banks),
      rows_(memory.rows),
      row_words_(memory.row_words),
      map_(memory.address_map),
      policy_(memory.page_policy),
      ready_at_(start) {}

/// An address beyond the chip wraps round.
SdramDevice::Place SdramDevice::locate(std::int64_t address) const {
    const std::int64_t row = address / row_words_;
    const auto column = static_cast<int>(address % row_words_);
    if (map_ == AddressMap::row_bank_column)
        return {static_cast<int>(row % banks_), static_cast<int>(row / banks_ % rows_), column};
    return {static_cast<int>(row / rows_ % banks_), static_cast<int>(row % rows_), column};
}

Clocks SdramDevice::data_clocks(int words) const {
    return std::max(shortest_command_, Clocks{(words + data_rate_ - 1) >> (data_rate_ - 1)});
}

template <typename Log>
Clocks SdramDevice::issue(Clocks earliest, Command command, Place place, const Log& log) {
    const Clocks clock = std::max(earliest, bus_free_);
    bus_free_ = clock + Clocks{1};
    log(clock, command, place.bank, place.row, 0, 0);
    return clock;
}

template <typename Log>
void SdramDevice::open_row(Place place, const Log& log) {
    Bank& bank = state_[to_size(place.bank)];
    Clocks& oldest = last_activates_[oldest_activate_++ % last_activates_.size()];
    const Clocks clock = issue(std::max({bank.activate, activate_, oldest + gaps_.faw}),
                               Command::activate, place, log);
    oldest = clock;
    activate_ = clock + gaps_.rrd;
    bank.open_row = place.row;
    bank.activate = clock + gaps_.rc;
    bank.access = clock + gaps_.rcd;
    bank.precharge = std::max(bank.precharge, clock + gaps_.ras);
}

template <typename Log>
void SdramDevice::close_row(int number, const Log& log) {
    Bank& bank = state_[to_size(number)];
    const int row = std::exchange(bank.open_row, no_row);
    if (row != no_row)
        bank.activate =
            std::max(bank.activate,
                     issue(bank.precharge, Command::precharge, {number, row}, log) + gaps_.rp);
}

Clocks SdramDevice::extra_clocks(const Access& access, bool row_miss) {
    const bool turns = last_direction_.value_or(access.direction) != access.direction;
    last_direction_ = access.direction;
    const int later_words = access.direction == Direction::write ? access.words - 1 : 0;
    return (row_miss ? habits_.miss : Clocks{}) + (turns ? habits_.turn : Clocks{}) +
           Clocks{later_words * habits_.write_word.count};
}

/// The reads in flight count on through bursts, until all have had time to return.
SdramDevice::Pauses SdramDevice::take_reads(Clocks first, int commands) {
    const int earlier = first < reads_returned_ ? reads_out_ : 0;
    const auto pauses_after = [&](int given) {
        return Clocks{(earlier + given) / habits_.reads_in_flight * habits_.pause.count};
    };
    reads_out_ = (earlier + commands) % habits_.reads_in_flight;
    return {pauses_after(1), pauses_after(commands - 1),
            reads_out_ == 0 ? habits_.pause : Clocks{}};
}

/// Commands end at multiples of the chip's burst length. Only the first can be held up by the chip.
template <typename Log>
SdramDevice::Pauses SdramDevice::move_words(const Access& access, Place place, Clocks first,
                                            WordTimes& times, const Log& log) {
    const bool reads = access.direction == Direction::read;
    const int in_command = command_words_ - 1;  // as a mask
    const int head = std::min(access.words, command_words_ - (place.column & in_command));
    const int rest = access.words - head;
    const int tail = rest == 0 ? head : ((rest - 1) & in_command) + 1;
    const bool is_limited = reads && habits_.pause > Clocks{};
    const int words_of_group =
        is_limited && first < reads_returned_ ? reads_out_ * command_words_ : 0;
    Pauses pauses;
    if (is_limited) [[unlikely]]
        pauses = take_reads(first, 1 + (rest + in_command) / command_words_);
    const Clocks second = first + data_clocks(head);
    const Clocks last =
        rest == 0 ? first : second + Clocks{(rest - tail) >> (data_rate_ - 1)} + pauses.before_last;
    const Clocks done = until_ = last + data_clocks(tail);
    bus_free_ = last + Clocks{1};
    Clocks& precharge = state_[to_size(place.bank)].precharge;
    precharge =
        std::max(precharge, reads ? std::max(last + gaps_.rtp, done) : done + gaps_.write_recovery);
    read_ = std::max(read_, reads ? done : done + gaps_.write_to_read);
    write_ = std::max(write_, reads ? done + gaps_.read_to_write : done);

    const Clocks latency = reads ? read_latency_ : write_latency_;
    times.set(clock_.time_of(first + latency + Clocks{1}), clock_.time_of(done + latency),
              clock_.period, data_rate_, head);
    times.second = clock_.time_of(second + pauses.after_first + latency + Clocks{1});
    if (is_limited) [[unlikely]] {
        reads_returned_ = done + habits_.pause;
        times.pause = habits_.pause * clock_.period;
        times.group_words = habits_.reads_in_flight * command_words_;
        times.words_of_group = (words_of_group + command_words_) % times.group_words;
    }
    for (int moved = 0; Log::is_kept && moved < access.words;) {
        const int words = moved == 0 ? head : std::min(command_words_, access.words - moved);
        log(clock_.edge_from(times.of(moved)) - latency - Clocks{1},
            reads ? Command::read : Command::write, place.bank, place.row, place.column + moved,
            words, policy_ == PagePolicy::auto_precharge && moved + words == access.words);
        moved += words;
    }
    return pauses;
}

void SdramDevice::become_ready(Instant granted, Clocks ready) {
    ready_ = ready;
    ready_at_ = std::max(granted + clock_.period, clock_.time_of(ready - arbiter_lead_));
}

template <typename Log>
[[gnu::flatten]] void SdramDevice::serve_with(const Access& access, Instant start, Service& service,
                                              const Log& log) {
    const Clocks granted = start == ready_at_ ? ready_ : std::max(ready_, clock_.edge_from(start));
    const Clocks own_from = std::max(granted, until_);
    bus_free_ = granted + overhead_;
    const Place place = locate(access.address);
    Bank& bank = state_[to_size(place.bank)];
    const bool row_miss = bank.open_row != place.row;
    Clocks row_ready = own_from + overhead_;
    if (row_miss) {
        close_row(place.bank, log);
        open_row(place, log);
        row_ready = std::max({row_ready, bus_free_, bank.access});
    }
    const Clocks allowed =
        std::max({bus_free_, bank.access, access.direction == Direction::read ? read_ : write_});
    const Clocks first = habits_.any ? allowed + extra_clocks(access, row_miss) : allowed;
    const Pauses pauses = move_words(access, place, first, service.words, log);
    const Clocks data = until_ - first - pauses.before_last;
    const Clocks rested = until_ + pauses.at_end;
    if (policy_ == PagePolicy::closed) close_row(place.bank, log);
    if (policy_ == PagePolicy::auto_precharge) {
        bank.open_row = no_row;
        bank.activate = std::max(bank.activate, bank.precharge + gaps_.rp);
    }
    until_ = std::max(rested, bus_free_);
    // A controller that has an overhead, or that pauses, does not prepare one burst under another.
    become_ready(start, overhead_ + pauses.at_end > Clocks{} ? until_ : bus_free_);

    service.start = clock_.time_of(own_from);
    service.until = clock_.time_of(until_);
    service.issued = clock_.time_of(first);
    service.use.data = data * clock_.period;
    service.use.opening = (row_ready - own_from - overhead_ + (until_ - rested)) * clock_.period;
    service.use.turnaround = (allowed - row_ready) * clock_.period;
    service.use.overhead = (overhead_ + (rested - allowed - data)) * clock_.period;
    service.row_miss = row_miss;
}

void SdramDevice::serve(const Access& access, Instant start, Service& service, CommandLog* log) {
    if (log == nullptr) {
        serve_with(access, start, service, NoCommands{});
    } else {
        serve_with(access, start, service, KeptCommands{clock_, log});
    }
}

Service SdramDevice::refresh(Instant start, CommandLog* log) {
    const KeptCommands commands{clock_, log};
    const auto banks = std::span(state_).first(to_size(banks_.value()));
    bus_free_ = std::max(ready_, clock_.edge_from(start));
    const Clocks own_from = std::max(bus_free_, until_);
    if (std::ranges::any_of(banks, [](const Bank& bank) { return bank.open_row != no_row; })) {
        const Clocks clock = issue(std::ranges::max(banks, {}, &Bank::precharge).precharge,
                                   Command::precharge_all, {}, commands);
        for (Bank& bank : banks) {
            bank.open_row = no_row;
            bank.activate = std::max(bank.activate, clock + gaps_.rp);
        }
    }
    const Clocks clock =
        issue(std::max(refresh_, std::ranges::max(banks, {}, &Bank::activate).activate),
              Command::refresh, {}, commands);
    refresh_ = clock + gaps_.rfc;
    activate_ = std::max(activate_, refresh_);
    until_ = std::max(own_from, clock + refresh_time_);
    become_ready(start, until_);
    return {clock_.time_of(own_from), clock_.time_of(until_)};
}

}  // namespace rasterlab
