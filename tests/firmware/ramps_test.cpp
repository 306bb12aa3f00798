// The vector loops of fragments against their definitions, on each unit that this host has.
#include "datapath/ramps.hpp"

#include <gtest/gtest.h>

#include <cmath>

#include "support/random_cases.hpp"
#include "surfaces/pixel_store.hpp"

namespace rasterlab {
namespace {

constexpr int longest_ramp = 5 * pixel_block;

TEST(Ramps, EachVectorUnitInterpolatesAsDefined) {
    for (int seed = 0; seed < 300; ++seed) {
        Dice dice(seed);
        const auto real = [&](int range) { return dice.between(-range * 64, range * 64) / 64.0; };
        const std::array ramps{Ramp{real(400), real(30), 255, 16}, Ramp{real(90), real(9), 63, 5},
                               Ramp{real(40), real(3), 31, 0}};
        const std::array thresholds{0.5, 0.125, 0.75, 0.25};
        const int count = dice.between(1, longest_ramp);
        const int skipped = dice.between(0, 9);
        std::vector<Pixel> expected(to_size(count));
        for (std::size_t n = 0; n < expected.size(); ++n) {
            for (const Ramp& ramp : ramps) {
                const double level = ramp.first + ramp.slope * (skipped + static_cast<int>(n));
                expected[n] += static_cast<Pixel>(std::clamp<double>(
                                   std::floor(level + thresholds[n % 4]), 0, ramp.top))
                               << ramp.shift;
            }
        }
        for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
            std::vector<Pixel> values(longest_ramp);
            interpolate(ramps, skipped, thresholds, count, values.data(), unit);
            values.resize(expected.size());
            EXPECT_EQ(values, expected) << seed;
        }
    }
}

TEST(Ramps, WhatIsOutOfRangeOrNoNumberIsClamped) {
    constexpr double huge = 1e30;
    for (const auto& [level, expected] : {std::pair{huge, 255U}, {-huge, 0U}, {std::nan(""), 0U}}) {
        for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
            const Ramp ramp{level, 0, 255, 0};
            std::vector<Pixel> values(pixel_block, 9);
            interpolate({&ramp, 1}, 0, all_nearest, pixel_block, values.data(), unit);
            EXPECT_EQ(values, std::vector(pixel_block, expected)) << level;
        }
    }
}

TEST(Ramps, EachVectorUnitComparesDepthsAsDefined) {
    for (int seed = 0; seed < 1000; ++seed) {
        Dice dice(seed);
        const Pixel top = low_bits(dice.pick({8, 31, 32}));
        const Pixel first = dice.pick({100U, top - 100});
        const int slope = dice.between(-2, 2);
        const auto outcomes = static_cast<unsigned>(dice.between(0, 7));
        const int count = dice.between(1, dice.one_in(2) ? 4 : longest_ramp);
        std::vector<Pixel> depths(longest_ramp);
        std::vector<Pixel> old(longest_ramp);
        std::vector<std::uint8_t> expected(longest_ramp);
        for (std::size_t i = 0; i < depths.size(); ++i) {
            depths[i] = first + static_cast<Pixel>(slope * (3 + static_cast<int>(i)));
            old[i] = dice.pick({0U, depths[i] - 1, depths[i], depths[i] + 1, top});
            const unsigned outcome = (depths[i] < old[i] ? 1U : 0U) |
                                     (depths[i] == old[i] ? 2U : 0U) |
                                     (depths[i] > old[i] ? 4U : 0U);
            expected[i] = (outcomes & outcome) != 0 ? 1 : 0;
        }
        depths.resize(to_size(count));
        expected.resize(to_size(count));
        const Ramp z{static_cast<double>(first), static_cast<double>(slope), top, 0};
        for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
            std::vector<Pixel> fresh(longest_ramp);
            std::vector<std::uint8_t> passed(longest_ramp);
            EXPECT_EQ(compare_depths(z, 3, old.data(), outcomes, count, fresh.data(), passed.data(),
                                     unit),
                      std::ranges::count(expected, 1));
            fresh.resize(depths.size());
            passed.resize(expected.size());
            EXPECT_EQ(fresh, depths) << seed;
            EXPECT_EQ(passed, expected) << seed;
        }
    }
}

TEST(Ramps, SetFlagsAreFoundAndCounted) {
    for (int seed = 0; seed < 1000; ++seed) {
        Dice dice(seed);
        const int rarity = dice.pick({1, 2, 20});
        std::vector<std::uint8_t> flags(longest_ramp);
        std::ranges::generate(flags,
                              [&] { return static_cast<std::uint8_t>(dice.one_in(rarity)); });
        const int width = dice.between(1, longest_ramp);
        std::vector<int> places;
        for (int i = 0; i < width; ++i) {
            if (flags[to_size(i)] != 0) places.push_back(i);
        }
        const SetFlags set = find_flags(flags.data(), width);
        EXPECT_EQ(set.first, places.empty() ? width : places.front()) << seed;
        EXPECT_EQ(set.end, places.empty() ? width : places.back() + 1) << seed;
        EXPECT_EQ(set.count, int_size(places)) << seed;
    }
}

TEST(Ramps, EachVectorUnitStoresAndReadsBlocksAsDefined) {
    constexpr int row = longest_ramp + 2 * pixel_block;
    for (int seed = 0; seed < 600; ++seed) {
        Dice dice(seed);
        const auto any_value = [&] {
            return static_cast<Pixel>(dice.between(0, 0xFFFF)) * 0x10003U;
        };
        const int bits = dice.pick({5, 8, 16, 24, 32});
        const Pixel planes = low_bits(bits) & (dice.one_in(2) ? ~0U : any_value());
        std::vector<Pixel> before(row);
        std::vector<Pixel> values(row);
        std::vector<std::uint8_t> flags(row);
        std::ranges::generate(before, [&] { return any_value() & low_bits(bits); });
        std::ranges::generate(values, any_value);
        std::ranges::generate(flags, [&] { return dice.pick<std::uint8_t>({0, 1, 255}); });
        const SpanWrite span{Surface::picture,
                             {dice.between(0, 2 * pixel_block), 0},
                             dice.between(1, longest_ramp),
                             {},
                             values.data(),
                             dice.one_in(2) ? flags.data() : nullptr};
        std::vector<Pixel> expected = before;
        for (std::size_t i = 0; i < to_size(span.width); ++i) {
            Pixel& pixel = expected[to_size(span.start.x) + i];
            if (span.coverage == nullptr || flags[i] != 0)
                pixel = (pixel & ~planes) | (values[i] & planes);
        }
        for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
            PixelStore store(row, 1, bits, unit);
            store.write({.width = row, .values = before.data()}, 0, row, low_bits(bits), {});
            store.write_blocks(span, planes, {});
            std::vector<Pixel> after(row);
            store.read({0, 0}, ~Pixel{0}, after);
            EXPECT_EQ(after, expected) << seed;
        }
    }
}

}  // namespace
}  // namespace rasterlab
