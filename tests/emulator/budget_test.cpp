#include "budget/budget.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/fetch_model.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::Contains;
using testing::Field;

bool memory_limits_hold(const Budget& budget) {
    return std::ranges::all_of(budget.limits,
                               [](const Limit& limit) { return limit.ok || limit.name == "dac"; });
}

FrameCounters one_idle_frame(const MachineConfig& config) {
    return run_frames(config, "", 1)->machine().frame_counters();
}

/// A design that the budget passes never underflows. One that it fails does, unless it misses by
/// less than the margin.
void expect_same_verdict(const MachineConfig& config, const Budget& budget,
                         const FrameCounters& simulated) {
    const FetchModel model(config);
    const Seconds slack = model.slack(model.rules());
    if (memory_limits_hold(budget)) {
        EXPECT_EQ(simulated.underflow_pixels, 0) << "slack " << slack.count();
    } else if (simulated.underflow_pixels == 0) {
        EXPECT_LT(slack, Seconds::zero());
        EXPECT_GE(slack, -model.margin())
            << "slack " << slack.count() << ", margin " << model.margin().count();
    }
}

TEST(Budget, AgreesWithTheSimulationOnRandomMachines) {
    const int cases = case_count(600);
    int feasible = 0;
    int failed_needlessly = 0;
    for (int seed = 0; seed < cases; ++seed) {
        Dice dice(seed);
        const RandomMachine machine = realistic_machine(dice);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, machine.settings));
        const Budget budget = compute_budget(machine.config);
        const FrameCounters simulated = one_idle_frame(machine.config);
        // A display that is behind drops the burst that would outlast the field.
        const FetchRules rules(machine.config);
        const double dropped = simulated.underflow_pixels == 0
                                   ? 0
                                   : in_seconds(rules.burst_time(rules.shape.burst_at(0))) *
                                         machine.config.timing.field_hz();
        const double tolerance = std::max(0.01, dropped);
        EXPECT_NEAR(budget.bus.scanout, share(simulated.bus.scanout, simulated.bus.total()),
                    tolerance);
        EXPECT_NEAR(budget.bus.refresh, share(simulated.bus.refresh, simulated.bus.total()), 0.01);
        EXPECT_NEAR(budget.bus.free, share(simulated.bus.idle, simulated.bus.total()), tolerance);
        expect_same_verdict(machine.config, budget, simulated);
        feasible += budget.feasible ? 1 : 0;
        failed_needlessly += !memory_limits_hold(budget) && simulated.underflow_pixels == 0 ? 1 : 0;
    }
    EXPECT_GT(feasible, cases / 4);
    EXPECT_LT(feasible, cases * 9 / 10);
    // A transfer's whole lead lies within the margin, so that alone would excuse any verdict on it.
    EXPECT_LE(failed_needlessly, cases / 200);
}

TEST(Budget, AllowsForATimersRefreshOnlyOnce) {
    // Without blanking, a transfer may find a refresh just begun: two cycles of 190 ns in all.
    const MachineConfig config = machine_with({"video.mode=raw:640x480@60"});
    const Budget budget = compute_budget(config);
    EXPECT_TRUE(budget.feasible);
    EXPECT_THAT(budget.limits,
                Contains(testing::AllOf(Field(&Limit::name, "row_transfer"),
                                        Field(&Limit::needed, testing::DoubleNear(380, 0.01)))));
    EXPECT_EQ(one_idle_frame(config).underflow_pixels, 0);
}

TEST(Budget, HighestRateIsAtTheEdgeOfUnderflow) {
    for (int seed = 0; seed < case_count(60); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = realistic_machine(dice);
        const double highest = compute_budget(machine.config).max_field_hz;
        if (highest < 5) continue;  // a frame would take long to play
        for (const double factor : {0.999, 1.003, 1.03}) {
            SCOPED_TRACE(fmt::format("seed {}: {} --set video.refresh_hz={}", seed,
                                     machine.settings, highest * factor));
            MachineConfig config = machine.config;
            config.timing = config.timing.at_field_rate(highest * factor);
            const Budget budget = compute_budget(config);
            EXPECT_EQ(budget.feasible, factor < 1);
            expect_same_verdict(config, budget, one_idle_frame(config));
        }
    }
}

