// The budget of scaled, layered and other displays, against runs of them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "budget/stream_loads.hpp"
#include "emulator/combined_presets.hpp"
#include "emulator/highest_rate.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// Stripes of one pixel, and full lines of sprites, at no cost in time.
void make_picture_busy(Dice& dice, Machine& machine) {
    const MachineConfig& config = machine.config();
    const int sparse = dice.pick({0, 0, 3, 20});
    machine.picture_at_reset().visit([&](auto& grid) {
        for (int y = 0; y < grid.height(); ++y) {
            for (int x = 1; x < grid.width(); x += 2)
                grid[{x, y}] = dice.between(0, sparse) == 0 ? 1 : 0;
        }
    });
    const SpritesConfig& sprites = config.sprites;
    const int top = dice.between(-1, 1);
    for (int i = 0; i < sprites.count; ++i)
        machine.set_sprite(i, {{0, top + i / sprites.per_line * sprites.height},
                               std::make_shared<const Pattern>()});
}

/// Moves and scrolls each layer in every frame and, if `draws`, keeps the memory busy in between.
void run_hard_load(Dice& dice, Machine& machine, bool draws) {
    const MachineConfig& config = machine.config();
    for (;;) {
        const Instant until = machine.processor_time() + machine.beam().frame_period() / 3;
        for (const int layer : config.layer_numbers()) {
            machine.finish({});
            machine.select_layer(layer);
            machine.scroll({dice.between(0, 99), dice.between(0, 99)});
            if (layer % window_layer != 0 && dice.one_in(2))
                machine.place_layer(layer, dice.one_in(2)
                                               ? Point{}
                                               : Point{dice.between(-9, 30), dice.between(-3, 5)});
        }
        const WordLayout scratch = WordLayout::of_scratch(config);
        while (draws && machine.processor_time() < until) {
            const int x = dice.between(0, scratch.width() - 1) * dice.between(0, 1);
            machine.write_span({}, {Surface::scratch,
                                    {x, dice.between(0, scratch.rows() - 1)},
                                    scratch.width() - x,
                                    {1, dice.one_in(2) ? op_xor : op_copy, 1}});
            machine.end_primitive({}, PrimitiveKind::other);
            if (dice.one_in(20)) machine.drain();
        }
        machine.finish(std::max(Duration{1}, until - machine.processor_time()));
    }
}

std::int64_t underflow_under_load(Dice& dice, const MachineConfig& config, bool draws, int frames) {
    Machine machine(config);
    make_picture_busy(dice, machine);
    machine.boot([&] { run_hard_load(dice, machine, draws); });
    machine.run_until(machine.beam().frame_start(frames));
    return machine.frame_counters().underflow_pixels;
}

/// Runs a machine at the very edge of each verdict. Gives how many of the two it could try.
int expect_display_is_fed(Dice& dice, const RandomMachine& machine, double least_hz, int frames) {
    if (machine.config.draws_in_bands()) return 0;
    const Budget budget = compute_budget(machine.config);
    int tried = 0;
    for (const Drawing drawing : {Drawing::idle, Drawing::flat_out}) {
        const auto fastest = at_highest_rate(machine.config, budget, drawing, least_hz);
        if (!fastest) continue;
        MachineConfig config = *fastest;
        ++tried;
        config.host.pattern = dice.pick({HostPattern::sequential, HostPattern::random});
        EXPECT_EQ(underflow_under_load(dice, config, drawing == Drawing::flat_out, frames), 0)
            << fmt::format("{} --set video.refresh_hz={}, drawing {}", machine.settings,
                           config.timing.field_hz(), drawing == Drawing::flat_out);
    }
    return tried;
}

TEST(DisplayBudget, NoTinyMachineThatItPassesUnderflows) {
    const int cases = case_count(600);
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        tried += expect_display_is_fed(dice, tiny_display_machine(dice), 200, 12);
    }
    EXPECT_GT(tried, cases / 2);
}

TEST(DisplayBudget, NorDoesOneWithSlots) {
    const int cases = case_count(600) * 4;
    int tried = 0;
    for (int seed = first_seed(); seed < first_seed() + cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        const RandomMachine machine = tiny_display_machine(dice);
        if (machine.config.memory.arbitration == Arbitration::slots)
            tried += expect_display_is_fed(dice, machine, 200, 12);
    }
    EXPECT_GT(tried, cases / 40);
}

