#include "datapath/ramps.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rasterlab {
namespace {

#ifdef __x86_64__
/// Vectors convert only to signed numbers. A ramp of 32 bits is the only ramp of its pixel.
bool suits_avx2(const Ramp& ramp, VectorUnit unit) {
    return unit >= VectorUnit::avx2 && ramp.top <= low_bits(31);
}

/// The levels of a block of pixels, of which the first is `steps` along the ramp.
RASTERLAB_FOR_AVX2 inline __m256i block_of(const Ramp& ramp, double steps, __m256d thresholds) {
    const __m256d top = _mm256_set1_pd(static_cast<std::int32_t>(ramp.top));
    const __m256d left = ramp.first + ramp.slope * (steps + __m256d{0, 1, 2, 3}) + thresholds;
    const __m256d right = ramp.first + ramp.slope * (steps + __m256d{4, 5, 6, 7}) + thresholds;
    // What is no number, or far below 0, converts to the most negative number.
    const __m256i levels = _mm256_set_m128i(_mm256_cvttpd_epi32(top < right ? top : right),
                                            _mm256_cvttpd_epi32(top < left ? top : left));
    return _mm256_andnot_si256(_mm256_srai_epi32(levels, 31), levels);
}

RASTERLAB_FOR_AVX2 void interpolate_by_avx2(std::span<const Ramp> ramps, double skipped,
                                            const double* thresholds, int count, Pixel* values) {
    for (int at = 0; at < count; at += pixel_block) {
        __m256i sum{};
        for (const Ramp& ramp : ramps)
            sum |= _mm256_sllv_epi32(block_of(ramp, skipped + at, _mm256_loadu_pd(thresholds)),
                                     _mm256_set1_epi32(ramp.shift));
        std::memcpy(values + at, &sum, sizeof sum);
    }
}

RASTERLAB_FOR_AVX2 int compare_by_avx2(const Ramp& z, double skipped, const Pixel* old,
                                       unsigned outcomes, int count, Pixel* fresh,
                                       std::uint8_t* passed) {
    using Depths [[gnu::vector_size(32)]] = Pixel;
    int passes = 0;
    for (int at = 0; at < count; at += pixel_block) {
        const auto a = Depths(block_of(z, skipped + at, _mm256_set1_pd(to_nearest)));
        Depths b;
        std::memcpy(&b, old + at, sizeof b);
        std::memcpy(fresh + at, &a, sizeof a);
        const auto set = __m256i(outcomes >> -Depths((a >= b) + (a > b)) & 1U);
        const __m128i halves =
            _mm_packs_epi32(_mm256_castsi256_si128(set), _mm256_extracti128_si256(set, 1));
        const auto flags = static_cast<std::uint64_t>(_mm_packs_epi16(halves, halves)[0]);
        std::memcpy(passed + at, &flags, sizeof flags);
        passes += std::popcount(flags << 8 * std::max(0, at + pixel_block - count));
    }
    return passes;
}
#endif

}  // namespace

void interpolate(std::span<const Ramp> ramps, double skipped,
                 const std::array<double, 4>& thresholds, int count, Pixel* values,
                 [[maybe_unused]] VectorUnit unit) {
#ifdef __x86_64__
    if (suits_avx2(ramps.front(), unit)) {
        interpolate_by_avx2(ramps, skipped, thresholds.data(), count, values);
        return;
    }
#endif
    std::fill_n(values, count, 0);
    for (const Ramp ramp : ramps) {
        for (int n = 0; n < count; ++n)
            values[n] |= quantised(ramp.first + ramp.slope * (skipped + n),
                                   thresholds[to_size(n) % 4], ramp.top)
                         << ramp.shift;
    }
}

int compare_depths(const Ramp& z, double skipped, const Pixel* old, unsigned outcomes, int count,
                   Pixel* fresh, std::uint8_t* passed, VectorUnit unit) {
#ifdef __x86_64__
    if (suits_avx2(z, unit))
        return compare_by_avx2(z, skipped, old, outcomes, count, fresh, passed);
#endif
    interpolate({&z, 1}, skipped, all_nearest, count, fresh, unit);
    for (int i = 0; i < count; ++i) {
        const unsigned order = (fresh[i] >= old[i] ? 1U : 0U) + (fresh[i] > old[i] ? 1U : 0U);
        passed[i] = static_cast<std::uint8_t>(outcomes >> order & 1U);
    }
    return find_flags(passed, count).count;
}

}  // namespace rasterlab