TEST(Budget, NoOddMachineUnderflowsAtItsHighestRate) {
    const int cases = case_count(3000);
    int compared = 0;
    for (int seed = 0; seed < cases; ++seed) {
        Dice dice(seed);
        RandomMachine machine = tiny_machine(dice);
        const double rate = compute_budget(machine.config).max_field_hz * 0.9999;
        if (rate < 50) continue;
        machine.config.timing = machine.config.timing.at_field_rate(rate);
        // A frame a little longer may need one more refresh, which is much to such a short one.
        if (!compute_budget(machine.config).feasible) continue;
        ++compared;
        EXPECT_EQ(one_idle_frame(machine.config).underflow_pixels, 0)
            << fmt::format("seed {}: {} --set video.refresh_hz={}", seed, machine.settings, rate);
    }
    EXPECT_GT(compared, cases * 3 / 4);
}

TEST(Budget, AllowsForARunOfLinesWithAnExtraRefresh) {
    // Fetch takes 34.01 us of a line's 38.46. That leaves room for the mean of 4.93 refreshes of
    // 895 ns, but not for the five that thirteen lines in a row have.
    const MachineConfig config =
        machine_with({"video.mode=9.3607 296 304 328 360 543 546 556 563", "framebuffer.planes=2",
                      "framebuffer.layout=planar", "memory.kind=dram", "memory.bus_bits=16",
                      "memory.cycle_ns=895", "memory.page_cycle_ns=0", "memory.refresh_us=7.8",
                      "memory.fifo_words=2"});
    EXPECT_GT(one_idle_frame(config).underflow_pixels, 0);
    EXPECT_FALSE(compute_budget(config).feasible);
}

TEST(Budget, NamesTheLimitThatBinds) {
    EXPECT_EQ(compute_budget(machine_with({"dac.max_mhz=30"})).binding, "dac");
    EXPECT_EQ(compute_budget(machine_with({"memory.bus_bits=8"})).binding, "serial_port");
    EXPECT_EQ(compute_budget(machine_with({"memory.kind=dram"})).binding, "fifo");
    EXPECT_EQ(compute_budget(machine_with({"crt.max_line_khz=32"})).binding, "monitor_max_line");
}

TEST(Budget, TheFifoThatItAsksForWorksAndOneWordLessDoesNot) {
    for (const char* mode : {"video.mode=640x480@60", "video.mode=1024x768@60"}) {
        const auto fifo_of = [&](double words) {
            return machine_with(
                {mode, "memory.kind=dram", fmt::format("memory.fifo_words={}", words)});
        };
        const Limit fifo = compute_budget(fifo_of(16)).limits[1];
        ASSERT_EQ(fifo.name, "fifo");
        EXPECT_TRUE(compute_budget(fifo_of(fifo.needed)).feasible) << mode;
        EXPECT_EQ(one_idle_frame(fifo_of(fifo.needed)).underflow_pixels, 0) << mode;
        EXPECT_FALSE(compute_budget(fifo_of(fifo.needed - 1)).feasible) << mode;
    }
}

TEST(Budget, AMonitorRefusesARateBelowItsRange) {
    const Budget budget = compute_budget(machine_with({"video.mode=pal"}, "vga"));
    EXPECT_FALSE(budget.feasible);
    EXPECT_THAT(budget.limits, Contains(testing::AllOf(Field(&Limit::name, "monitor_min_line"),
                                                       Field(&Limit::ok, false))));
}

TEST(Budget, EveryPresetMeetsItsLimits) {
    for (const EmbeddedFile& preset : presets()) {
        const MachineConfig config = machine_with({}, preset.name);
        EXPECT_TRUE(compute_budget(config).feasible) << preset.name;
        EXPECT_EQ(one_idle_frame(config).underflow_pixels, 0) << preset.name;
    }
}

}  // namespace
}  // namespace rasterlab