TEST(DisplayBudget, FindsADisplayThatFallsBehindSlowlyBetweenSlots) {
    // Without blanking, what one frame has lost is carried into the next.
    const MachineConfig config = machine_with(
        {"video.mode=5 91 91 91 91 4 4 4 4 interlace", "video.scale_y=2", "memory.kind=dram",
         "memory.cycle_ns=200", "memory.page_cycle_ns=74", "memory.bus_bits=1",
         "memory.row_words=32", "memory.fifo_words=300", "memory.arbitration=slots",
         "memory.slot_ticks=7", "memory.slots=2 6", "framebuffer.line_buffer=true",
         "framebuffer.kind=cells", "framebuffer.cell_width=9", "framebuffer.cell_height=3",
         "framebuffer.tile_memory=own"});
    const auto fastest = at_highest_rate(config, compute_budget(config), Drawing::idle, 200);
    ASSERT_TRUE(fastest);
    Dice dice(0);
    EXPECT_EQ(underflow_under_load(dice, fastest.value_or(config), false, 500), 0);
}

TEST(DisplayBudget, NoRealisticMachineThatItPassesUnderflows) {
    const int cases = case_count(400) / 20;
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        tried += expect_display_is_fed(dice, realistic_display_machine(dice), 20, 2);
    }
    EXPECT_GT(tried, cases / 2);
}

TEST(DisplayBudget, NorDoesOneWithEngines) {
    const int cases = case_count(600) / 2;
    int tried = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        const RandomMachine machine = tiny_fragment_machine(dice);
        if (machine.config.rasterizer.has_engines())
            tried += expect_display_is_fed(dice, machine, 200, 6);
    }
    EXPECT_GT(tried, cases / 8);
}

TEST(DisplayBudget, NorDoThePresetsWithTheFeaturesOfOthers) {
    Dice dice(0);
    for (const auto& [preset, settings] : combined_presets()) {
        SCOPED_TRACE(preset);
        const MachineConfig config = machine_with(settings, preset);
        EXPECT_TRUE(compute_budget(config).feasible);
        EXPECT_EQ(underflow_under_load(dice, config, compute_budget(config).always_works(), 1), 0);
        EXPECT_GT(expect_display_is_fed(dice, {config, preset}, 20, 1), 0);
    }
}

TEST(DisplayBudget, NorDoesOneWhoseLayersHaveBanksOfTheirOwn) {
    const int cases = case_count(600) / 2;
    int tried = 0;
    for (int seed = 0; (seed < cases || tried == 0) && !HasFailure(); ++seed) {
        Dice dice(seed);
        SCOPED_TRACE(seed);
        RandomMachine machine = tiny_display_machine(dice);
        machine.config.memory.address_map = AddressMap::bank_row_column;
        machine.config.memory.banks = 8;
        machine.config.sprites.count = 0;
        machine.settings += " --set memory.address_map=bank-row-column --set memory.banks=8";
        machine.settings += " --set sprites.count=0";
        if (streams_have_own_banks(machine.config))
            tried += expect_display_is_fed(dice, machine, 200, 12);
    }
}

TEST(DisplayBudget, LayersInBanksOfTheirOwnOpenEachRowOnce) {
    const auto row_misses = [](const char* banks) {
        const MachineConfig config =
            machine_with({"video.mode=1 256 260 270 300 8 10 12 20", "framebuffer.planes=16",
                          "color.lut=none", "layer1.kind=bitmap", "layer1.planes=16",
                          "memory.kind=sdram", "memory.bus_bits=16", "memory.row_words=256",
                          "memory.address_map=bank-row-column", "memory.refresh_us=0", banks});
        return run_frames(config, "halt", 1)->machine().frame_counters().bursts.row_misses;
    };
    // A line is a row: each layer has 8.
    EXPECT_EQ(row_misses("memory.banks=2"), 2 * 8);
    // With one bank they take turns at it.
    EXPECT_GT(row_misses("memory.banks=1"), 4 * 8);
}

