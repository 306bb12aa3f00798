// The inner loops for a span of fragments, a block of pixels at a time. Each buffer must have room
// for whole blocks.
#pragma once

#include <bit>
#include <cstring>
#include <span>

#include "datapath/channels.hpp"
#include "support/vector_unit.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

/// A value that lies half way goes up, however it was rounded on the way.
inline constexpr double to_nearest = 0.5 + 1e-7;
inline constexpr std::array all_nearest{to_nearest, to_nearest, to_nearest, to_nearest};

/// Some bits of a pixel's value that change evenly along a span.
struct Ramp {
    double first;
    double slope;
    Pixel top;
    int shift;
};

/// Pixel n of `count` gets `quantised(first + slope * (skipped + n), thresholds[n % 4], top)` of
/// each ramp, in its place.
void interpolate(std::span<const Ramp> ramps, double skipped,
                 const std::array<double, 4>& thresholds, int count, Pixel* values,
                 VectorUnit unit = best_vector_unit());

/// Interpolates `z` into `fresh`, to the nearest. Sets each flag to bit 0, 1 or 2 of `outcomes`, if
/// the fresh z is less than the old, equal or greater. Gives how many of `count` flags are set.
int compare_depths(const Ramp& z, double skipped, const Pixel* old, unsigned outcomes, int count,
                   Pixel* fresh, std::uint8_t* passed, VectorUnit unit = best_vector_unit());

/// `count` flags are set, from `first` up to `end`. With none, `first` and `end` are the width.
struct SetFlags {
    int first, end, count;
};

/// Each flag is 0 or 1. A block of flags is taken as one number, which avoids branches.
inline SetFlags find_flags(const std::uint8_t* flags, int width) {
    static_assert(pixel_block == 8 && std::endian::native == std::endian::little);
    SetFlags set{width, 0, 0};
    for (int at = 0; at < width; at += pixel_block) {
        std::uint64_t block = 0;
        std::memcpy(&block, flags + at, sizeof block);
        block &= ~std::uint64_t{0} >> 8 * std::max(0, at + pixel_block - width);
        set.first = std::min(set.first, block == 0 ? width : at + std::countr_zero(block) / 8);
        set.end = block == 0 ? set.end : at + pixel_block - std::countl_zero(block) / 8;
        set.count += static_cast<int>(block * 0x0101010101010101 >> 56U);
    }
    return {set.first, std::max(set.first, set.end), set.count};
}

}  // namespace rasterlab
