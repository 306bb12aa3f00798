// The budget of machines whose display is not steady, or that have a host, against runs of them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "emulator/highest_rate.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::Field;

/// Keeps the memory busy with long and short bursts, in both directions, and moves the lines about.
constexpr const char* hard_drawing = R"(
again:
    clear
    rop xor
    fill_rect 1, 0, WIDTH, 9
    line 0, 0, 3, HEIGHT - 1
    rop copy
    add r0, 7
    scroll 0, r0
    blit 0, 0, WIDTH, 5, 1, HEIGHT / 2
    jump again
)";
constexpr const char* idle_scrolling = "again: add r0, 3\nscroll 0, r0\nswap\njump again";

std::int64_t underflow_of(MachineConfig config, const char* program, int frames) {
    config.processor.clock_mhz = program == hard_drawing ? 2000 : config.processor.clock_mhz;
    const auto run = run_frames(config, program, frames);
    EXPECT_FALSE(run->processor().fault());
    return run->machine().frame_counters().underflow_pixels;
}

/// Runs a machine at the very edge of each verdict, with other hosts than the one that was asked
/// about. Gives how many of the two verdicts it could try.
int expect_promises_hold(Dice& dice, const RandomMachine& machine, double least_hz, int frames) {
    const Budget budget = compute_budget(machine.config);
    int tried = 0;
    for (const Drawing drawing : {Drawing::idle, Drawing::flat_out}) {
        const auto fastest = at_highest_rate(machine.config, budget, drawing, least_hz);
        if (!fastest) continue;
        MachineConfig config = *fastest;
        ++tried;
        for (const HostPattern pattern : {HostPattern::sequential, HostPattern::random}) {
            config.host.pattern = pattern;
            config.host.write_share = dice.pick({0.0, 0.5, 1.0});
            EXPECT_EQ(underflow_of(config, drawing == Drawing::idle ? idle_scrolling : hard_drawing,
                                   frames),
                      0)
                << fmt::format("{} --set video.refresh_hz={}, drawing {}", machine.settings,
                               config.timing.field_hz(), drawing == Drawing::flat_out);
        }
    }
    return tried;
}

TEST(BurstBudget, NoTinyMachineThatItPassesUnderflows) {
    const int cases = case_count(500);
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        tried += expect_promises_hold(dice, tiny_burst_machine(dice), 200, 12);
    }
    EXPECT_GT(tried, cases);
}

TEST(BurstBudget, NoRealisticMachineThatItPassesUnderflows) {
    const int cases = case_count(300) / 10;
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        tried += expect_promises_hold(dice, realistic_burst_machine(dice), 20, 2);
    }
    EXPECT_GT(tried, cases);
}

/// A real chip with a shallow FIFO, short rows and short lines, so that a run of a few frames meets
/// the worst moments.
std::vector<std::string> small_board(Dice& dice) {
    const int width = 8 * dice.between(4, 24);
    const int burst = dice.pick({2, 4, 8, 16});
    return {fmt::format("video.mode=10 {} {} {} {} 24 25 26 40", width, width + 2, width + 4,
                        width + dice.pick({6, 40, 150})),
            "framebuffer.planes=16",
            "dac.max_mhz=5000",
            fmt::format("memory.part={}", dice.pick({"mt48lc16m16a2-75", "mt41k128m16-125"})),
            "memory.arbitration=priority",
            fmt::format("memory.address_map={}", dice.pick({"row-bank-column", "bank-row-column"})),
            fmt::format("memory.page_policy={}", dice.pick({"open", "open", "closed"})),
            fmt::format("memory.row_words={}", dice.pick({64, 512})),
            fmt::format("memory.refresh_us={}", dice.pick({2.0, 7.8})),
            fmt::format("memory.refresh_clocks={}", dice.pick({0, 30})),
            fmt::format("memory.overhead_clocks={}", dice.pick({0, 0, 3})),
            fmt::format("memory.miss_clocks={}", dice.pick({0, 20})),
            fmt::format("memory.burst_words={}", burst),
            fmt::format("memory.fifo_words={}", burst * dice.between(2, 12)),
            fmt::format("host.burst_words={}", dice.pick({1, 8, 16})),
            fmt::format("host.write_share={}", dice.pick({0.0, 0.5, 1.0})),
            "host.pattern=random"};
}

/// Runs it at its highest rate with drawing idle, and gives its longest wait there.
std::optional<LongestWait> expect_fed_at_highest_rate(const std::vector<std::string>& settings) {
    const MachineConfig asked = machine_with(settings);
    const auto fastest = at_highest_rate(asked, compute_budget(asked), Drawing::idle, 200);
    if (!fastest) return std::nullopt;
    EXPECT_EQ(underflow_of(*fastest, idle_scrolling, 30), 0)
        << fmt::format("{}", fmt::join(settings, " "));
    return compute_budget(*fastest).longest_wait;
}

