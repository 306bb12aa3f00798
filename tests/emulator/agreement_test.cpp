// The product against the reference model, and against itself however a run is cut or watched.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include "emulator/combined_presets.hpp"
#include "emulator/outcome.hpp"
#include "reference/band_machine.hpp"
#include "reference/burst_machine.hpp"
#include "reference/coverage.hpp"
#include "reference/display_coverage.hpp"
#include "reference/engine_machine.hpp"
#include "reference/fragment_coverage.hpp"
#include "reference/plan_machine.hpp"
#include "support/random_cases.hpp"
#include "support/random_displays.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

Code code_of(const std::string& text, const MachineConfig& config) {
    return assemble_text(text, config, builtin_instructions());
}

std::string first_difference(const Grid<DacCodes>& product, const Grid<DacCodes>& expected) {
    if (product.bounds() != expected.bounds()) return "the size";
    const auto [got, wanted] = std::ranges::mismatch(product.cells(), expected.cells());
    if (got == product.cells().end()) return "";
    const std::int64_t index = got - product.cells().begin();
    return fmt::format("{} for {} at {}, {}", *got, *wanted, index % product.width(),
                       index / product.width());
}

void expect_same(const Outcome& product, const Outcome& expected) {
    for (std::size_t i = 0; i < std::min(product.instructions.size(), expected.instructions.size());
         ++i)
        ASSERT_EQ(product.instructions[i], expected.instructions[i]) << "after line " << i;
    ASSERT_EQ(product.instructions.size(), expected.instructions.size());
    ASSERT_EQ(product.frame_counters, expected.frame_counters);
    ASSERT_EQ(product.rasterizer_counters, expected.rasterizer_counters);
    ASSERT_TRUE(product.memory == expected.memory);
    ASSERT_TRUE(product.depths == expected.depths);
    for (std::size_t i = 0; i < product.frames.size(); ++i)
        ASSERT_EQ(first_difference(product.frames[i], expected.frames[i]), "") << "in frame " << i;
    if (expected.fifo_least_words) {
        ASSERT_EQ(product.fifo_least_words, expected.fifo_least_words);
    }
}

void expect_same_in_every_manner(Dice& dice, const MachineConfig& config, const Code& program,
                                 const Outcome& expected) {
    const auto compare = [&](const char* how, Manner manner) {
        SCOPED_TRACE(how);
        if (!testing::Test::HasFailure())
            expect_same(run_product(config, program, expected.frames.size(), manner), expected);
    };
    RunWatcher watcher(dice.one_in(2));
    compare("whole frames", {});
    compare("timing only", {.level = OutputLevel::timing});
    compare("cut into pieces", {.cuts = &dice});
    compare("observed", {.observer = &watcher});
    if (!config.frames_repeat() || testing::Test::HasFailure()) return;
    SCOPED_TRACE("without the plan");
    MachineConfig unplanned = config;
    unplanned.may_use_plan = false;
    const Outcome product =
        run_product(unplanned, program, expected.frames.size(), {.cuts = &dice});
    expect_same(product, expected);
    EXPECT_EQ(product.fifo_least_words,
              run_product(config, program, expected.frames.size(), {}).fifo_least_words);
}

void expect_no_slot(const MachineConfig& config) {
    const Machine machine(config);
    EXPECT_TRUE(machine.plan() == nullptr || !machine.has_drawing_slot());
}

TEST(Reference, AgreesExactlyOnRandomMachinesAndPrograms) {
    const int cases = case_count(600);
    int compared = 0;
    for (int seed = first_seed(); seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_machine(dice);
        const std::string text = random_program(dice, config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, settings, text));
        const Code program = code_of(text, config);
        reference::PlanMachine machine(config);
        try {
            expect_same_in_every_manner(dice, config, program,
                                        run_reference(machine, config, program));
            ++compared;
        } catch (const reference::Starved&) {
            expect_no_slot(config);
        }
    }
    EXPECT_GT(compared, (cases - first_seed()) * 3 / 4);
}

TEST(Reference, AgreesExactlyOnEachMemoryAndArbitration) {
    constexpr int usual_cases = 600;
    const int cases = case_count(usual_cases);
    reference::Coverage coverage;
    for (int seed = first_seed(); seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_burst_machine(dice);
        const std::string text = random_program(dice, config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, settings, text));
        const Code program = code_of(text, config);
        reference::BurstMachine machine(config);
        const Outcome expected = run_reference(machine, config, program);
        expect_same_in_every_manner(dice, config, program, expected);
        coverage.note(config, machine, expected.totals, expected.halted);
    }
    if (HasFailure() || cases - first_seed() < usual_cases) return;
    for (const auto& [what, count] : coverage.cases())
        EXPECT_GT(count, (cases - first_seed()) / 1000) << what;
}

std::unique_ptr<reference::ReferenceMachine> reference_for(const MachineConfig& config) {
    if (config.draws_in_bands()) return std::make_unique<reference::BandMachine>(config);
    if (config.rasterizer.has_engines()) return std::make_unique<reference::EngineMachine>(config);
    if (config.frames_repeat() && !config.processor.paces_words())
        return std::make_unique<reference::PlanMachine>(config);
    return std::make_unique<reference::BurstMachine>(config);
}

