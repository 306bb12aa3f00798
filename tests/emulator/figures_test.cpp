#include <fmt/format.h>
#include <gtest/gtest.h>

#include "controller/policy.hpp"
#include "support/figure_tools.hpp"
#include "support/measured_figures.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

TEST(PublishedFigures, AreMetOrMissedByNoMoreThanIsStated) {
    for (const FigureTable& table : published_figures()) {
        for (const Figure& figure : table.figures) {
            SCOPED_TRACE(fmt::format("{}, {}: published {}, simulated {}", table.title, figure.what,
                                     figure.published, figure.simulated));
            if (figure.basis == Basis::not_modelled) {
                EXPECT_TRUE(figure.miss);
            } else if (figure.miss) {
                EXPECT_FALSE(figure.is_met());
                EXPECT_LE(std::abs(figure.error()), figure.miss->largest_error);
            } else {
                EXPECT_TRUE(figure.is_met());
            }
        }
    }
}

TEST(PublishedFigures, IncludeEveryRowOfTheMeasuredSources) {
    std::vector<std::size_t> rows;
    for (const FigureTable& table : {v9938_figures(), n64_figures()})
        rows.push_back(table.figures.size());
    // The dimensions of vdpcmdx's table, and the count that RDP-Timing-Tests states.
    EXPECT_EQ(rows, (std::vector<std::size_t>{2UL * 2 * 2 * 2 * 5 * 5, 100}));
}

TEST(PublishedFigures, TheStm32sCalibrationsAreTheNearest) {
    const auto error = [](const std::string& setting, bool drawing) {
        const MachineConfig machine = machine_with({"framebuffer.planes=32", setting}, "stm32f429");
        const Budget budget = compute_budget(machine);
        const double hz = (drawing ? budget.while_drawing : budget).max_field_hz;
        return std::abs(machine.timing.pixel_clock_hz_at(hz) - (drawing ? 22e6 : 38e6));
    };
    const MachineConfig preset = machine_with({}, "stm32f429");
    const auto with_overhead = [&](int more) {
        return error(fmt::format("memory.overhead_clocks={}", preset.memory.overhead.count + more),
                     false);
    };
    const auto with_burst = [&](int halves) {
        return error(
            fmt::format("processor.burst_bytes={}", preset.processor.burst_bytes * halves / 2),
            true);
    };
    EXPECT_LT(with_overhead(0), std::min(with_overhead(-1), with_overhead(1)));
    EXPECT_LT(with_burst(2), std::min(with_burst(1), with_burst(4)));
}

/// No speed of lines is published, but their gaps are: 88 ticks, a read, 24, a write, and 32 more
/// for a step aside. Each access takes the first slot after its gap.
TEST(PublishedFigures, TheV9938DrawsLinesWithItsMeasuredGaps) {
    struct Starts final : Observer {
        void on_access(const AccessRun& run) override { times.push_back(run.start); }
        std::vector<Instant> times;
    };
    const MachineConfig machine = machine_with({}, "v9938");
    const FetchRules rules(machine);
    const auto slots = Policy::of(machine, rules);
    const Seconds tick = machine.timing.line_time() / machine.slot_ticks();
    for (const auto& [line, before_read] :
         {std::pair{"line 0, 0, 199, 0", 88}, {"line 0, 0, 199, 199", 88 + 32}}) {
        Starts starts;
        const auto run = start(machine, line);
        run->machine().set_observer(&starts);
        run->run_frame();
        ASSERT_EQ(starts.times.size(), 400U);
        for (std::size_t i = 1; i < starts.times.size(); ++i) {
            const int gap = i % 2 == 0 ? before_read : 24;
            ASSERT_EQ(
                starts.times[i],
                slots->guest_time(starts.times[i - 1] + rounded((gap - 0.5) * tick) + rules.cycle)
                    .start)
                << line << ", access " << i;
        }
    }
}

}  // namespace
}  // namespace rasterlab