TEST(BurstBudget, NoSmallBoardThatItPassesUnderflows) {
    const int cases = case_count(200) / 2;
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        std::vector<std::string> board = small_board(dice);
        board.push_back(fmt::format("host.mb_per_s={}", dice.pick({0, 0, 30})));
        tried += expect_fed_at_highest_rate(board) ? 1 : 0;
    }
    EXPECT_GT(tried, cases / 2);
}

TEST(BurstBudget, AllowsForTheEndOfARowJustAfterARefresh) {
    EXPECT_TRUE(expect_fed_at_highest_rate(
        {"video.mode=10 400 402 404 600 100 101 102 110", "framebuffer.planes=16",
         "dac.max_mhz=5000", "memory.part=mt48lc16m16a2-75", "memory.arbitration=priority",
         "memory.miss_clocks=60", "memory.refresh_us=30", "memory.burst_words=4",
         "memory.fifo_words=48"}));
}

TEST(BurstBudget, AnEarlyArbiterHoldsNoMoreOfTheHostThanItHasAskedFor) {
    const int cases = case_count(200) / 2;
    int paced = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        std::vector<std::string> board = small_board(dice);
        const int early = dice.pick({100, 400});
        board.push_back(fmt::format("memory.early_clocks={}", early));
        board.push_back(fmt::format("host.mb_per_s={}", dice.between(2, 40)));
        const auto wait = expect_fed_at_highest_rate(board);
        paced += wait && wait->others < early * machine_with(board).memory.clock_period() ? 1 : 0;
    }
    EXPECT_GT(paced, cases / 4);
}

/// The bound must be of use too: a little beyond it, a hard load does starve the display.
TEST(BurstBudget, IsNearWhatAHardLoadDoesToRealParts) {
    for (const char* part : {"mt48lc16m16a2-75", "mt41k128m16-125", "s27kl0642", "aps6404l"}) {
        for (const char* arbitration : {"priority", "round-robin"}) {
            MachineConfig config =
                machine_with({fmt::format("memory.part={}", part),
                              fmt::format("memory.arbitration={}", arbitration),
                              "framebuffer.planes=16", "memory.fifo_words=256", "dac.max_mhz=5000",
                              "host.mb_per_s=9000", "host.pattern=random", "host.write_share=0.5",
                              "memory.address_map=bank-row-column"});
            const double hz = compute_budget(config).while_drawing.max_field_hz;
            config.timing = config.timing.at_field_rate(hz * 1.5);
            EXPECT_GT(underflow_of(config, hard_drawing, 2), 0) << part << ", " << arbitration;
        }
    }
}

TEST(BurstBudget, SharesAndFillsAreThoseOfALongerRun) {
    const int cases = case_count(200) / 10;
    int with_fill_rate = 0;
    for (int seed = 0; seed < cases; ++seed) {
        Dice dice(seed);
        RandomMachine machine = realistic_burst_machine(dice);
        // A sequential host would be in another bank for some frames at a time.
        if (machine.config.memory.address_map == AddressMap::bank_row_column)
            machine.config.host.pattern = HostPattern::random;
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, machine.settings));
        const Budget budget = compute_budget(machine.config);
        const auto idle = run_frames(machine.config, "", 1);
        const FrameCounters first = idle->machine().frame_counters();
        for (int frame = 0; frame < 4; ++frame) idle->run_frame();
        const BusTime bus = idle->machine().frame_counters().since(first).bus;
        EXPECT_NEAR(budget.bus.scanout, share(bus.scanout, bus.total()), 0.01);
        EXPECT_NEAR(budget.bus.refresh, share(bus.refresh, bus.total()), 0.01);
        EXPECT_NEAR(budget.bus.host, share(bus.host, bus.total()), 0.01);
        EXPECT_NEAR(budget.bus.free, share(bus.idle, bus.total()), 0.01);

        if (!budget.fill_bytes_per_s) continue;  // too large to play
        ++with_fill_rate;
        MachineConfig instant = machine.config;
        instant.processor.clock_mhz = 10000;
        instant.processor.cycles = {1};
        const auto run = run_frames(instant, "again: clear\njump again", 1);
        const std::int64_t before = run->machine().processor_counters().pixels;
        for (int frame = 0; frame < 4; ++frame) run->run_frame();
        const WordLayout layout = WordLayout::of_picture(instant);
        const double line_rate = layout.line_bytes() / in_seconds(bus.total());
        const double measured =
            static_cast<double>(run->machine().processor_counters().pixels - before) /
            layout.width() * line_rate;
        EXPECT_NEAR(budget.fill_bytes_per_s.value(), measured, 0.02 * measured + line_rate);
    }
    EXPECT_GE(with_fill_rate, cases * 9 / 10);
}