TEST(Reference, AgreesExactlyOnEachSourceAndTheMixer) {
    constexpr int usual_cases = 950;
    const int cases = case_count(usual_cases);
    std::map<std::string, int> coverage;
    for (int seed = first_seed(); seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_display_machine(dice);
        const std::string text = random_program(dice, config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, settings, text));
        const auto program = std::make_shared<Program>(*code_of(text, config));
        color_some_bitmaps(dice, config, *program);
        const auto machine = reference_for(config);
        try {
            const Outcome expected = run_reference(*machine, config, program);
            expect_same_in_every_manner(dice, config, program, expected);
            reference::count_display_features(config, *machine, expected.totals, coverage);
        } catch (const reference::Starved&) {
            expect_no_slot(config);
        }
    }
    if (HasFailure() || cases - first_seed() < usual_cases) return;
    for (const auto& [what, count] : coverage)
        EXPECT_GT(count, (cases - first_seed()) / 1000) << what;
}

TEST(Reference, AgreesExactlyOnFragmentsAndEngines) {
    constexpr int usual_cases = 400;
    const int cases = case_count(usual_cases);
    std::map<std::string, int> coverage;
    for (int seed = first_seed(); seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_fragment_machine(dice);
        const std::string text = random_fragment_program(dice, config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, settings, text));
        const Code program = code_of(text, config);
        const auto machine = reference_for(config);
        try {
            const Outcome expected = run_reference(*machine, config, program);
            expect_same_in_every_manner(dice, config, program, expected);
            reference::count_fragment_features(config, *machine, expected.totals, coverage);
        } catch (const reference::Starved&) {
            expect_no_slot(config);
        }
    }
    if (HasFailure() || cases - first_seed() < usual_cases) return;
    for (const auto& [what, count] : coverage)
        EXPECT_GT(count, (cases - first_seed()) / 1000) << what;
}

void expect_agreement_on(const std::vector<std::string>& settings,
                         const std::string& text = "color 5\nline 0, 0, 9, 2\n") {
    const MachineConfig config = machine_with(settings);
    Dice dice(0);
    const Code program = code_of(text, config);
    const Outcome expected = run_reference(*reference_for(config), config, program);
    expect_same_in_every_manner(dice, config, program, expected);
}

TEST(Reference, AgreesOnPresetsWithTheFeaturesOfOthers) {
    for (auto [preset, settings] : combined_presets()) {
        SCOPED_TRACE(preset);
        // The reference model is slow, so only a few rows show. Slots need their own line.
        settings.emplace_back(preset == "v9938" ? "video.mode=5.369318 256 278 303 342 6 7 8 9"
                                                : "video.mode=6 40 44 48 60 10 11 12 13");
        settings.emplace_back("framebuffer.offscreen_rows=0");
        const MachineConfig config = machine_with(settings, preset);
        for (int seed = 0; seed < 3 && !HasFailure(); ++seed) {
            Dice dice(seed);
            const Code program = code_of(
                seed == 0 ? random_fragment_program(dice, config) : random_program(dice, config),
                config);
            expect_same_in_every_manner(dice, config, program,
                                        run_reference(*reference_for(config), config, program));
        }
    }
}

// Too few random machines meet these.

TEST(Reference, AgreesWhereSpansRunOverTheDisplayAndRefresh) {
    for (const char* kind : {"memory.kind=dram", "memory.kind=vram"}) {
        for (const char* buffers : {"framebuffer.buffers=1", "framebuffer.buffers=2"}) {
            SCOPED_TRACE(fmt::format("{}, {}", kind, buffers));
            // The polygon has two spans in a row.
            expect_agreement_on(
                {"video.mode=5 96 98 100 104 12 13 14 15", kind, buffers,
                 "memory.arbitration=processor", "memory.refresh_us=3", "memory.fifo_words=4",
                 "processor.clock_mhz=7"},
                "mov r0, 30\nagain: color r0\nfill_rect r0, 0, 60, 12\n"
                "fill_polygon 0, 0, 40, 11, 90, 0, 90, 12, 0, 12\nloop r0, again\n");
        }
    }
}

TEST(Reference, AgreesWhereATransferBeginsWithinATightColumn) {
    for (int serial_ns = 80; serial_ns < 140; serial_ns += 10) {
        SCOPED_TRACE(serial_ns);
        expect_agreement_on({"video.mode=5 19 25 32 40 3 6 9 12", "framebuffer.planes=20",
                             "color.lut=none", "framebuffer.layout=tight", "memory.bus_bits=8",
                             "memory.row_words=32", fmt::format("memory.serial_ns={}", serial_ns)});
    }
}

TEST(Reference, AgreesWhereATightPixelIsReadFirst) {
    expect_agreement_on({"video.mode=5 23 25 32 40 3 6 9 12", "framebuffer.planes=15",
                         "framebuffer.layout=tight", "memory.kind=sdram", "memory.bus_bits=8",
                         "processor.read_pixels_first=true"});
}

TEST(Reference, AgreesWhereTheSlotsOfTwoLinesOverlap) {
    expect_agreement_on({"video.mode=5 23 25 32 40 3 6 9 12", "memory.kind=sram",
                         "memory.cycle_ns=200", "memory.arbitration=slots", "memory.slot_ticks=48",
                         "memory.slots=0 24 42", "memory.blank_slots=4 30 47"});
}

TEST(Reference, AgreesWhereARefreshIsLeftOverFromAFrame) {
    for (int cycle_ns = 300; cycle_ns < 500; cycle_ns += 5) {
        SCOPED_TRACE(cycle_ns);
        expect_agreement_on({"video.mode=5 40 40 40 40 6 6 6 6", "memory.kind=dram",
                             "memory.bus_bits=8", fmt::format("memory.cycle_ns={}", cycle_ns),
                             "memory.page_cycle_ns=0", "memory.refresh_us=2",
                             "memory.arbitration=steal", "host.mb_per_s=1"});
    }
}

}  // namespace
}  // namespace rasterlab
