#include "measure/sdram_rules.hpp"

#include <fmt/format.h>

#include "description/chip_limits.hpp"
#include "support/text.hpp"

namespace rasterlab {

SdramRules::SdramRules(MemoryConfig chip, bool knows_times, const ModeRegister& mode)
    : chip_(std::move(chip)), knows_times_(knows_times), mode_(mode) {}

void SdramRules::note(std::string_view rule, Instant time,
                      const std::function<std::string()>& what) {
    auto found = std::ranges::find(broken_, rule, &BrokenRule::rule);
    if (found == broken_.end())
        found = broken_.insert(std::ranges::upper_bound(broken_, time, {}, &BrokenRule::first),
                               {rule, 0, time, what()});
    ++found->count;
}

void SdramRules::require_gap(std::string_view rule, Clocks gap, Edge since, const char* earlier) {
    if (!since) return;
    const Clocks left = command_.clock - *since;
    Clocks& least = least_.try_emplace(rule, left).first->second;
    least = std::min(least, left);
    if (left >= gap || !knows_times_) return;
    note(rule, command_.time, [&] {
        return fmt::format("{} came {} {} {}; the chip needs {} after it",
                           pin_command_names[static_cast<std::size_t>(command_.kind)],
                           counted(std::abs(left.count), "clock"),
                           left.count < 0 ? "before" : "after", earlier, gap.count);
    });
}

Clocks SdramRules::write_recovery() const {
    // SDR counts tWR from the edge of the last word, and DDR from the edge after it.
    return chip_.in_clocks(chip_.wr, chip_.wr_clocks) + Clocks{chip_.data_rate - 1};
}

void SdramRules::require_closed(Bank& bank) {
    if (bank.is_open.value_or(false)) {
        note("open_row", command_.time, [&] {
            return fmt::format("{} came while bank {} had a row open",
                               pin_command_names[static_cast<std::size_t>(command_.kind)],
                               &bank - banks_.data());
        });
    }
    bank.is_open = false;
    require_gap("tRP", chip_.in_clocks(chip_.rp), bank.precharged, "a row began to close");
}

void SdramRules::activate(Bank& bank) {
    require_closed(bank);
    require_gap("tRC", chip_.in_clocks(chip_.rc), bank.activated, "its bank's last ACT");
    if (last_activates_.back() != bank.activated)
        require_gap("tRRD", chip_.in_clocks(chip_.rrd, chip_.rrd_clocks), last_activates_.back(),
                    "another bank's ACT");
    require_gap("tFAW", chip_.in_clocks(chip_.faw), last_activates_.front(),
                "the fourth ACT before");
    std::ranges::rotate(last_activates_, last_activates_.begin() + 1);
    bank = {true, command_.clock, {}, {}, {}};
    last_activates_.back() = command_.clock;
    if (!refreshes_cover_) refreshes_cover_ = command_.clock;
}

/// On SDR a later command ends a write. Its last word then counts as `rest` before that command.
void SdramRules::cut_write_short(Clocks now, Clocks rest) {
    if (chip_.data_rate == 2 || !moved_) return;
    const Clocks latest = std::max(*moved_, now - rest);
    for (Bank& bank : banks_) {
        if (bank.last_word_written >= now) bank.last_word_written = latest;
    }
}

void SdramRules::move_words(Bank& bank) {
    if (!bank.is_open.value_or(true)) {
        note("no_open_row", command_.time, [&] {
            return fmt::format("{} came while bank {} had no row open",
                               command_.is(PinCommand::Kind::read) ? "RD" : "WR", command_.bank);
        });
    }
    const bool reads = command_.is(PinCommand::Kind::read);
    const bool is_ddr = chip_.data_rate == 2;
    const Clocks now = command_.clock + mode_.additive;
    const int words = chip_.command_words == 0 ? chip_.row_words : chip_.command_words;
    const Clocks length{!reads && mode_.writes_single_words ? 1 : words / chip_.data_rate};
    cut_write_short(now, {1});
    require_gap("tRCD", chip_.in_clocks(chip_.rcd) - mode_.additive, bank.activated, "ACT");
    require_gap("tCCD", chip_.ccd_clocks, moved_, "the last RD or WR");
    if (reads && is_ddr)
        require_gap("tWTR",
                    chip_.in_clocks(chip_.wtr, chip_.wtr_clocks) + Clocks{1} - mode_.additive,
                    last_word_written_, "the last word was written");
    if (!reads && is_ddr)
        require_gap("read_to_write", chip_.cas_latency() + length + Clocks{2} - chip_.cwl_clocks,
                    read_, "RD");
    moved_ = command_.clock;
    Clocks closes = now + chip_.in_clocks(chip_.rtp, is_ddr ? chip_.rtp_clocks : length);
    if (reads) {
        read_ = bank.read = command_.clock;
    } else {
        const Clocks last_word = now + chip_.cwl_clocks + length - Clocks{1};
        last_word_written_ = bank.last_word_written = last_word;
        closes = last_word + write_recovery();
    }
    if (!command_.has_a10()) return;
    // The chip puts an auto-precharge off until tRAS is over.
    if (bank.activated) closes = std::max(closes, *bank.activated + chip_.in_clocks(chip_.ras));
    bank = {false, bank.activated, closes, {}, {}};
}

void SdramRules::precharge(Bank& bank) {
    if (!bank.is_open.value_or(true)) return;
    // A controller that closes a row within a write must mask the last words with `dqm`.
    if (bank.last_word_written) cut_write_short(command_.clock, write_recovery());
    require_gap("tRAS", chip_.in_clocks(chip_.ras), bank.activated, "ACT");
    require_gap("tRTP", chip_.in_clocks(chip_.rtp, chip_.rtp_clocks) + mode_.additive, bank.read,
                "RD");
    require_gap("tWR", write_recovery(), bank.last_word_written, "the last word was written");
    bank = {false, bank.activated, command_.clock, {}, {}};
}

void SdramRules::check_refresh_debt(Clocks now) {
    if (!knows_times_ || !refreshes_cover_ || chip_.refresh_interval == Duration{}) return;
    const Clocks interval = chip_.in_clocks(chip_.refresh_interval);
    const Clocks limit = *refreshes_cover_ + Clocks{(most_refreshes_owed + 1) * interval.count};
    if (now <= limit) return;
    note("tREFI", command_.time - (command_.clock - limit) * chip_.clock_period(), [&] {
        return fmt::format("more than {} refreshes were owed; the chip needs one in {} clocks",
                           most_refreshes_owed, interval.count);
    });
    refreshes_cover_ = now;
}

void SdramRules::refresh() {
    for (Bank& bank : banks_) require_closed(bank);
    refreshed_ = command_.clock;
    if (refreshes_cover_)
        refreshes_cover_ = *refreshes_cover_ + chip_.in_clocks(chip_.refresh_interval);
}

void SdramRules::check_mode() {
    const double highest = highest_clock_mhz(chip_);
    if (!knows_times_ || highest == 0 || chip_.clock_mhz <= highest * 1.001) return;
    const bool is_too_fast =
        chip_.max_clock_mhz > 0 && chip_.clock_mhz > chip_.max_clock_mhz * 1.001;
    note(is_too_fast ? "tCK" : "CL", command_.time, [&] {
        return fmt::format("with CL = {} the chip allows a clock of at most {:.4g} MHz",
                           chip_.cas_latency().count, highest);
    });
}

void SdramRules::take(const PinCommand& command) {
    using Kind = PinCommand::Kind;
    command_ = command;
    Bank& bank = banks_[command.bank % max_banks];
    if (command.is(Kind::unknown)) {
        note("unknown_level", command.time, [] { return "a command pin was x or z"; });
        return;
    }
    if (command.is(Kind::stop)) {
        cut_write_short(command.clock, {1});
        return;
    }
    if (command.moves_words() && !moved_) check_mode();
    check_refresh_debt(command.clock);
    require_gap("tRFC", chip_.in_clocks(chip_.rfc), std::exchange(refreshed_, {}), "REF");
    require_gap("tMRD", {chip_.data_rate == 2 ? 4 : 2}, std::exchange(mode_set_, {}), "MRS");
    if (command.is(Kind::activate)) activate(bank);
    if (command.moves_words()) move_words(bank);
    if (command.is(Kind::precharge)) precharge(bank);
    if (command.is(Kind::refresh)) refresh();
    for (Bank& each : banks_) {
        if (command.is(Kind::precharge_all)) precharge(each);
        if (command.is(Kind::set_mode)) require_closed(each);
    }
    if (command.is(Kind::set_mode)) mode_set_ = command.clock;
}

void SdramRules::finish(Clocks now) {
    check_refresh_debt(now);
}

}  // namespace rasterlab
