// The commands that machines and devices give, against the data sheets' rules.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <set>

#include "device/device.hpp"
#include "support/command_checker.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using RuleSet = std::set<std::string_view>;

/// Fails the test at the first command that breaks a rule.
class TraceJudge final : public Observer {
public:
    explicit TraceJudge(const MemoryConfig& memory) : checker_(memory) {}

    [[nodiscard]] bool wants_commands() const override { return true; }
    void on_access(const AccessRun& /*run*/) override {}
    void on_burst(BusOwner /*owner*/, const Access& access, const Service& /*service*/) override {
        words_granted += access.words;
    }
    void on_command(BusOwner /*owner*/, const IssuedCommand& command) override {
        words_moved += command.words;
        if (command.command == Command::refresh) refreshes.push_back(command.time);
        if (testing::Test::HasFailure()) return;
        IssuedCommand early = command;
        --early.clock.count;
        for (const std::string_view rule : checker_.judge(early)) rules_that_bound.insert(rule);
        EXPECT_EQ(checker_.take(command), BrokenRules{}) << "at clock " << command.clock.count;
    }

    std::int64_t words_granted = 0;
    std::int64_t words_moved = 0;
    std::vector<Instant> refreshes;
    RuleSet rules_that_bound;

private:
    CommandChecker checker_;
};

void run_before(TraceJudge& judge, const MachineConfig& config, std::string_view program,
                Duration time) {
    const auto run = start(config, program);
    run->machine().set_observer(&judge);
    run->machine().run_until(Instant{time});
    EXPECT_EQ(judge.words_moved, judge.words_granted);
}

RandomMachine tiny_clocked_machine(Dice& dice) {
    for (;;) {
        if (RandomMachine machine = tiny_burst_machine(dice); machine.config.memory.is_clocked())
            return machine;
    }
}

TEST(CommandTraces, OfRandomMachinesBreakNoRuleAndTouchEvery) {
    constexpr int cases_to_touch_all = 200;
    RuleSet bound;
    for (int seed = 0;
         seed < std::max(cases_to_touch_all, case_count(cases_to_touch_all)) && !HasFailure();
         ++seed) {
        Dice dice(seed);
        const RandomMachine machine = tiny_clocked_machine(dice);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, machine.settings));
        TraceJudge judge(machine.config.memory);
        run_before(judge, machine.config, random_program(dice, machine.config),
                   3 * Beam(machine.config.timing).frame_period());
        EXPECT_GT(judge.words_moved, 0);
        bound.merge(judge.rules_that_bound);
    }
    EXPECT_EQ(bound, (RuleSet{"one command a clock", "data pins", "read to write", "read cut short",
                              "tCCD", "tRCD", "tRP", "tRAS", "tRC", "tRRD", "tFAW", "tWR", "tWTR",
                              "tRTP", "tRFC", "tCPH", "tRFH", "tRWR"}));
}

TEST(CommandTraces, OfThePresetsBreakNoRuleAndRefreshInTime) {
    for (const EmbeddedFile& preset : presets()) {
        const MachineConfig config = machine_with({}, preset.name);
        if (!config.memory.is_clocked()) continue;
        SCOPED_TRACE(preset.name);
        // The blanking, and the first lines of the picture.
        const Beam beam(config.timing);
        const Duration time = beam.line_start(beam.line_of(8));
        TraceJudge judge(config.memory);
        run_before(judge, config,
                   "again: fill_rect 0, 0, WIDTH, 2\nrop xor\nline 0, 0, 9, 99\nrop copy\n"
                   "blit 0, 0, WIDTH, 2, 1, 50\njump again",
                   time);
        const Duration interval = config.memory.refresh_interval;
        if (interval == Duration::zero()) continue;
        // At no time is the chip more than one refresh behind its tREFI.
        judge.refreshes.emplace_back(time);
        for (int done = 0; const Instant next : judge.refreshes)
            EXPECT_LE(next.time_since_epoch() / interval, ++done);
    }
}

/// The converse: with bursts waiting, no command could have come a clock sooner.
TEST(CommandTraces, OfABusyDeviceWasteNoClock) {
    for (int seed = 0; seed < case_count(200) && !HasFailure(); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = tiny_clocked_machine(dice);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, machine.settings));
        const MemoryConfig memory = machine.config.memory.without_extra_clocks();
        Device device(memory);
        CommandLog trace;
        for (int burst = 0; burst < 60; ++burst) {
            if (memory.refresh_interval != Duration::zero() && dice.one_in(15))
                device.refresh(device.ready(), &trace);
            const int words =
                std::min(dice.pick({1, 1, 2, 5, 8, 20}), Device::longest_burst(memory));
            const std::int64_t row = dice.between(0, 7) * std::int64_t{dice.pick({1, memory.rows})};
            device.serve({row * memory.row_words + dice.between(0, memory.row_words - words), words,
                          dice.pick({Direction::read, Direction::write})},
                         device.ready(), &trace);
        }
        CommandChecker checker(memory);
        for (const IssuedCommand& command : trace) {
            IssuedCommand early = command;
            --early.clock.count;
            ASSERT_TRUE(early.clock < Clocks{} || !checker.judge(early).empty())
                << "at clock " << command.clock.count;
            ASSERT_EQ(checker.take(command), BrokenRules{}) << "at clock " << command.clock.count;
        }
    }
}

}  // namespace
}  // namespace rasterlab
