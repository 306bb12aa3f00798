#include "reference/sdram_chip.hpp"

#include <algorithm>

namespace rasterlab::reference {

SdramChip::SdramChip(const MemoryConfig& memory, Instant origin)
    : memory_(memory),
      period_(memory.clock_period()),
      now_(origin),
      granted_(origin - period_),
      banks_(to_size(memory.banks)) {}

Instant SdramChip::ready_from(Instant time) const {
    const bool lets_guests_delay = memory_.arbitration == Arbitration::priority ||
                                   memory_.arbitration == Arbitration::round_robin;
    const Instant first = lets_guests_delay
                              ? std::max(granted_ + period_, now_ - memory_.early_clocks * period_)
                              : now_;
    return first +
           std::max<std::int64_t>(0, ceil_div((time - first).count(), period_.count())) * period_;
}

void SdramChip::tick() {
    now_ += period_;
    settled_ = true;
    const auto count_down = [&](Timer& timer) {
        timer.tick();
        settled_ = settled_ && !timer.runs();
    };
    for (Timer* timer : {&activate_, &read_, &write_, &done_, &returning_, &pause_})
        count_down(*timer);
    for (Timer& timer : last_activates_) count_down(timer);
    for (Bank& bank : banks_) {
        count_down(bank.activate);
        count_down(bank.access);
        count_down(bank.precharge);
    }
}

void SdramChip::begin_at(Instant grant) {
    while (now_ < grant && !settled_) tick();
    granted_ = grant;
    now_ = std::max(now_, grant);
}

Clocks SdramChip::extra_for(const Burst& burst, bool row_miss) {
    Clocks extra = row_miss ? memory_.miss_clocks : Clocks{};
    if (std::exchange(last_wrote_, burst.writes) == !burst.writes)
        extra = extra + memory_.turn_clocks;
    for (int word = 1; burst.writes && word < burst.words; ++word)
        extra = extra + memory_.write_word_clocks;
    return extra;
}

void SdramChip::count_read(Clocks length) {
    if (memory_.reads_in_flight == 0) return;
    // The later reads of a group pass a part of the time that its first one takes to return.
    Clocks wait = memory_.cas_latency() + memory_.return_clocks;
    const int words = memory_.command_words == 0 ? memory_.row_words : memory_.command_words;
    for (int read = 1; read < memory_.reads_in_flight; ++read)
        wait = wait - Clocks{words / memory_.data_rate};
    if (wait <= Clocks{}) return;
    reads_in_flight_ = returning_.runs() ? reads_in_flight_ + 1 : 1;
    returning_.start(length + wait);
    if (reads_in_flight_ == memory_.reads_in_flight) pause_.start(length + wait);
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
        count_read(length);
        read_.start(length);
        write_.start(length + cl - cwl + Clocks{ddr ? 2 : 1});
        bank.precharge.start(std::max(length, memory_.in_clocks(memory_.rtp, memory_.rtp_clocks)));
    }
    const Instant data_begins = now_ + (writes ? cwl : cl + memory_.return_clocks) * period_;
    for (int word = 0; word < words; ++word)
        served.arrivals.push_back(data_begins + (word / memory_.data_rate + 1) * period_);
    served.end = data_begins + length * period_;
}

int SdramChip::try_access(Bank& bank, const Burst& burst, int moved, Served& served) {
    if ((burst.writes ? write_ : read_).runs() || pause_.runs()) return 0;
    for (Timer extra{moved == 0 ? extra_for(burst, served.row_miss) : Clocks{}}; extra.runs();
         extra.tick(), tick())
        served.overhead += period_;
    const int group = memory_.command_words == 0 ? memory_.row_words : memory_.command_words;
    const int words = std::min(burst.words - moved, group - (burst.column + moved) % group);
    access(bank, burst.writes, words, served);
    served.data += done_.left * period_;
    if (moved + words == burst.words && memory_.page_policy == PagePolicy::auto_precharge) {
        bank.open_row.reset();
        bank.activate.start(bank.precharge.left + memory_.in_clocks(memory_.rp));
    }
    return words;
}

Served SdramChip::serve(Instant grant, const Burst& burst) {
    begin_at(grant);
    const bool banks_first = memory_.address_map == AddressMap::bank_row_column;
    Bank& bank =
        banks_[to_size((banks_first ? burst.row / memory_.rows : burst.row) % memory_.banks)];
    const std::int64_t row = (banks_first ? burst.row : burst.row / memory_.banks) % memory_.rows;
    Served served{.start = now_ + done_.left * period_, .row_miss = bank.open_row != row};

    for (Timer overhead{memory_.overhead}; overhead.runs(); overhead.tick(), tick())
        served.overhead += period_;
    const bool closes = memory_.page_policy == PagePolicy::closed;
    for (int moved = 0; moved < burst.words || (closes && bank.open_row) || pause_.runs(); tick()) {
        const bool wants_row = moved < burst.words;
        const bool has_row = wants_row && bank.open_row == row && !bank.access.runs();
        if (has_row) {
            moved += try_access(bank, burst, moved, served);
        } else if (wants_row && !bank.open_row) {
            try_activate(bank, row);
        } else if (bank.open_row && (wants_row ? bank.open_row != row : closes) &&
                   !bank.precharge.runs()) {
            precharge(bank);
        }
        if (done_.runs()) continue;
        Duration& waiting = has_row ? served.turnaround : served.opening;
        (pause_.runs() ? served.overhead : waiting) += period_;
    }
    served.until = now_ + done_.left * period_;
    while (memory_.overhead > Clocks{} && done_.runs()) tick();
    return served;
}

Served SdramChip::refresh(Instant grant) {
    begin_at(grant);
    const Instant start = now_ + done_.left * period_;
    const auto any_bank = [&](auto holds) { return std::ranges::any_of(banks_, holds); };
    if (any_bank([](const Bank& bank) { return bank.open_row.has_value(); })) {
        while (any_bank([](const Bank& bank) { return bank.precharge.runs(); })) tick();
        for (Bank& bank : banks_) precharge(bank);
        tick();
    }
    while (any_bank([](const Bank& bank) { return bank.activate.runs(); })) tick();
    for (Timer busy{memory_.in_clocks(memory_.rfc, {1}) + memory_.refresh_clocks}; busy.runs();
         busy.tick())
        tick();
    return {start, now_};
}

}  // namespace rasterlab::reference
