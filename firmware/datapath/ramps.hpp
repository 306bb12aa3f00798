// Interpolates four pixels at a time, with the compiler's vectors. Each gets what `quantised`
// gives.
#pragma once

#include <limits>

#include "datapath/channels.hpp"

namespace rasterlab {

using FourLevels [[gnu::vector_size(16)]] = std::uint32_t;

/// Of `first + slope * n`, for the four n from `steps` on.
inline FourLevels four_quantised(double first, double slope, double steps,
                                 const std::array<double, 4>& thresholds, Pixel top) {
    using TwoReals [[gnu::vector_size(16)]] = double;
    using TwoWholes [[gnu::vector_size(8)]] = std::int32_t;
    const auto limit = static_cast<double>(top);
    if (top > std::numeric_limits<std::int32_t>::max()) {
        const auto one = [&](std::size_t i) {
            return quantised(first + slope * (steps + static_cast<double>(i)), thresholds[i],
                             limit);
        };
        return FourLevels{one(0), one(1), one(2), one(3)};
    }
    const auto two = [&](TwoReals offsets, TwoReals threshold) {
        TwoReals value = first + slope * (steps + offsets) + threshold;
        value = value > 0 ? value : TwoReals{};
        value = value < limit ? value : TwoReals{limit, limit};
        return __builtin_convertvector(value, TwoWholes);
    };
    const TwoWholes low = two(TwoReals{0, 1}, TwoReals{thresholds[0], thresholds[1]});
    const TwoWholes high = two(TwoReals{2, 3}, TwoReals{thresholds[2], thresholds[3]});
    return FourLevels(__builtin_shufflevector(low, high, 0, 1, 2, 3));
}

}  // namespace rasterlab
