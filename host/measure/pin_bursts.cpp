#include "measure/pin_bursts.hpp"

#include <bit>
#include <map>

namespace rasterlab {
namespace {

using CommandKind = PinCommand::Kind;

/// Whether nearly each burst has a `REF` and an `ACT` before it, which are always equally far
/// apart. A read or write takes the clocks of `full`.
bool refreshes_before_each(std::span<const PinCommand> commands, Clocks full) {
    std::map<Clocks, int> gaps;
    int bursts = 0;
    for (std::size_t i = 1; i < commands.size(); ++i) {
        const PinCommand& before = commands[i - 1];
        const Clocks gap = commands[i].clock - before.clock;
        if (commands[i].moves_words() && (!before.moves_words() || gap > full)) ++bursts;
        if (commands[i].is(CommandKind::activate) && before.is(CommandKind::refresh)) ++gaps[gap];
    }
    return bursts >= 4 && !gaps.empty() && gaps.begin()->second >= 0.8 * bursts;
}

/// The clocks of the first command's words. On SDR a later command may cut them short.
Clocks clocks_of_words(std::span<const PinCommand> commands, Clocks full, bool can_be_cut) {
    const PinCommand& own = commands.front();
    for (const PinCommand& later : commands.subspan(1)) {
        if (!can_be_cut || later.clock >= own.clock + full) break;
        if (later.moves_words() || later.is(CommandKind::stop) ||
            later.is(CommandKind::precharge_all) ||
            (later.is(CommandKind::precharge) && later.bank == own.bank))
            return later.clock - own.clock;
    }
    return full;
}

class BurstGatherer {
public:
    BurstGatherer(PinTraffic& traffic, const MemoryConfig& chip)
        : traffic_(traffic), refresh_reach_(chip.in_clocks(2 * chip.rfc) + Clocks{8}) {}

    void activate(const PinCommand& command) {
        Bank& bank = banks_[command.bank % max_banks];
        bank.row = static_cast<int>(command.address);
        bank.found = bank.closed_after == traffic_.bursts.size() ? PinBurst::Row::changed
                                                                 : PinBurst::Row::opened;
        const std::vector<PinBurst>& bursts = traffic_.bursts;
        bank.was_prepared = !bursts.empty() && command.clock < bursts.back().done;
    }

    void precharge(const PinCommand& command) {
        for (std::size_t i = 0; i < banks_.size(); ++i) {
            if (command.is(CommandKind::precharge_all) || i == command.bank)
                banks_[i].closed_after = traffic_.bursts.size();
        }
    }

    void refresh(const PinCommand& command, const PinCommand& before) {
        const bool follows_at_once = command.clock - before.clock <= refresh_reach_;
        if (next_.refreshes == 0 || command.clock - next_.last_refresh > refresh_reach_) {
            const bool has_precharge = follows_at_once && (before.is(CommandKind::precharge_all) ||
                                                           before.is(CommandKind::precharge));
            if (next_.refreshes++ == 0)
                next_.refresh_start = has_precharge ? before.clock : command.clock;
            if (!traffic_.bursts.empty()) traffic_.refreshes.push_back(command.clock);
        }
        next_.last_refresh = command.clock;
    }

    void move_words(const PinCommand& command, Clocks clocks, int words) {
        Bank& bank = banks_[command.bank % max_banks];
        PinBurst burst = std::exchange(next_, {});
        burst.direction = command.is(CommandKind::read) ? Direction::read : Direction::write;
        burst.bank = command.bank;
        burst.row = bank.row;
        burst.column = command.column();
        burst.found = std::exchange(bank.found, PinBurst::Row::open);
        burst.was_prepared = std::exchange(bank.was_prepared, false);
        burst.first = command.clock;
        std::vector<PinBurst>& bursts = traffic_.bursts;
        if (bursts.empty() || !burst.goes_on_with(bursts.back()) ||
            burst.first > bursts.back().done)
            bursts.push_back(burst);
        PinBurst& own = bursts.back();
        own.words += words;
        ++own.commands;
        own.has_auto_precharge = command.has_a10();
        own.done = command.clock + clocks;
    }

private:
    struct Bank {
        int row = -1;
        PinBurst::Row found = PinBurst::Row::open;
        bool was_prepared = false;
        std::size_t closed_after = 0;  ///< so many bursts
    };

    PinTraffic& traffic_;
    Clocks refresh_reach_;
    std::array<Bank, max_banks> banks_{};
    PinBurst next_;
};

}  // namespace

std::optional<int> usual_column_step(std::span<const PinCommand> commands) {
    std::map<int, int> steps;
    const PinCommand* last = nullptr;
    for (const PinCommand& command : commands) {
        if (!command.is(CommandKind::read)) continue;
        const int step =
            last != nullptr && last->bank == command.bank ? command.column() - last->column() : 0;
        if (step > 0 && step <= max_command_words &&
            std::has_single_bit(static_cast<unsigned>(step)))
            ++steps[step];
        last = &command;
    }
    const auto usual =
        std::ranges::max_element(steps, {}, [](const auto& step) { return step.second; });
    return usual != steps.end() && usual->second >= 4 ? std::optional(usual->first) : std::nullopt;
}

PinTraffic::PinTraffic(std::span<const PinCommand> commands, const MemoryConfig& chip,
                       const ModeRegister& mode)
    : writes_single_words(mode.writes_single_words) {
    BurstGatherer gatherer(*this, chip);
    int most_words = chip.command_words == 0 ? chip.row_words : chip.command_words;
    if (chip.data_rate == 1 && chip.command_words != 0)
        most_words = std::min(most_words, usual_column_step(commands).value_or(most_words));
    const Clocks longest{std::max(1, most_words / chip.data_rate)};
    refreshes_before_each_burst = refreshes_before_each(commands, longest);
    for (std::size_t i = 0; i < commands.size(); ++i) {
        const PinCommand& command = commands[i];
        if (command.is(CommandKind::activate)) gatherer.activate(command);
        if (command.is(CommandKind::precharge) || command.is(CommandKind::precharge_all))
            gatherer.precharge(command);
        const bool belongs_to_burst = refreshes_before_each_burst && i + 1 < commands.size() &&
                                      commands[i + 1].is(CommandKind::activate);
        if (command.is(CommandKind::refresh) && !belongs_to_burst)
            gatherer.refresh(command, commands[i == 0 ? 0 : i - 1]);
        if (!command.moves_words()) continue;
        const bool is_single = command.is(CommandKind::write) && mode.writes_single_words;
        const Clocks full = is_single ? Clocks{1} : longest;
        const Clocks clocks = clocks_of_words(commands.subspan(i), full, chip.data_rate == 1);
        gatherer.move_words(command, clocks, static_cast<int>(clocks.count) * chip.data_rate);
    }
}

}  // namespace rasterlab
