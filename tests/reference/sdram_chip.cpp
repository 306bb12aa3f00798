#include "reference/sdram_chip.hpp"

#include <algorithm>

namespace rasterlab::reference {

SdramChip::SdramChip(const MemoryConfig& memory, Instant origin)
    : memory_(memory),
      period_(memory.clock_period()),
      now_(origin),
      banks_(to_size(memory.banks)) {}

Instant SdramChip::ready_from(Instant time) const {
    return now_ +
           std::max<std::int64_t>(0, ceil_div((time - now_).count(), period_.count())) * period_;
}

void SdramChip::tick() {
    now_ += period_;
    settled_ = true;
    const auto count_down = [&](Timer& timer) {
        timer.tick();
        settled_ = settled_ && !timer.runs();
    };
    for (Timer* timer : {&activate_, &read_, &write_, &done_}) count_down(*timer);
    for (Timer& timer : last_activates_) count_down(timer);
    for (Bank& bank : banks_) {
        count_down(bank.activate);
        count_down(bank.access);
        count_down(bank.precharge);
    }
}

void SdramChip::idle_until(Instant time) {
    while (now_ < time && !settled_) tick();
    now_ = time;
}

void SdramChip::try_activate(Bank& bank, std::int64_t row) {
    if (bank.activate.runs() || activate_.runs() || last_activates_.front().runs()) return;
    bank.open_row = row;
    bank.activate.start(memory_.in_clocks(memory_.rc));
    bank.access.start(memory_.in_clocks(memory_.rcd));
    bank.precharge.start(memory_.in_clocks(memory_.ras));
    activate_.start(memory_.in_clocks(memory_.rrd, memory_.rrd_clocks));
    last_activates_.front().start(memory_.in_clocks(memory_.faw));
    std::ranges::rotate(last_activates_, last_activates_.begin() + 1);
}

void SdramChip::precharge(Bank& bank) const {
    bank.open_row.reset();
    bank.activate.start(memory_.in_clocks(memory_.rp));
}

void SdramChip::access(Bank& bank, bool writes, int words, Served& served) {
    const bool ddr = memory_.data_rate == 2;
    const Clocks cl = memory_.cas_latency();
    const Clocks cwl = memory_.cwl_clocks;
    const Clocks length = std::max(Clocks{ceil_div(words, memory_.data_rate)}, memory_.ccd_clocks);
    done_.start(length);
    if (writes) {
        write_.start(length);
        read_.start(length + cwl + memory_.in_clocks(memory_.wtr, memory_.wtr_clocks));
        bank.precharge.start(length + cwl + memory_.in_clocks(memory_.wr, memory_.wr_clocks) -
                             Clocks{ddr ? 0 : 1});
    } else {
        read_.start(length);
        write_.start(length + cl - cwl + Clocks{ddr ? 2 : 1});
        bank.precharge.start(std::max(length, memory_.in_clocks(memory_.rtp, memory_.rtp_clocks)));
    }
    const Instant data_begins = now_ + (writes ? cwl : cl) * period_;
    for (int word = 0; word < words; ++word)
        served.arrivals.push_back(data_begins + (word / memory_.data_rate + 1) * period_);
    served.end = data_begins + length * period_;
}

Served SdramChip::serve(Instant grant, const Burst& burst) {
    idle_until(grant);
    const bool banks_first = memory_.address_map == AddressMap::bank_row_column;
    Bank& bank =
        banks_[to_size((banks_first ? burst.row / memory_.rows : burst.row) % memory_.banks)];
    const std::int64_t row = (banks_first ? burst.row : burst.row / memory_.banks) % memory_.rows;
    Served served{.start = now_ + done_.left * period_, .row_miss = bank.open_row != row};

    for (Timer overhead{memory_.overhead}; overhead.runs(); overhead.tick(), tick())
        served.overhead += period_;
    const bool closes = memory_.page_policy == PagePolicy::closed;
    for (int moved = 0; moved < burst.words || (closes && bank.open_row); tick()) {
        const bool wants_row = moved < burst.words;
        const bool has_row = wants_row && bank.open_row == row && !bank.access.runs();
        if (has_row) {
            if (!(burst.writes ? write_ : read_).runs()) {
                const int words = std::min(
                    burst.words - moved,
                    memory_.command_words - (burst.column + moved) % memory_.command_words);
                access(bank, burst.writes, words, served);
                served.data += done_.left * period_;
                moved += words;
            }
        } else if (!bank.open_row) {
            try_activate(bank, row);
        } else if ((!wants_row || bank.open_row != row) && !bank.precharge.runs()) {
            precharge(bank);
        }
        if (!done_.runs()) (has_row ? served.turnaround : served.opening) += period_;
    }
    served.until = now_ + done_.left * period_;
    while (memory_.overhead > Clocks{} && done_.runs()) tick();
    return served;
}

Served SdramChip::refresh(Instant grant) {
    idle_until(grant);
    const Instant start = now_ + done_.left * period_;
    const auto any_bank = [&](auto holds) { return std::ranges::any_of(banks_, holds); };
    if (any_bank([](const Bank& bank) { return bank.open_row.has_value(); })) {
        while (any_bank([](const Bank& bank) { return bank.precharge.runs(); })) tick();
        for (Bank& bank : banks_) precharge(bank);
        tick();
    }
    while (any_bank([](const Bank& bank) { return bank.activate.runs(); })) tick();
    for (Timer busy{memory_.in_clocks(memory_.rfc, {1})}; busy.runs(); busy.tick()) tick();
    return {start, now_};
}

}  // namespace rasterlab::reference
