// Stages and engines change the time, and never the picture.
#include <gmock/gmock.h>

#include "budget/budget.hpp"
#include "support/random_triangles.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using EngineKeys = std::vector<std::string>;

MachineConfig with_engines(EngineKeys keys, const EngineKeys& base) {
    for (std::string& key : keys) key.insert(0, "rasterizer.");
    keys.insert(keys.begin(), base.begin(), base.end());
    return machine_with(keys);
}

std::unique_ptr<Simulation> run_to_halt(const MachineConfig& machine, const std::string& program) {
    auto run = start(machine, program);
    for (int frame = 0; frame < 600 && !run->processor().stopped(); ++frame) run->run_frame();
    EXPECT_TRUE(run->processor().stopped() && !run->processor().fault());
    return run;
}

std::vector<Pixel> pixels_of(const PixelStore& store) {
    return store.visit([](const auto& grid) {
        return std::vector<Pixel>(grid.cells().begin(), grid.cells().end());
    });
}

TEST(Engines, DrawTheSamePictureAndDepths) {
    for (int seed = 0; seed < case_count(600) / 4 && !HasFailure(); ++seed) {
        Dice dice(seed);
        const EngineKeys base{"video.mode=raw:40x30@500",
                              "framebuffer.depth_bits=16",
                              "color.lut=none",
                              fmt::format("framebuffer.planes={}", dice.pick({3, 8, 16, 32})),
                              fmt::format("framebuffer.layout={}", dice.pick({"packed", "planar"})),
                              fmt::format("memory.write_mask={}", dice.pick({"bit", "none"}))};
        const MachineConfig plain = machine_with(base);
        std::string program = "subpixel 8\nclear_depth\n";
        for (int i = 0; i < 6; ++i) {
            TestTriangle triangle = random_triangle(dice, {0, 0, 40, 30}, 5);
            // Ties go by the list's order.
            for (TestCorner& corner : triangle) corner.z = i % 2 == 0 ? 30000 : corner.z;
            program +=
                fmt::format("depth_test {}\n{}", dice.pick({"less", "less_equal", "greater"}),
                            instruction_for(triangle));
            if (i == 3)
                program +=
                    random_program(dice, plain) + dice.pick({"", "blend src_over\nalpha 99\n"});
        }
        const EngineKeys keys{
            fmt::format("engines_x={}", dice.pick({1, 2, 3, 5, 40})),
            fmt::format("engines_y={}", dice.between(1, 4)),
            fmt::format("partition={}", dice.pick({"interleaved", "regions", "primitives"})),
            fmt::format("lock_step={}", dice.one_in(2)),
            fmt::format("stages={}", dice.one_in(2)),
            fmt::format("region_width={}", dice.between(3, 50)),
            fmt::format("region_height={}", dice.between(3, 20)),
            fmt::format("fifo={}", dice.between(1, 4)),
            fmt::format("span_pixels={}", dice.pick({0, 3, 8}))};
        // What depends on the beam depends on the time.
        for (std::size_t at = 0; (at = program.find("beam_row r2")) != std::string::npos;)
            program.replace(at, 11, "mov r2, 7");
        SCOPED_TRACE(fmt::format("seed {}\n{}", seed, program));
        const auto expected = run_to_halt(plain, program);
        const auto found = run_to_halt(with_engines(keys, base), program);
        EXPECT_EQ(pixels_of(found->machine().memory().shown()),
                  pixels_of(expected->machine().memory().shown()));
        EXPECT_EQ(pixels_of(found->machine().memory().depth()),
                  pixels_of(expected->machine().memory().depth()));
        EXPECT_EQ(found->machine().processor_counters().pixels,
                  expected->machine().processor_counters().pixels);
    }
}

/// A word a pixel, 100 ns a word, and no step but decoding, in a blanking that never ends.
const EngineKeys bare_memory{"video.mode=0.01 64 64 64 64 64 100 100 1000",
                             "framebuffer.planes=32",
                             "color.lut=none",
                             "memory.kind=sram",
                             "memory.cycle_ns=100",
                             "processor.clock_mhz=200",
                             "processor.cycles.span_setup=0",
                             "processor.cycles.sort_step=0",
                             "processor.cycles.bucket_entry=0"};

