#pragma once

#include <bit>

#include "support/numbers.hpp"

namespace rasterlab {

/// A fraction that many numbers are multiplied by: exactly, and without a division for each.
class Ratio {
public:
    constexpr Ratio() = default;
    /// Neither is negative. With a `denominator` of 0 it must not be used.
    constexpr Ratio(std::int64_t numerator, std::int64_t denominator)
        : numerator_(static_cast<std::uint64_t>(numerator)),
          denominator_(static_cast<std::uint64_t>(denominator)) {
        if (denominator == 0) return;
        whole_ = numerator_ / denominator_;
        fraction_ =
            static_cast<std::uint64_t>((Int128{numerator % denominator} << 64U) / denominator);
    }

    // `value` is not negative.
    [[nodiscard]] constexpr std::int64_t floor_of(std::int64_t value) const {
        const auto [quotient, remainder] = estimate(value);
        return quotient + (remainder >= denominator_ ? 1 : 0);
    }
    [[nodiscard]] constexpr std::int64_t ceil_of(std::int64_t value) const {
        const auto [quotient, remainder] = estimate(value);
        return quotient + (remainder > denominator_ ? 1 : 0) + (remainder != 0 ? 1 : 0);
    }

private:
    __extension__ using Wide = unsigned __int128;

    /// The quotient is at most 1 too small, so its remainder fits in the low words of the products.
    [[nodiscard]] constexpr std::pair<std::int64_t, std::uint64_t> estimate(
        std::int64_t value) const {
        const auto factor = static_cast<std::uint64_t>(value);
        const std::uint64_t quotient =
            factor * whole_ + static_cast<std::uint64_t>(Wide{factor} * fraction_ >> 64U);
        return {static_cast<std::int64_t>(quotient), factor * numerator_ - quotient * denominator_};
    }

    std::uint64_t numerator_ = 0;
    std::uint64_t denominator_ = 1;
    std::uint64_t whole_ = 0;
    std::uint64_t fraction_ = 0;  ///< in 2^-64
};

/// A positive number that many are divided by. Those are not negative.
class Divisor {
public:
    constexpr explicit Divisor(std::int64_t value = 1)
        : value_(value),
          shift_(std::has_single_bit(static_cast<std::uint64_t>(value))
                     ? std::countr_zero(static_cast<std::uint64_t>(value))
                     : -1),
          inverse_(1, value) {}

    [[nodiscard]] constexpr std::int64_t value() const { return value_; }
    friend constexpr std::int64_t operator/(std::int64_t number, const Divisor& by) {
        return by.shift_ >= 0 ? number >> by.shift_ : by.inverse_.floor_of(number);
    }
    friend constexpr std::int64_t operator%(std::int64_t number, const Divisor& by) {
        return number - number / by * by.value_;
    }

private:
    std::int64_t value_;
    int shift_;  ///< -1 unless it is a power of two
    Ratio inverse_;
};

}  // namespace rasterlab
