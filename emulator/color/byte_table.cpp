#include "color/byte_table.hpp"

#ifdef __x86_64__
#include <immintrin.h>
#endif

namespace rasterlab {

#ifdef __x86_64__
namespace {

#define RASTERLAB_FOR_AVX512 [[gnu::target("avx512bw,avx512vbmi")]]

constexpr std::size_t vector_bytes = 64;

/// Unpacking works within each quarter of a vector. Pixels in this order come out in their own.
constexpr auto unpacking_order = [] {
    std::array<std::uint8_t, vector_bytes> order{};
    for (std::size_t i = 0; i < order.size(); ++i)
        order[i] = static_cast<std::uint8_t>(i % 16 / 4 * 16 + i / 16 * 4 + i % 4);
    return order;
}();

RASTERLAB_FOR_AVX512 __m512i looked_up(const std::array<std::uint8_t, 256>& table, __m512i pixels) {
    const __m512i low = _mm512_permutex2var_epi8(_mm512_loadu_si512(table.data()), pixels,
                                                 _mm512_loadu_si512(&table[vector_bytes]));
    const __m512i high =
        _mm512_permutex2var_epi8(_mm512_loadu_si512(&table[2 * vector_bytes]), pixels,
                                 _mm512_loadu_si512(&table[3 * vector_bytes]));
    return _mm512_mask_blend_epi8(_mm512_movepi8_mask(pixels), low, high);
}

RASTERLAB_FOR_AVX512 std::size_t convert_with_avx512(
    const std::array<std::array<std::uint8_t, 256>, 3>& parts, std::span<const std::uint8_t> pixels,
    Rgb* colors) {
    const __m512i order = _mm512_loadu_si512(unpacking_order.data());
    const __m512i zero = _mm512_setzero_si512();
    std::size_t done = 0;
    for (; done + vector_bytes <= pixels.size(); done += vector_bytes) {
        const __m512i block =
            _mm512_permutex2var_epi8(_mm512_loadu_si512(&pixels[done]), order, zero);
        const __m512i blue = looked_up(parts[0], block);
        const __m512i green = looked_up(parts[1], block);
        const __m512i red = looked_up(parts[2], block);
        const __m512i first_low = _mm512_unpacklo_epi8(blue, green);
        const __m512i first_high = _mm512_unpacklo_epi8(red, zero);
        const __m512i second_low = _mm512_unpackhi_epi8(blue, green);
        const __m512i second_high = _mm512_unpackhi_epi8(red, zero);
        _mm512_storeu_si512(colors + done, _mm512_unpacklo_epi16(first_low, first_high));
        _mm512_storeu_si512(colors + done + 16, _mm512_unpackhi_epi16(first_low, first_high));
        _mm512_storeu_si512(colors + done + 32, _mm512_unpacklo_epi16(second_low, second_high));
        _mm512_storeu_si512(colors + done + 48, _mm512_unpackhi_epi16(second_low, second_high));
    }
    return done;
}

}  // namespace
#endif

std::size_t ByteTable::convert_blocks([[maybe_unused]] std::span<const std::uint8_t> pixels,
                                      [[maybe_unused]] Rgb* colors,
                                      [[maybe_unused]] VectorUnit unit) const {
#ifdef __x86_64__
    if (unit == VectorUnit::avx512) return convert_with_avx512(parts_, pixels, colors);
#endif
    return 0;
}

}  // namespace rasterlab
