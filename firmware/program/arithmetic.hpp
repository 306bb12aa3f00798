// The machine's 32-bit arithmetic, which wraps. Constant expressions use the same.
#pragma once

#include <cstdint>

namespace rasterlab::arithmetic {

constexpr std::int32_t wrapped(std::int64_t value) {
    return static_cast<std::int32_t>(value);
}

// Operands are 32-bit values. Division truncates; the caller rules out a divisor of zero.
// Shifts count modulo 32, and the right shift keeps the sign.
constexpr std::int32_t add(std::int64_t a, std::int64_t b) {
    return wrapped(a + b);
}
constexpr std::int32_t subtract(std::int64_t a, std::int64_t b) {
    return wrapped(a - b);
}
constexpr std::int32_t multiply(std::int64_t a, std::int64_t b) {
    return wrapped(a * b);
}
constexpr std::int32_t divide(std::int64_t a, std::int64_t b) {
    return wrapped(a / b);
}
constexpr std::int32_t remainder(std::int64_t a, std::int64_t b) {
    return wrapped(a % b);
}
constexpr std::int32_t bit_and(std::int64_t a, std::int64_t b) {
    return wrapped(a & b);
}
constexpr std::int32_t bit_or(std::int64_t a, std::int64_t b) {
    return wrapped(a | b);
}
constexpr std::int32_t bit_xor(std::int64_t a, std::int64_t b) {
    return wrapped(a ^ b);
}
constexpr std::int32_t shift_left(std::int64_t a, std::int64_t b) {
    return wrapped(a * (std::int64_t{1} << (b & 31)));
}
constexpr std::int32_t shift_right(std::int64_t a, std::int64_t b) {
    return wrapped(a >> (b & 31));
}

using Binary = std::int32_t (*)(std::int64_t, std::int64_t);

constexpr bool divides(Binary operation) {
    return operation == divide || operation == remainder;
}

}  // namespace rasterlab::arithmetic
