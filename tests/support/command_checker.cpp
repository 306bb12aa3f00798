#include "support/command_checker.hpp"

#include <algorithm>
#include <cmath>

namespace rasterlab {

/// Collects what a command at one edge breaks.
class CommandChecker::Verdict {
public:
    explicit Verdict(Clocks now) : now_(now) {}

    void require(std::string_view rule, bool holds) {
        if (!holds && std::ranges::find(broken_, rule) == broken_.end()) broken_.push_back(rule);
    }
    void at_least(std::string_view rule, Clocks gap, Edge since) {
        require(rule, !since || now_ - *since >= gap);
    }
    [[nodiscard]] const BrokenRules& broken() const { return broken_; }

private:
    Clocks now_;
    BrokenRules broken_;
};

CommandChecker::CommandChecker(const MemoryConfig& memory)
    : memory_(&memory), banks_(to_size(is_psram() ? 1 : memory.banks)) {}

/// Divide by the clock's period, and round up.
Clocks CommandChecker::clocks_for(Duration time) const {
    constexpr double float_error = 1e-9;
    return {std::llround(std::ceil(in_us(time) * memory_->clock_mhz - float_error))};
}

/// From a read or a write to the edge of its first word.
Clocks CommandChecker::latency_of(Command command) const {
    if (command == Command::write) return memory_->cwl_clocks;
    if (memory_->cas_clocks != Clocks{}) return memory_->cas_clocks;
    return std::max(Clocks{2}, clocks_for(memory_->cas));
}

/// An SDRAM's burst cannot be cut shorter than tCCD; the words that are not wanted are masked.
Clocks CommandChecker::clocks_on_pins(int words) const {
    const Clocks wanted{ceil_div(words, memory_->data_rate)};
    return is_psram() ? wanted : std::max(wanted, memory_->ccd_clocks);
}

Clocks CommandChecker::clocks_selected(const IssuedCommand& command) const {
    return (command.command == Command::read ? memory_->read_clocks : memory_->write_clocks) +
           Clocks{clocks_for(memory_->latency).count * (memory_->fixed_latency ? 2 : 1)} +
           clocks_on_pins(command.words) + memory_->hold_clocks;
}

void CommandChecker::judge_activate(const IssuedCommand& command, Verdict& verdict) const {
    const Bank& bank = banks_[to_size(command.bank)];
    verdict.require("bank idle", !bank.open_row);
    verdict.at_least("tRP", clocks_for(memory_->rp), bank.precharged);
    verdict.at_least("tRC", clocks_for(memory_->rc), bank.activated);
    for (const Bank& other : banks_) {
        if (&other != &bank)
            verdict.at_least("tRRD", std::max(clocks_for(memory_->rrd), memory_->rrd_clocks),
                             other.activated);
    }
    if (last_four_activates_.size() == 4)
        verdict.at_least("tFAW", clocks_for(memory_->faw), last_four_activates_.front());
}

void CommandChecker::judge_transfer(const IssuedCommand& command, Verdict& verdict) const {
    const Bank& bank = banks_[to_size(command.bank)];
    verdict.require("row open", bank.open_row == command.row);
    // A longer burst would wrap round within its block of columns.
    const int block = memory_->command_words == 0 ? memory_->row_words : memory_->command_words;
    verdict.require("burst length",
                    command.words > 0 && command.column % block + command.words <= block);
    verdict.at_least("tRCD", clocks_for(memory_->rcd), bank.activated);
    verdict.at_least("tCCD", memory_->ccd_clocks, last_transfer_);

    const Clocks latency = latency_of(command.command);
    const Clocks next_edge{1};
    verdict.at_least("data pins", next_edge - latency, last_read_data_);
    verdict.at_least("data pins", next_edge - latency, last_write_data_);
    if (command.command == Command::read) {
        verdict.at_least("tWTR",
                         next_edge + std::max(clocks_for(memory_->wtr), memory_->wtr_clocks),
                         last_write_data_);
    } else {
        // The chip takes a clock to let go of the pins, and DDR's strobe has a preamble.
        const Clocks undriven{memory_->data_rate == 1 ? 1 : 2};
        verdict.at_least("read to write", next_edge + undriven - latency, last_read_data_);
    }
}

void CommandChecker::judge_precharge(const Bank& bank, Verdict& verdict) const {
    if (!bank.open_row) return;
    verdict.at_least("tRAS", clocks_for(memory_->ras), bank.activated);
    verdict.at_least("tRTP", std::max(clocks_for(memory_->rtp), memory_->rtp_clocks), bank.read);
    // Sooner than CL - 1 clocks before the last word, it would cut the read short.
    verdict.at_least("read cut short", Clocks{1} - latency_of(Command::read), bank.last_read_data);
    // SDR's recovery runs from the edge of the last word, and DDR's from the next rising edge.
    const Clocks recovery = std::max(clocks_for(memory_->wr), memory_->wr_clocks);
    verdict.at_least("tWR", recovery + Clocks{memory_->data_rate == 1 ? 0 : 1},
                     bank.last_write_data);
}

void CommandChecker::judge_refresh(Verdict& verdict) const {
    for (const Bank& bank : banks_) {
        verdict.require("bank idle", !bank.open_row);
        verdict.at_least("tRP", clocks_for(memory_->rp), bank.precharged);
        verdict.at_least("tRC", clocks_for(memory_->rc), bank.activated);
    }
}

/// A PSRAM's command is a whole select. tCPH and tCEM are tCSHI and tCSM on a HyperRAM.
void CommandChecker::judge_select(const IssuedCommand& command, Verdict& verdict) const {
    verdict.at_least("tCPH", std::max(clocks_for(memory_->deselect), memory_->deselect_clocks),
                     deselected_);
    verdict.at_least("tRFH", clocks_for(memory_->latency), refreshed_);
    verdict.at_least("tRWR", clocks_for(memory_->rwr) - Clocks{2}, deselected_);
    if (command.command == Command::refresh) return;
    verdict.require("no such command",
                    command.command == Command::read || command.command == Command::write);
    verdict.require("page",
                    command.words > 0 && command.column + command.words <= memory_->row_words);
    const auto selected = static_cast<double>(clocks_selected(command).count);
    verdict.require("tCEM", memory_->select == Duration::zero() ||
                                selected / memory_->clock_mhz <= in_us(memory_->select) + 1e-9);
}

BrokenRules CommandChecker::judge(const IssuedCommand& command) const {
    const auto within = [](int value, std::int64_t count) { return value >= 0 && value < count; };
    if (!within(command.bank, std::ssize(banks_)) || !within(command.row, memory_->rows) ||
        !within(command.column, memory_->row_words))
        return {"address"};
    Verdict verdict(command.clock);
    verdict.at_least("one command a clock", {1}, last_command_);
    if (is_psram()) {
        judge_select(command, verdict);
        return verdict.broken();
    }
    verdict.at_least("tRFC", clocks_for(memory_->rfc), refreshed_);
    switch (command.command) {
        case Command::activate: judge_activate(command, verdict); break;
        case Command::read:
        case Command::write: judge_transfer(command, verdict); break;
        case Command::precharge: judge_precharge(banks_[to_size(command.bank)], verdict); break;
        case Command::precharge_all:
            for (const Bank& bank : banks_) judge_precharge(bank, verdict);
            break;
        case Command::refresh: judge_refresh(verdict); break;
    }
    return verdict.broken();
}

void CommandChecker::note(const IssuedCommand& command) {
    const Clocks now = command.clock;
    last_command_ = now;
    if (command.command == Command::refresh) {
        refreshed_ = now;
        return;
    }
    if (is_psram()) {
        deselected_ = now + clocks_selected(command);
        return;
    }
    Bank& bank = banks_[to_size(command.bank)];
    const Clocks last_data =
        now + latency_of(command.command) + clocks_on_pins(command.words) - Clocks{1};
    if (command.command == Command::activate) {
        bank.open_row = command.row;
        bank.activated = now;
        last_four_activates_.push_back(now);
        if (last_four_activates_.size() > 4) last_four_activates_.pop_front();
    } else if (command.command == Command::read) {
        last_transfer_ = bank.read = now;
        last_read_data_ = bank.last_read_data = last_data;
    } else if (command.command == Command::write) {
        last_transfer_ = now;
        last_write_data_ = bank.last_write_data = last_data;
    } else {
        for (Bank& each : banks_) {
            if (command.command == Command::precharge && &each != &bank) continue;
            each.open_row.reset();
            each.precharged = now;
        }
    }
    // An auto-precharge begins at the first edge at which a PRE would be allowed.
    for (Clocks edge = now; command.closes_row && bank.open_row; ++edge.count) {
        Verdict verdict(edge);
        judge_precharge(bank, verdict);
        if (!verdict.broken().empty()) continue;
        bank.open_row.reset();
        bank.precharged = edge;
    }
}

BrokenRules CommandChecker::take(const IssuedCommand& command) {
    BrokenRules broken = judge(command);
    if (broken != BrokenRules{"address"}) note(command);
    return broken;
}

}  // namespace rasterlab
