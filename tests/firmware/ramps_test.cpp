// The vector loops of fragments against their definitions, on each unit that this host has.
#include "datapath/ramps.hpp"

#include <gtest/gtest.h>

#include "support/random_cases.hpp"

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

TEST(Ramps, EachVectorUnitComparesDepthsAsDefined) {
    for (int seed = 0; seed < 1000; ++seed) {
        Dice dice(seed);
        std::vector<Pixel> fresh(longest_ramp);
        std::vector<Pixel> old(longest_ramp);
        for (std::vector<Pixel>* depths : {&fresh, &old})
            std::ranges::generate(*depths, [&] { return dice.pick({0U, 7U, 0x80000000U, ~0U}); });
        const auto outcomes = static_cast<unsigned>(dice.between(0, 7));
        const int count = dice.between(1, dice.one_in(2) ? 4 : longest_ramp);
        std::vector<std::uint8_t> expected(to_size(count));
        for (std::size_t i = 0; i < expected.size(); ++i) {
            const unsigned outcome = (fresh[i] < old[i] ? 1U : 0U) |
                                     (fresh[i] == old[i] ? 2U : 0U) | (fresh[i] > old[i] ? 4U : 0U);
            expected[i] = (outcomes & outcome) != 0 ? 1 : 0;
        }
        for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
            std::vector<std::uint8_t> passed(longest_ramp);
            EXPECT_EQ(
                compare_depths(fresh.data(), old.data(), outcomes, count, passed.data(), unit),
                std::ranges::count(expected, 1) == count);
            passed.resize(expected.size());
            EXPECT_EQ(passed, expected) << seed;
        }
    }
}

}  // namespace
}  // namespace rasterlab
