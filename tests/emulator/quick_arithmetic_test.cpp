// What stands in for a division or a look-up, against the plain one.
#include <gmock/gmock.h>

#include <random>

#include "color/lookup_table.hpp"
#include "support/near_search.hpp"
#include "support/random_cases.hpp"
#include "support/ratio.hpp"

namespace rasterlab {
namespace {

TEST(Ratios, RoundAsADivisionDoes) {
    std::mt19937_64 bits(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp): the same in every run
    const auto of_any_size = [&] { return static_cast<std::int64_t>(bits() >> (1 + bits() % 63)); };
    for (int i = 0; i < 100'000; ++i) {
        const std::int64_t numerator = of_any_size();
        const std::int64_t denominator = std::max<std::int64_t>(1, of_any_size());
        // Errors would show at whole multiples, and beside them.
        const std::int64_t any = of_any_size();
        const std::int64_t value =
            i % 2 == 0 ? any : std::max<std::int64_t>(0, any - any % denominator - i % 3);
        ASSERT_EQ(value / Divisor(denominator), value / denominator);
        ASSERT_EQ(value % Divisor(denominator), value % denominator);
        const Int128 product = Int128{value} * numerator;
        if (product / denominator >= std::numeric_limits<std::int64_t>::max()) continue;
        const Ratio ratio(numerator, denominator);
        ASSERT_EQ(ratio.floor_of(value), static_cast<std::int64_t>(product / denominator));
        ASSERT_EQ(ratio.ceil_of(value),
                  static_cast<std::int64_t>((product + denominator - 1) / denominator));
    }
}

TEST(NearSearch, FindsTheSameFromAnyHint) {
    std::vector<std::size_t> places(30);
    std::iota(places.begin(), places.end(), 0);
    for (std::size_t wanted = 0; wanted <= places.size(); ++wanted) {
        for (std::size_t hint = 0; hint <= places.size(); ++hint) {
            ASSERT_EQ(search_near<std::size_t>(places, hint,
                                               [&](std::size_t place) { return place >= wanted; }),
                      wanted);
        }
    }
}

TEST(LookupTables, ConvertBytesAlikeOnEachVectorUnit) {
    Dice dice(1);
    for (const VectorUnit unit : {VectorUnit::base, best_vector_unit()}) {
        LookupTable table(ColorWiring(machine_with({})), unit);
        const auto code = [&] { return static_cast<std::uint16_t>(dice.between(0, 255)); };
        std::vector<Rgb> entries;
        for (Pixel index = 0; index < 256; ++index) {
            const DacCodes codes{code(), code(), code()};
            table.write(index, codes);
            entries.push_back(Rgb{codes[0]} << 16U | Rgb{codes[1]} << 8U | codes[2]);
        }
        for (const int count : {1, 63, 64, 65, 2000}) {
            std::vector<std::uint8_t> pixels(to_size(count));
            std::ranges::generate(pixels, [&] { return static_cast<std::uint8_t>(code()); });
            std::vector<Rgb> colors(pixels.size());
            table.convert<std::uint8_t>(pixels, colors.data());
            for (std::size_t i = 0; i < pixels.size(); ++i)
                ASSERT_EQ(colors[i], entries[pixels[i]]);
        }
    }
}

}  // namespace
}  // namespace rasterlab