TEST(Engines, ShareOutAnyDrawingAsTheirPartitionSays) {
    const auto words_of = [](const EngineKeys& keys, const char* program) {
        return cost_on(with_engines(keys, bare_memory), program).busy() /
               std::chrono::nanoseconds{100};
    };
    const char* const square = "fill_rect 0, 0, 32, 32";
    EXPECT_EQ(words_of({}, square), 1024);
    EXPECT_EQ(words_of({"engines_x=4", "engines_y=2"}, square), 128);
    // In lock step, a box that is off the grid of tiles has one more each way.
    EXPECT_EQ(words_of({"engines_x=4", "engines_y=4", "lock_step=true"}, "fill_rect 1, 1, 32, 32"),
              81);
    EXPECT_EQ(words_of({"engines_x=4", "engines_y=4"}, "fill_rect 1, 1, 32, 32"), 64);
    // Four regions on three engines take two rounds.
    EXPECT_EQ(words_of({"engines_x=3", "partition=regions", "region_width=16", "region_height=16"},
                       square),
              512);
    EXPECT_EQ(words_of({"engines_x=2", "partition=primitives"},
                       "fill_rect 0, 0, 32, 32\nfill_rect 0, 0, 32, 32"),
              1024);
    EXPECT_EQ(words_of({"engines_x=2", "partition=primitives"}, "clear\nfill_rect 0, 0, 1, 1"),
              4097);
}

TEST(Engines, InLockStepWriteBlocksOnlyOfASolidColour) {
    const auto writes_of = [](const char* program) {
        return cost_on(with_engines(
                           {"engines_x=2", "lock_step=true"},
                           {"framebuffer.planes=32", "color.lut=none", "memory.block_write=4"}),
                       program)
            .writes;
    };
    // 16 tiles, of a word each.
    EXPECT_EQ(writes_of("fill_rect 0, 0, 32, 1"), 4);
    EXPECT_EQ(writes_of("clip 0, 0, 32, 1\ntriangle 0, 0, 0, 0, 99, 0, 0, 255, 0, 99, 0, 0"), 16);
}

TEST(Engines, AnArrayOnARegionSharesNoWordWithAnother) {
    const ProcessorCounters cost =
        cost_on(with_engines({"partition=regions", "lock_step=true"}, {"memory.write_mask=none"}),
                "fill_rect 0, 0, 8, 8");
    EXPECT_EQ(cost.reads, 0);
    EXPECT_EQ(cost.writes, 1);
}

TEST(Engines, TheBudgetsFillRateIsThatOfARun) {
    for (const EngineKeys& keys :
         std::vector<EngineKeys>{{"engines_x=2", "engines_y=2"},
                                 {"engines_x=3", "partition=regions"},
                                 {"engines_x=4", "partition=primitives"}}) {
        const MachineConfig machine = with_engines(keys, {"processor.clock_mhz=10000"});
        const ProcessorCounters cost = cost_on(machine, "mov r0, 20\nagain: clear\nloop r0, again");
        const double measured = static_cast<double>(cost.pixels) / in_seconds(cost.busy());
        EXPECT_NEAR(compute_budget(machine).fill_bytes_per_s.value_or(0), measured, 0.03 * measured)
            << keys.back();
    }
}

TEST(Engines, AreRefusedWhereTheyCannotWork) {
    const auto refusal = [](const EngineKeys& keys, const EngineKeys& base) -> std::string {
        try {
            with_engines(keys, base);
        } catch (const InputError& error) {
            return error.what();
        }
        return "accepted";
    };
    using testing::HasSubstr;
    EXPECT_THAT(refusal({"engines_x=2"}, {"framebuffer.kind=runs"}),
                HasSubstr("read and written whole"));
    EXPECT_THAT(refusal({"engines_x=2"}, {"framebuffer.kind=bands"}),
                HasSubstr("lock_step = true"));
    EXPECT_THAT(refusal({"engines_x=33", "engines_y=32"}, {}), HasSubstr("1056 engines"));
    EXPECT_EQ(refusal({"engines_x=33", "engines_y=32", "lock_step=true"}, {}), "accepted");
    EXPECT_THAT(refusal({}, {"framebuffer.kind=cells", "framebuffer.depth_bits=8"}),
                HasSubstr("no pixels to test"));
}

}  // namespace
}  // namespace rasterlab
