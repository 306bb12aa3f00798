#pragma once

#include <cstdint>

namespace rasterlab {

/// Output `n` of SplitMix64 from the seed 0, counted from 0. Programs depend on the sequence, so it
/// must never change.
constexpr std::uint64_t split_mix(std::uint64_t n) {
    std::uint64_t bits = (n + 1) * 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return bits ^ bits >> 31U;
}

}  // namespace rasterlab
