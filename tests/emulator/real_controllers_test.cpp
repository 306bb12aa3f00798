// The habits of real SDRAM controllers, and the verdict where they are not known.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/remedies.hpp"
#include "budget/slow_controllers.hpp"
#include "device/device.hpp"
#include "support/figure_tools.hpp"
#include "support/memory_figures.hpp"
#include "support/simulated_controllers.hpp"

namespace rasterlab {
namespace {

using testing::ElementsAre;

Assignments sdram_board() {
    return {"video.mode=720p60",    "framebuffer.planes=16",
            "color.lut=none",       "memory.part=mt48lc16m16a2-75",
            "memory.clock_mhz=100", "memory.arbitration=priority",
            "memory.burst_words=8", "host.mb_per_s=20"};
}

/// The clocks of the reads and writes, where each burst waits for the one before.
std::vector<std::int64_t> transfer_clocks(const Assignments& settings,
                                          const std::vector<Access>& bursts) {
    Device device(machine_with(sdram_board() + settings).memory);
    CommandLog log;
    for (const Access& burst : bursts) device.serve(burst, device.ready(), &log);
    std::vector<std::int64_t> clocks;
    for (const IssuedCommand& command : log) {
        if (command.words > 0) clocks.push_back(command.clock.count);
    }
    return clocks;
}

TEST(RealController, WithFourReadsInFlightIsAsSlowWithBurstsOfAnyLength) {
    const Assignments axi{"memory.command_words=2", "memory.reads_in_flight=4",
                          "memory.return_clocks=8"};
    const auto spaced = ElementsAre(2, 4, 6, 8, 14, 16, 18, 20, 26, 28, 30, 32);
    EXPECT_THAT(transfer_clocks(axi, {{0, 24}}), spaced);
    EXPECT_THAT(transfer_clocks(axi, {{0, 6}, {6, 6}, {12, 12}}), spaced);
}

TEST(RealController, AddsEachKindOfClocksOnlyForItsCause) {
    const std::vector<Access> bursts{
        {0, 8}, {8, 8}, {16, 8, Direction::write}, {24, 8, Direction::write}};
    // tRCD is 2, and a write waits CL + 1 after a read.
    EXPECT_THAT(transfer_clocks({}, bursts), ElementsAre(2, 10, 21, 29));
    EXPECT_THAT(transfer_clocks({"memory.miss_clocks=5"}, bursts), ElementsAre(7, 15, 26, 34));
    EXPECT_THAT(transfer_clocks({"memory.turn_clocks=5"}, bursts), ElementsAre(2, 10, 26, 34));
    EXPECT_THAT(transfer_clocks({"memory.write_word_clocks=1"}, bursts),
                ElementsAre(2, 10, 28, 43));
}

TEST(RealController, ReadsAFullPageWithOneCommand) {
    EXPECT_THAT(transfer_clocks({"memory.command_words=0", "memory.page_policy=closed"},
                                {{0, 512}, {2048, 512}}),
                ElementsAre(2, 2 + 512 + 2 + 2));
}

TEST(RealController, WithAutoPrechargeWaitsForTheRowCycle) {
    EXPECT_THAT(transfer_clocks({"memory.page_policy=auto-precharge"}, {{0, 1}, {1, 1}}),
                ElementsAre(2, 2 + 7));
}

TEST(RealController, IsNeverPassedAboveWhatItsVerilogReaches) {
    for (const Figure& figure : controller_figures().figures)
        EXPECT_LE(figure.simulated, figure.published_value()) << figure.what;
}

TEST(Verdict, IsTightWhereAnOpenSourceControllerUnderflows) {
    for (const char* fifo :
         {"memory.fifo_words=41", "memory.fifo_words=64", "memory.fifo_words=128"}) {
        const Budget budget = budget_of(sdram_board() + Assignments{fifo});
        EXPECT_EQ(budget.verdict(), "tight") << fifo;
        EXPECT_TRUE(budget.always_works());
        EXPECT_EQ(
            budget_of(sdram_board() + Assignments{fifo, "memory.controller=measured"}).verdict(),
            "works");
    }
    EXPECT_EQ(budget_of(sdram_board()).verdict(), "fails");
    EXPECT_EQ(budget_of({}, "fpga-sdram").while_drawing.verdict(), "works");
}

TEST(Verdict, IsNeverAPlainYesJustAboveWhatAControllersVerilogReaches) {
    for (const SimulatedController& controller : simulated_controllers()) {
        for (const SimulatedController::Depth& depth : controller.depths) {
            for (const bool has_cpu : {false, true}) {
                // As its user would describe it without a waveform.
                MachineConfig board = machine_with(
                    controller.settings(depth, has_cpu) +
                    Assignments{"memory.controller=ideal", "memory.refresh_us=7.8",
                                fmt::format("video.pixel_clock_mhz={}",
                                            1.01 * std::stod(has_cpu ? depth.with_cpu_mhz
                                                                     : depth.alone_mhz))});
                board.memory = board.memory.without_extra_clocks();
                EXPECT_FALSE(meets_limits(board, Drawing::idle) &&
                             fits_slow_controllers(board, Drawing::idle, Content::busiest))
                    << controller.name << ", " << depth.fifo_words << " words, CPU " << has_cpu;
            }
        }
    }
}

TEST(Verdict, IsNotAPlainYesForAnEsp32ThatTears) {
    const Budget budget = budget_of(
        {"video.mode=timing:14 800 80 4 16 480 22 4 4", "framebuffer.buffers=1"}, "esp32-s3");
    EXPECT_EQ(budget.while_drawing.verdict(), "tight");
}

TEST(Verdict, HasAHeadroomAtWhichTheMemoryFailsWhateverTheDac) {
    for (const char* preset : {"default", "vga", "fpga-sdram", "esp32-s3"}) {
        SCOPED_TRACE(preset);
        const double mhz = machine_with({}, preset).timing.pixel_clock.mhz();
        const double headroom = budget_of({"dac.max_mhz=1"}, preset).headroom.value_or(-1);
        const auto memory_works_at = [&](double share) {
            const Budget budget = budget_of(
                {"video.pixel_clock_mhz=" + std::to_string(mhz * (1 + headroom) * share)}, preset);
            return std::ranges::all_of(budget.limits, [](const Limit& limit) {
                return limit.ok || limit.name == "dac" || limit.name.starts_with("monitor");
            });
        };
        EXPECT_TRUE(memory_works_at(0.999));
        EXPECT_FALSE(memory_works_at(1.001));
    }
}

TEST(Verdict, OffersAFinishedChipOnlyWhatItsSoftwareCanSet) {
    for (const char* preset : {"esp32-s3", "stm32f429"}) {
        Description machine;
        machine.load_preset(preset);
        machine.assign("framebuffer.planes=32");
        const std::vector<Remedy> remedies = find_remedies(machine);
        EXPECT_FALSE(remedies.empty());
        for (const Remedy& remedy : remedies)
            EXPECT_THAT(remedy.settings, testing::Each(testing::Not(testing::ContainsRegex(
                                             "bus_bits|fifo|arbitration|dac|scale|layout"))));
    }
}

}  // namespace
}  // namespace rasterlab
