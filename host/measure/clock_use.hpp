// Where an SDRAM's clocks go, from its first `ACT` on.
#pragma once

#include "measure/pin_command.hpp"

namespace rasterlab {

struct ClockUse {
    Clocks reading, writing, opening, refresh;
    Clocks rest;  ///< the pins do not show whether the controller was idle, or slow

    [[nodiscard]] Clocks total() const { return reading + writing + opening + refresh + rest; }
};

/// Gives each clock to the words that move in it, or else to the latest command while that lasts.
class ClockUseCounter {
public:
    ClockUseCounter(const MemoryConfig& chip, const ModeRegister& mode)
        : read_{(chip.command_words == 0 ? chip.row_words : chip.command_words) / chip.data_rate},
          write_(mode.writes_single_words ? Clocks{1} : read_),
          activate_(chip.in_clocks(chip.rcd, {1})),
          precharge_(chip.in_clocks(chip.rp, {1})),
          refresh_(chip.in_clocks(chip.rfc, {1})),
          can_cut_words_(chip.data_rate == 1) {}

    void take(const PinCommand& command) {
        using enum PinCommand::Kind;
        if (!now_ && !command.is(activate)) return;
        const Clocks now = command.clock;
        count_until(now);
        const bool cuts = command.is(stop) || command.is(precharge_all) ||
                          (command.is(precharge) && command.bank == words_bank_);
        if (cuts && can_cut_words_) words_.end = now;
        if (command.moves_words()) {
            words_bank_ = command.bank;
            words_ = command.is(read) ? Task{&ClockUse::reading, now + read_}
                                      : Task{&ClockUse::writing, now + write_};
            if (command.has_a10()) row_ = {&ClockUse::opening, words_.end + precharge_};
        }
        if (command.is(activate)) row_ = {&ClockUse::opening, now + activate_};
        if (command.is(precharge) || command.is(precharge_all))
            row_ = {&ClockUse::opening, now + precharge_};
        if (command.is(refresh)) row_ = {&ClockUse::refresh, now + refresh_};
    }

    [[nodiscard]] ClockUse finish(Clocks end) {
        if (now_) count_until(end + Clocks{1});
        return use_;
    }

private:
    struct Task {
        Clocks ClockUse::* part = &ClockUse::rest;
        Clocks end{};
    };

    void count_until(Clocks end) {
        Clocks now = now_.value_or(end);
        for (const Task& task : {words_, row_, Task{&ClockUse::rest, end}}) {
            const Clocks until = std::max(now, std::min(task.end, end));
            use_.*task.part = use_.*task.part + until - now;
            now = until;
        }
        now_ = now;
    }

    Clocks read_, write_, activate_, precharge_, refresh_;  ///< how long each lasts
    bool can_cut_words_;
    std::optional<Clocks> now_;
    Task words_;
    int words_bank_ = 0;
    Task row_;
    ClockUse use_;
};

}  // namespace rasterlab
