#include <span>

#include "device/sdram_bursts.hpp"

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

void SdramDevice::note(CommandLog& log, Instant time, Command command, Place place,
                       int words) const {
    const std::int64_t row =
        map_ == AddressMap::row_bank_column ? place.row / banks_ : place.row % rows_;
    log.push_back({clock_.edge_from(time), time, command, place.bank, static_cast<int>(row),
                   words > 0 ? place.column : 0, words});
}

void SdramDevice::note_transfers(CommandLog& log, const Access& access, Place place,
                                 const WordTimes& times) const {
    const Duration delay =
        transfers_[static_cast<std::size_t>(access.direction)].latency + clock_.period;
    for (int moved = 0; moved < access.words;) {
        const int words =
            moved == 0 ? times.head_words : std::min(command_words_, access.words - moved);
        note(log, times.of(moved) - delay,
             access.direction == Direction::read ? Command::read : Command::write,
             {place.bank, place.row, place.column + moved}, words);
        moved += words;
    }
    log.back().closes_row = habits_.pages == PagePolicy::auto_precharge;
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

void SdramDevice::become_ready(Instant granted, Instant ready) {
    ready_ = ready;
    next_grant_ = std::max(granted + clock_.period, ready - habits_.lead);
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
