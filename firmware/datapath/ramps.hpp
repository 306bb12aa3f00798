// The inner loops for a span of fragments, a block of pixels at a time. Each buffer must have room
// for whole blocks.
#pragma once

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

/// Sets a flag to bit 0, 1 or 2 of `outcomes`, if the fresh z is less, equal or greater. Gives
/// whether all `count` are set.
bool compare_depths(const Pixel* fresh, const Pixel* old, unsigned outcomes, int count,
                    std::uint8_t* passed, VectorUnit unit = best_vector_unit());

}  // namespace rasterlab
