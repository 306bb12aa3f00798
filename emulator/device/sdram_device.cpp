#include "device/sdram_device.hpp"

#include <span>

namespace rasterlab {
namespace {

constexpr int longer_than_any_row = 1 << 21;

Duration sdram_time(const MemoryConfig& memory, Duration time, Clocks least = {}) {
    return memory.in_clocks(time, least) * memory.clock_period();
}

}  // namespace

SdramDevice::Gaps::Gaps(const MemoryConfig& memory)
    : rc(sdram_time(memory, memory.rc)),
      rrd(sdram_time(memory, memory.rrd, memory.rrd_clocks)),
      faw(sdram_time(memory, memory.faw)),
      rp(sdram_time(memory, memory.rp)),
      rfc(sdram_time(memory, memory.rfc)),
      rcd(sdram_time(memory, memory.rcd)),
      ras(sdram_time(memory, memory.ras)),
      ccd(memory.ccd_clocks * memory.clock_period()) {}

SdramDevice::Transfer::Transfer(const MemoryConfig& memory, Direction direction) {
    const Duration period = memory.clock_period();
    if (direction == Direction::read) {
        latency = (memory.cas_latency() + memory.return_clocks) * period;
        command_to_precharge = sdram_time(memory, memory.rtp, memory.rtp_clocks);
        // The bus rests for a clock, or two with DDR's preamble, before the controller drives it.
        done_to_other =
            (memory.cas_latency() + Clocks{memory.data_rate} - memory.cwl_clocks) * period;
        return;
    }
    latency = memory.cwl_clocks * period;
    // SDR counts tWR from the edge of the last word, and DDR from the edge after it.
    done_to_precharge = latency + sdram_time(memory, memory.wr, memory.wr_clocks) -
                        (memory.data_rate == 1 ? period : Duration{});
    done_to_other = latency + sdram_time(memory, memory.wtr, memory.wtr_clocks);
}

SdramDevice::Habits::Habits(const MemoryConfig& memory)
    : overhead(memory.overhead * memory.clock_period()),
      miss(memory.miss_clocks * memory.clock_period()),
      turn(memory.turn_clocks * memory.clock_period()),
      write_word(memory.write_word_clocks * memory.clock_period()),
      pause(memory.read_pause() * memory.clock_period()),
      lead(memory.arbiter_lead() * memory.clock_period()),
      reads_in_flight(memory.reads_in_flight),
      pages(memory.page_policy),
      any(overhead + miss + turn + write_word + pause + lead > Duration{} ||
          pages != PagePolicy::open) {}

SdramDevice::SdramDevice(const MemoryConfig& memory, Instant start)
    : clock_{start, memory.clock_period()},
      gaps_(memory),
      habits_(memory),
      refresh_time_(memory.longest_step()),
      data_rate_(memory.data_rate),
      command_words_(memory.command_words == 0 ? longer_than_any_row : memory.command_words),
      banks_(memory.banks),
      rows_(memory.rows),
      all_rows_(memory.all_rows()),
      row_words_(memory.row_words),
      map_(memory.address_map),
      transfers_{Transfer(memory, Direction::read), Transfer(memory, Direction::write)},
      bus_free_(start),
      until_(start),
      ready_(start),
      next_grant_(start) {}

/// An address beyond the chip wraps round.
SdramDevice::Place SdramDevice::locate(std::int64_t address) const {
    std::int64_t row = address / row_words_;
    const auto column = static_cast<int>(address - row * row_words_.value());
    if (row >= all_rows_.value()) [[unlikely]]
        row = row % all_rows_;
    return {
        static_cast<int>(map_ == AddressMap::row_bank_column ? row & (banks_ - 1) : row / rows_),
        row, column};
}

Duration SdramDevice::data_time(int words) const {
    return std::max(gaps_.ccd, ((words + data_rate_ - 1) >> (data_rate_ - 1)) * clock_.period);
}

void SdramDevice::note(CommandLog* log, Instant time, Command command, Place place,
                       int words) const {
    if (log == nullptr) return;
    const std::int64_t row =
        map_ == AddressMap::row_bank_column ? place.row / banks_ : place.row % rows_;
    log->push_back({clock_.edge_from(time), time, command, place.bank, static_cast<int>(row),
                    words > 0 ? place.column : 0, words});
}

void SdramDevice::note_transfers(CommandLog& log, const Access& access, Place place,
                                 const WordTimes& times) const {
    const Duration delay =
        transfers_[static_cast<std::size_t>(access.direction)].latency + clock_.period;
    for (int moved = 0; moved < access.words;) {
        const int words =
            moved == 0 ? times.head_words : std::min(command_words_, access.words - moved);
        note(&log, times.of(moved) - delay,
             access.direction == Direction::read ? Command::read : Command::write,
             {place.bank, place.row, place.column + moved}, words);
        moved += words;
    }
    log.back().closes_row = habits_.pages == PagePolicy::auto_precharge;
}

Instant SdramDevice::issue(Instant earliest, Command command, Place place, CommandLog* log) {
    const Instant time = std::max(earliest, bus_free_);
    bus_free_ = time + clock_.period;
    note(log, time, command, place);
    return time;
}

void SdramDevice::open_row(Place place, CommandLog* log) {
    Bank& bank = state_[to_size(place.bank)];
    Instant& oldest = last_activates_[oldest_activate_++ % last_activates_.size()];
    const Instant time = issue(std::max({bank.activate, activate_, oldest + gaps_.faw}),
                               Command::activate, place, log);
    oldest = time;
    activate_ = time + gaps_.rrd;
    bank = {place.row, time + gaps_.rc, time + gaps_.rcd,
            std::max(bank.precharge, time + gaps_.ras)};
}

void SdramDevice::close_row(int number, CommandLog* log) {
    Bank& bank = state_[to_size(number)];
    const std::int64_t row = std::exchange(bank.open_row, no_row);
    if (row != no_row)
        bank.activate =
            std::max(bank.activate,
                     issue(bank.precharge, Command::precharge, {number, row}, log) + gaps_.rp);
}

Duration SdramDevice::extra_time(const Access& access, bool row_miss) {
    const bool turns = last_direction_.value_or(access.direction) != access.direction;
    last_direction_ = access.direction;
    const int later_words = access.direction == Direction::write ? access.words - 1 : 0;
    return (row_miss ? habits_.miss : Duration{}) + (turns ? habits_.turn : Duration{}) +
           later_words * habits_.write_word;
}

/// The reads in flight count on through bursts, until all have had time to return.
SdramDevice::Pauses SdramDevice::take_reads(Instant first, int commands) {
    const int earlier = first < reads_returned_ ? reads_out_ : 0;
    const auto pauses_after = [&](int given) {
        return (earlier + given) / habits_.reads_in_flight * habits_.pause;
    };
    reads_out_ = (earlier + commands) % habits_.reads_in_flight;
    return {pauses_after(1), pauses_after(commands - 1),
            reads_out_ == 0 ? habits_.pause : Duration{}, earlier};
}

/// Commands end at multiples of the chip's burst length. Only the first can be held up by the chip.
/// Gives when the last is done.
Instant SdramDevice::move_words(const Access& access, Place place, Instant first,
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

void SdramDevice::become_ready(Instant granted, Instant ready) {
    ready_ = ready;
    next_grant_ = std::max(granted + clock_.period, ready - habits_.lead);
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

[[gnu::flatten]] void SdramDevice::serve_plainly(const Access& access, Instant granted,
                                                 Service& service) {
    serve_with<false>(access, granted, service, nullptr);
}

[[gnu::flatten]] void SdramDevice::serve_in_full(const Access& access, Instant granted,
                                                 Service& service, CommandLog* log) {
    serve_with<true>(access, granted, service, log);
}

Service SdramDevice::refresh(Instant granted, CommandLog* log) {
    const auto banks = std::span(state_).first(to_size(banks_));
    bus_free_ = std::max(ready_, granted);
    const Instant own_from = std::max(bus_free_, until_);
    if (std::ranges::any_of(banks, [](const Bank& bank) { return bank.open_row != no_row; })) {
        const Instant time = issue(std::ranges::max(banks, {}, &Bank::precharge).precharge,
                                   Command::precharge_all, {}, log);
        for (Bank& bank : banks) {
            bank.open_row = no_row;
            bank.activate = std::max(bank.activate, time + gaps_.rp);
        }
    }
    const Instant time =
        issue(std::max(refresh_, std::ranges::max(banks, {}, &Bank::activate).activate),
              Command::refresh, {}, log);
    refresh_ = time + gaps_.rfc;
    activate_ = std::max(activate_, refresh_);
    until_ = std::max(own_from, time + refresh_time_);
    become_ready(granted, until_);
    return {own_from, until_};
}

}  // namespace rasterlab
