// Each figure that the budget prints, against a run or the reference model. Bus shares and the
// verdict with drawing idle are in budget_test.cpp.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reference/colors.hpp"
#include "reference/controller.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

constexpr const char* endless_clear = "again: clear\njump again";

MachineConfig with_instant_processor(MachineConfig config) {
    config.processor.clock_mhz = 10000;
    config.processor.cycles[static_cast<std::size_t>(Step::span_setup)] = 0;
    return config;
}

reference::Wiring wiring_of(const MachineConfig& config) {
    return {config.memory, config.timing.width(), config.framebuffer.planes,
            config.framebuffer.layout};
}

double line_bytes_of(const reference::Wiring& wiring) {
    return wiring.streams() * wiring.words * wiring.word_bits() / 8.0;
}

double measured_fill(const MachineConfig& config, int frames) {
    const auto run = run_frames(with_instant_processor(config), endless_clear, frames);
    return static_cast<double>(run->machine().processor_counters().pixels) / config.timing.width() *
           line_bytes_of(wiring_of(config)) / in_seconds(run->machine().now().time_since_epoch());
}

TEST(BudgetFigures, FillsAreWhatAnEndlessClearGets) {
    for (int seed = 0; seed < case_count(150); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = realistic_machine(dice);
        const double measured = measured_fill(machine.config, 3);
        // A run counts a pixel with its last plane, so it may be up to a line behind.
        const double a_line =
            line_bytes_of(wiring_of(machine.config)) * machine.config.timing.frame_hz() / 3;
        EXPECT_NEAR(compute_budget(machine.config).fill_bytes_per_s.value(), measured,
                    0.02 * measured + a_line)
            << fmt::format("seed {}: {}", seed, machine.settings);
    }
}

TEST(BudgetFigures, InterleavedFillsGetNoPageMode) {
    // Four bytes in every second cycle of 190 ns, less one such slot in 15.625 us for refresh.
    const Budget budget = compute_budget(machine_with(
        {"memory.kind=dram", "memory.arbitration=interleave", "framebuffer.planes=2"}));
    EXPECT_NEAR(budget.fill_bytes_per_s.value(), 4 / 380e-9 - 4 / 15.625e-6, 0.02e6);
}

TEST(BudgetFigures, TheVerdictWhileDrawingHoldsInARun) {
    int spoilt = 0;
    for (int seed = 0; seed < case_count(150); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = realistic_machine(dice);
        const Budget budget = compute_budget(machine.config);
        if (!budget.feasible) {
            EXPECT_FALSE(budget.while_drawing.feasible);
            continue;
        }
        const auto run = run_frames(with_instant_processor(machine.config), endless_clear, 1);
        EXPECT_EQ(budget.while_drawing.feasible,
                  run->machine().frame_counters().underflow_pixels == 0)
            << fmt::format("seed {}: {}", seed, machine.settings);
        EXPECT_EQ(budget.while_drawing.max_field_hz,
                  budget.while_drawing.feasible ? budget.max_field_hz : 0);
        spoilt += budget.while_drawing.feasible ? 0 : 1;
    }
    EXPECT_GT(spoilt, 0);
}

TEST(BudgetFigures, SnowIsMendedByLettingTheDisplayGoFirst) {
    Description machine;
    machine.assign("memory.arbitration=processor");
    EXPECT_THAT(find_remedies(machine),
                testing::ElementsAre(testing::Field(
                    &Remedy::settings, testing::ElementsAre("memory.arbitration=steal"))));
}

TEST(BudgetFigures, SizeAndBandwidthAreThoseOfTheReferenceModelsWords) {
    int compared = 0;
    for (int seed = 0; seed < case_count(300); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = tiny_machine(dice);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, machine.settings));
        const MachineConfig& config = machine.config;
        const Budget budget = compute_budget(config);
        const reference::Wiring wiring = wiring_of(config);
        EXPECT_EQ(budget.framebuffer.bytes, std::ceil(line_bytes_of(wiring) * config.buffer_rows() *
                                                      config.framebuffer.buffers));
        if (!budget.feasible) continue;
        ++compared;
        const reference::Raster raster(config);
        double words = 0;
        for (const auto& fetch : reference::Controller(config, raster).fetches)
            words += fetch.words;
        const double line =
            words * wiring.word_bits() / 8 / static_cast<double>(raster.scans.size());
        const auto expect_rate = [](double rate, double amount, Duration time) {
            EXPECT_NEAR(rate * in_seconds(time) / amount, 1, 1e-4);
        };
        const reference::Raster::Scan& scan = raster.scans.front();
        expect_rate(budget.scanout.peak_bytes_per_s, line, scan.end - scan.pixel_times.front());
        expect_rate(budget.scanout.line_bytes_per_s, line, raster.line_starts[1]);
        expect_rate(budget.scanout.average_bytes_per_s, words * wiring.word_bits() / 8,
                    raster.period);
        expect_rate(1 / budget.scanout.average_word.count(), words, raster.period);
    }
    EXPECT_GT(compared, 30);
}

TEST(BudgetFigures, PaddedPixelsOccupyTheirPadding) {
    const Budget budget = compute_budget(machine_with({"framebuffer.planes=24", "color.lut=none"}));
    EXPECT_EQ(budget.framebuffer.bits, 640 * 480 * 24);
    EXPECT_EQ(budget.framebuffer.bytes, 1200 * 1024);
}

TEST(BudgetFigures, ColoursAtOnceAreThoseThatADacCanShow) {
    for (int seed = 0; seed < case_count(200); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = tiny_machine(dice);
        const MachineConfig& config = machine.config;
        if (config.framebuffer.planes > 12) continue;
        // Entries that differ as long as they can: in all guns together, or in each gun's table.
        reference::Colors colors(config, config.table_planes());
        const Pixel levels = 1U << config.dac.bits;
        const bool one_table =
            config.color.lut == LutKind::indexed || config.framebuffer.planes < 3;
        const auto level = [&](Pixel n) { return static_cast<std::uint16_t>(n % levels); };
        for (Pixel n = 0; n < 1U << config.framebuffer.planes; ++n) {
            colors.write(n, one_table && config.color.guns == 3
                                ? DacCodes{level(n), level(n / levels), level(n / levels / levels)}
                                : DacCodes{level(n), level(n), level(n)});
        }
        std::set<DacCodes> shown;
        for (Pixel n = 0; n < 1U << config.framebuffer.planes; ++n) shown.insert(colors.codes(n));
        EXPECT_EQ(compute_budget(config).framebuffer.colors, std::ssize(shown))
            << fmt::format("seed {}: {}", seed, machine.settings);
    }
}

}  // namespace
}  // namespace rasterlab
