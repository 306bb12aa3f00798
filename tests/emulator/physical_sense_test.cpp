// What must hold of any machine by physics alone, whatever a model of it says.
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <malloc.h>

#include "budget/budget.hpp"
#include "controller/run_size.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// The most words that one bank can move in that time.
double peak_words(const MemoryConfig& memory, Duration time) {
    const int in_step = memory.is_clocked() ? memory.data_rate : 1;
    // A burst counts from its grant.
    const int in_flight = memory.is_clocked() || memory.burst_words > 64 ? memory.row_words : 64;
    return share(time, shortest_access(memory)) * in_step + in_flight;
}

TEST(PhysicalSense, NoRateIsAboveTheMemorysPeak) {
    for (int seed = 0; seed < case_count(400); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_fragment_machine(dice);
        // Bands have no memory, and a run is any number of pixels in one word.
        if (config.draws_in_bands() || config.framebuffer.kind != LayerKind::bitmap) continue;
        const std::string text =
            seed % 2 == 0 ? "again: clear\njump again" : random_fragment_program(dice, config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, settings, text));
        const auto run = start(config, text);
        const RasterizerConfig& engines = config.rasterizer;
        const bool is_array = engines.lock_step && engines.partition != Partition::primitives;
        const int array_pixels = engines.partition == Partition::regions
                                     ? engines.region_width * engines.region_height
                                     : engines.engines();
        const double pixels_a_word =
            config.memory.bus_bits * config.memory.block_write * (is_array ? array_pixels : 1);
        for (int step = 1; step <= 8; ++step) {
            const Duration time = step * run->machine().beam().frame_period() / 4;
            run->machine().run_until(Instant{time});
            const ProcessorCounters counters = run->machine().processor_counters();
            const double most = peak_words(config.memory, time) * engines.banks();
            ASSERT_LE(static_cast<double>(counters.reads + counters.writes), most);
            ASSERT_LE(static_cast<double>(counters.pixels), most * pixels_a_word);
        }
        const BusTime bus = run->machine().frame_counters().bus;
        for (const Duration part : {bus.scanout, bus.refresh, bus.drawing, bus.host, bus.idle})
            ASSERT_GE(part, Duration{});
    }
}

TEST(PhysicalSense, NoMoreIsStoredThanTheMemoryHolds) {
    int refused = 0;
    const int cases = case_count(200);
    for (int seed = 0; seed < cases; ++seed) {
        Dice dice(seed);
        auto [config, settings] = tiny_fragment_machine(dice);
        if (config.draws_in_bands()) continue;
        config.memory.size_kib = dice.between(1, 8);
        const int side = dice.between(1, 100);
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, settings));
        std::string text = ".picture T\n";
        for (int y = 0; y < side; ++y) text += std::string(to_size(side), '1') + '\n';
        const auto run = run_frames(config, text + ".end\ntexture T", 1);
        const FramebufferConfig& buffer = config.framebuffer;
        const std::int64_t bits =
            std::int64_t{side} * side * buffer.planes * config.rasterizer.banks();
        refused += run->processor().fault() ? 1 : 0;
        if (bits > std::int64_t{config.memory.size_kib} * 8192) {
            EXPECT_TRUE(run->processor().fault());
        }
        const std::int64_t picture = std::int64_t{config.buffer_width()} * config.buffer_rows() *
                                     (buffer.planes * buffer.buffers + buffer.depth_bits);
        if (buffer.kind == LayerKind::bitmap &&
            picture > std::int64_t{config.memory.size_kib} * 8192) {
            EXPECT_EQ(std::ranges::count(limits_broken_by(config, Drawing::idle), "memory_size"),
                      1);
        }
    }
    EXPECT_GT(refused, cases / 10);
    EXPECT_LT(refused, cases * 7 / 10);
}

std::int64_t heap_bytes() {
    const struct mallinfo2 heap = mallinfo2();
    return static_cast<std::int64_t>(heap.uordblks + heap.hblkhd);
}

TEST(PhysicalSense, MemoryDoesNotGrowWithTheLengthOfARun) {
    if (heap_bytes() == 0) GTEST_SKIP() << "a sanitizer keeps its own heap";
    const std::string program = "again: add r0, 1\ncolor r0\nclear\njump again";
    for (int seed = 0; seed < case_count(60); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_fragment_machine(dice);
        // Buckets fill up to their limit, which the next test is about.
        if (config.rasterizer.partition == Partition::regions) continue;
        SCOPED_TRACE(fmt::format("seed {}: {}", seed, settings));
        const auto run = run_frames(config, program, 20, OutputLevel::signal);
        const std::int64_t early = heap_bytes();
        run->machine().run_until(run->machine().beam().frame_start(400));
        EXPECT_LT(heap_bytes() - early, 64 << 10);
    }
}

TEST(PhysicalSense, BucketsAreOfLimitedSize) {
    if (heap_bytes() == 0) GTEST_SKIP() << "a sanitizer keeps its own heap";
    const std::int64_t before = heap_bytes();
    const auto run =
        run_frames(machine_with({"rasterizer.partition=regions"}), "again: clear\njump again", 10);
    EXPECT_LT(heap_bytes() - before, 64 << 20);
}

}  // namespace
}  // namespace rasterlab