MachineConfig soft_cpu_board(std::vector<std::string> more = {}) {
    more.insert(more.begin(),
                {"memory.part=mt48lc16m16a2-75", "memory.arbitration=priority", "video.mode=720p60",
                 "framebuffer.planes=16", "framebuffer.buffers=2", "memory.fifo_words=256",
                 "memory.burst_words=64", "host.mb_per_s=20"});
    return machine_with(more);
}

TEST(BurstBudget, TheFifoThatItAsksForWorksAndOneWordLessIsRefused) {
    const Limit fifo = compute_budget(soft_cpu_board()).while_drawing.limits[1];
    ASSERT_EQ(fifo.name, "fifo");
    const auto with_fifo = [](double words) {
        return soft_cpu_board({fmt::format("memory.fifo_words={}", words)});
    };
    EXPECT_TRUE(meets_limits(with_fifo(fifo.needed), Drawing::flat_out));
    EXPECT_FALSE(meets_limits(with_fifo(fifo.needed - 1), Drawing::flat_out));
    EXPECT_EQ(underflow_of(with_fifo(fifo.needed), hard_drawing, 3), 0);
    // A FIFO that cannot bridge one burst of drawing, 64 clocks at 0.74 words a clock, runs dry.
    EXPECT_GT(underflow_of(with_fifo(64 + 47), hard_drawing, 3), 0);
}

TEST(BurstBudget, AClockBeyondThePartsIsABrokenLimit) {
    const auto clock_limit = [](bool ok) {
        return Contains(AllOf(Field(&Limit::name, "memory_clock"), Field(&Limit::ok, ok)));
    };
    EXPECT_THAT(compute_budget(soft_cpu_board({"memory.clock_mhz=133"})).limits, clock_limit(true));
    const Budget too_fast = compute_budget(soft_cpu_board({"memory.clock_mhz=134"}));
    EXPECT_THAT(too_fast.limits, clock_limit(false));
    EXPECT_EQ(too_fast.max_field_hz, 0);
    EXPECT_EQ(too_fast.binding, "memory_clock");
    // At CL2 its shortest clock is 10 ns.
    EXPECT_THAT(compute_budget(soft_cpu_board({"memory.cas_clocks=2"})).limits, clock_limit(true));
    EXPECT_THAT(
        compute_budget(soft_cpu_board({"memory.cas_clocks=2", "memory.clock_mhz=101"})).limits,
        clock_limit(false));
}

TEST(BurstBudget, TheFrameBufferMustFitTheMemory) {
    // 1280 x 720 x 2 bytes x 2 buffers are 3600 KiB.
    EXPECT_TRUE(compute_budget(soft_cpu_board({"memory.size_kib=3600"})).feasible);
    EXPECT_FALSE(compute_budget(soft_cpu_board({"memory.size_kib=3599"})).feasible);
    EXPECT_THAT(
        compute_budget(soft_cpu_board()).limits,
        Contains(AllOf(Field(&Limit::name, "memory_size"), Field(&Limit::available, 32 * 1024))));
    EXPECT_EQ(compute_budget(machine_with({"memory.size_kib=299"})).binding, "memory_size");
}

TEST(BurstBudget, EachRemedyEndsTheUnderflowWhileDrawing) {
    Description machine;
    for (const char* setting :
         {"memory.part=mt48lc16m16a2-75", "memory.arbitration=round-robin", "framebuffer.planes=16",
          "video.mode=1024x768@60", "memory.fifo_words=256", "host.mb_per_s=20"})
        machine.assign(setting);
    ASSERT_GT(underflow_of(machine.resolve(), hard_drawing, 2), 0);
    std::vector<std::string> kinds;
    for (const Remedy& remedy : find_remedies(machine)) {
        Description mended = machine;
        for (const std::string& setting : remedy.settings) mended.assign(setting);
        EXPECT_EQ(underflow_of(mended.resolve(), hard_drawing, 2), 0) << remedy.what;
        kinds.push_back(remedy.what);
    }
    EXPECT_THAT(kinds, testing::IsSupersetOf({"the display first", "a wider bus", "fewer planes",
                                              "a lower refresh rate"}));
}

}  // namespace
}  // namespace rasterlab
