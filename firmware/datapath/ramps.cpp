#include "datapath/ramps.hpp"

#include <bit>
#include <cstring>
#include <limits>

namespace rasterlab {
namespace {

template <typename T, int Lanes>
struct Lane {
    // NOLINTNEXTLINE(modernize-use-using): GCC drops the attribute of a dependent alias
    typedef T Vector __attribute__((vector_size(sizeof(T) * Lanes)));
};

constexpr std::array<double, pixel_block> block_steps{0, 1, 2, 3, 4, 5, 6, 7};

template <int Lanes>
[[gnu::always_inline]] inline void interpolate_by(std::span<const Ramp> ramps, double skipped,
                                                  const std::array<double, 4>& thresholds,
                                                  int count, Pixel* values) {
    using Reals = typename Lane<double, Lanes>::Vector;
    using Wholes = typename Lane<std::int32_t, Lanes>::Vector;
    constexpr std::size_t parts = pixel_block / Lanes;
    for (int first = 0; first < count; first += pixel_block) {
        std::array<Wholes, parts> sums{};
        for (const Ramp& ramp : ramps) {
            const Reals top = Reals{} + static_cast<double>(ramp.top);
            for (std::size_t part = 0; part < parts; ++part) {
                Reals steps;
                Reals threshold;
                std::memcpy(&steps, &block_steps[part * Lanes], sizeof steps);
                std::memcpy(&threshold, &thresholds[part * Lanes % 4], sizeof threshold);
                Reals level = ramp.first + ramp.slope * (skipped + first + steps) + threshold;
                level = level > 0 ? level : Reals{};
                level = level < top ? level : top;
                sums[part] |= __builtin_convertvector(level, Wholes) << ramp.shift;
            }
        }
        // As one store, from which the host can forward to the load that follows.
        if constexpr (parts == 2) {
            const auto whole = __builtin_shufflevector(sums[0], sums[1], 0, 1, 2, 3, 4, 5, 6, 7);
            std::memcpy(values + first, &whole, sizeof whole);
        } else {
            std::memcpy(values + first, sums.data(), sizeof sums);
        }
    }
}

RASTERLAB_FOR_AVX2 void interpolate_by_avx2(std::span<const Ramp> ramps, double skipped,
                                            const std::array<double, 4>& thresholds, int count,
                                            Pixel* values) {
    interpolate_by<4>(ramps, skipped, thresholds, count, values);
}

bool compare_singly(const Pixel* fresh, const Pixel* old, unsigned outcomes, int count,
                    std::uint8_t* passed) {
    unsigned all = 1;
    for (int i = 0; i < count; ++i) {
        const unsigned order = (fresh[i] >= old[i] ? 1U : 0U) + (fresh[i] > old[i] ? 1U : 0U);
        passed[i] = static_cast<std::uint8_t>(outcomes >> order & 1U);
        all &= outcomes >> order;
    }
    return all != 0;
}

RASTERLAB_FOR_AVX2 bool compare_by_avx2(const Pixel* fresh, const Pixel* old, unsigned outcomes,
                                        int count, std::uint8_t* passed) {
    using Depths = Lane<Pixel, pixel_block>::Vector;
    using Bytes = Lane<std::uint8_t, sizeof(Depths)>::Vector;
    constexpr std::uint64_t all_set = 0x0101010101010101;
    std::uint64_t failed = 0;
    for (int first = 0; first < count; first += pixel_block) {
        Depths a;
        Depths b;
        std::memcpy(&a, fresh + first, sizeof a);
        std::memcpy(&b, old + first, sizeof b);
        const Depths order = -Depths((a >= b) + (a > b));
        const auto bytes = Bytes(outcomes >> order & 1U);
        const auto flags = std::bit_cast<std::uint64_t>(
            __builtin_shufflevector(bytes, bytes, 0, 4, 8, 12, 16, 20, 24, 28));
        std::memcpy(passed + first, &flags, sizeof flags);
        failed |= (flags ^ all_set) << 8 * std::max(0, first + pixel_block - count);
    }
    return failed == 0;
}

}  // namespace

void interpolate(std::span<const Ramp> ramps, double skipped,
                 const std::array<double, 4>& thresholds, int count, Pixel* values,
                 VectorUnit unit) {
    // Vectors convert only to signed numbers. A ramp of 32 bits is the only one.
    if (const Ramp& ramp = ramps.front(); ramp.top > std::numeric_limits<std::int32_t>::max()) {
        for (int n = 0; n < count; ++n)
            values[n] = quantised(ramp.first + ramp.slope * (skipped + n),
                                  thresholds[to_size(n % 4)], ramp.top);
    } else if (unit >= VectorUnit::avx2) {
        interpolate_by_avx2(ramps, skipped, thresholds, count, values);
    } else {
        interpolate_by<2>(ramps, skipped, thresholds, count, values);
    }
}

bool compare_depths(const Pixel* fresh, const Pixel* old, unsigned outcomes, int count,
                    std::uint8_t* passed, VectorUnit unit) {
    return unit >= VectorUnit::avx2 ? compare_by_avx2(fresh, old, outcomes, count, passed)
                                    : compare_singly(fresh, old, outcomes, count, passed);
}

}  // namespace rasterlab