/// The bound must be of use too: a little beyond it, a hard load does starve the display.
TEST(DisplayBudget, IsNearWhatAHardLoadDoes) {
    const std::vector<std::vector<std::string>> displays{
        {"layer1.kind=bitmap", "layer1.planes=1"},
        {"layer1.kind=bitmap", "layer2.kind=cells", "sprites.count=8"},
        {"framebuffer.kind=runs"},
        {"framebuffer.kind=cells", "framebuffer.tile_memory=shared"},
        {"video.scale_y=2", "framebuffer.line_buffer=true"},
        {"framebuffer.planes=12", "framebuffer.layout=tight"}};
    for (std::vector<std::string> settings : displays) {
        settings.insert(settings.end(),
                        {"memory.kind=dram", "memory.fifo_words=128", "memory.burst_words=16",
                         "memory.arbitration=priority", "dac.max_mhz=5000"});
        MachineConfig config = machine_with(settings);
        config.timing =
            config.timing.at_field_rate(compute_budget(config).while_drawing.max_field_hz * 1.2);
        Dice dice(1);
        std::int64_t late = 0;
        for (int attempt = 0; attempt < 4 && late == 0; ++attempt)
            late = underflow_under_load(dice, config, true, 3);
        EXPECT_GT(late, 0) << settings.front();
    }
}

TEST(DisplayBudget, CountsWhatEachKindStoresAndReads) {
    const auto budget = [](const std::vector<std::string>& settings) {
        return compute_budget(machine_with(settings));
    };
    const double hz = machine_with({}).timing.frame_hz();
    const auto expect_bytes = [&](const Budget& found, std::int64_t stored, double read_in_frame) {
        EXPECT_EQ(found.framebuffer.bytes, stored);
        EXPECT_NEAR(found.scanout.average_bytes_per_s / hz, read_in_frame, 1e-3);
    };
    expect_bytes(budget({"video.scale_x=2", "video.scale_y=2"}), 76'800, 320 * 480);
    expect_bytes(budget({"video.scale_x=2", "video.scale_y=2", "framebuffer.line_buffer=true"}),
                 76'800, 76'800);
    expect_bytes(budget({"framebuffer.buffers=3"}), 921'600, 307'200);
    expect_bytes(budget({"framebuffer.planes=24", "color.lut=none", "framebuffer.layout=tight"}),
                 921'600, 921'600);
    expect_bytes(
        budget({"layer1.kind=bitmap", "layer1.planes=4", "layer1.width=64", "layer1.height=10"}),
        307'200 + 320, 307'200 + 320);
    // 80 by 60 cells of two bytes, each read on its 8 lines.
    expect_bytes(budget({"framebuffer.kind=cells", "framebuffer.planes=4"}), 9600, 8 * 9600);
    // With those, 256 tiles whose rows of 8 pixels take 4 bytes.
    expect_bytes(budget({"framebuffer.kind=cells", "framebuffer.planes=4",
                         "framebuffer.tile_memory=shared"}),
                 9600 + 256 * 32, 8 * 9600 + 80 * 480 * 4);
    expect_bytes(budget({"framebuffer.kind=bands", "framebuffer.band_rows=4"}), 5120, 0);

    // A run is two bytes, and at most 256 long: a plain row has three, in two words.
    const Budget runs = budget({"framebuffer.kind=runs"});
    expect_bytes(runs, 614'400, 614'400);
    expect_bytes(*runs.best_case, 3840, 3840);
    // A sprite is 16 rows of 8 bytes.
    const Budget sprites = budget({"sprites.count=16"});
    expect_bytes(sprites, 307'200 + 16 * 128, 307'200 + 16 * 128);
    expect_bytes(*sprites.best_case, 307'200 + 16 * 128, 307'200);
}

TEST(DisplayBudget, OffersToFetchLess) {
    Description machine;
    for (const char* setting :
         {"memory.kind=dram", "memory.cycle_ns=300", "memory.page_cycle_ns=150"})
        machine.assign(setting);
    Dice dice(1);
    ASSERT_GT(underflow_under_load(dice, machine.resolve(), false, 2), 0);
    std::vector<std::string> kinds;
    for (const Remedy& remedy : find_remedies(machine)) {
        Description mended = machine;
        for (const std::string& setting : remedy.settings) mended.assign(setting);
        EXPECT_EQ(underflow_under_load(dice, mended.resolve(), true, 2), 0) << remedy.what;
        kinds.push_back(remedy.what);
    }
    EXPECT_THAT(kinds, testing::IsSupersetOf({"double the pixels", "a line buffer"}));
}

}  // namespace
}  // namespace rasterlab
