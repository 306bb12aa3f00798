// Integer helpers that the standard library lacks.
#pragma once

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

namespace rasterlab {

__extension__ using Int128 = __int128;

/// Division that rounds down; `divisor` is positive.
constexpr std::int64_t floor_div(std::int64_t value, std::int64_t divisor) {
    return value / divisor - (value % divisor < 0 ? 1 : 0);
}

/// Division that rounds up; `divisor` is positive.
constexpr std::int64_t ceil_div(std::int64_t value, std::int64_t divisor) {
    return -floor_div(-value, divisor);
}

/// `value` wrapped into 0 .. `period` - 1.
constexpr int wrap(std::int64_t value, int period) {
    return static_cast<int>(value - floor_div(value, period) * period);
}

/// floor(a * b / c) without overflow in the product; none of the three is negative.
constexpr std::int64_t mul_div(std::int64_t a, std::int64_t b, std::int64_t c) {
    return static_cast<std::int64_t>(Int128{a} * b / c);
}

/// The lowest `count` bits set; `count` is 0 to 32.
constexpr std::uint32_t low_bits(int count) {
    return static_cast<std::uint32_t>((std::uint64_t{1} << count) - 1);
}

/// A count or index that is known not to be negative, as containers want it.
constexpr std::size_t to_size(std::int64_t value) {
    return static_cast<std::size_t>(value);
}

/// The size of a container that is known to be small.
template <typename Container>
constexpr int int_size(const Container& container) {
    return static_cast<int>(std::size(container));
}

}  // namespace rasterlab
