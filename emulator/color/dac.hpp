// The digital-to-analogue converter: codes, their scaling, and the volts that they become.
#pragma once

#include <array>
#include <cstdint>

#include "support/numbers.hpp"

namespace rasterlab {

/// Red, green and blue. A one-gun machine has the same code in all three.
using DacCodes = std::array<std::uint16_t, 3>;

/// 0xRRGGBB: in memory, the bytes B, G, R and an unused one.
using Rgb = std::uint32_t;

/// A value of `from` bits as one of `to` bits, to the nearest: all ones stays all ones.
constexpr std::uint16_t rescale(std::uint32_t value, int from, int to) {
    const std::uint64_t top = low_bits(from);
    return static_cast<std::uint16_t>((std::uint64_t{value} * low_bits(to) + top / 2) / top);
}

constexpr Rgb pack_rgb(std::uint32_t red, std::uint32_t green, std::uint32_t blue) {
    return red << 16U | green << 8U | blue;
}

/// `gun` is 0 for red, 1 for green, 2 for blue.
constexpr std::uint8_t channel(Rgb color, std::size_t gun) {
    return static_cast<std::uint8_t>(color >> (16 - 8 * gun));
}

constexpr Rgb to_rgb(DacCodes codes, int dac_bits) {
    return pack_rgb(rescale(codes[0], dac_bits, 8), rescale(codes[1], dac_bits, 8),
                    rescale(codes[2], dac_bits, 8));
}

constexpr DacCodes to_codes(Rgb color, int dac_bits) {
    return {rescale(channel(color, 0), 8, dac_bits), rescale(channel(color, 1), 8, dac_bits),
            rescale(channel(color, 2), 8, dac_bits)};
}

/// The grey that stands for a colour, by the weights of ITU-R BT.601.
constexpr std::uint16_t luma(DacCodes codes) {
    return static_cast<std::uint16_t>((299 * codes[0] + 587 * codes[1] + 114 * codes[2] + 500) /
                                      1000);
}

// RS-343A levels, in volts above blanking.
inline constexpr double white_volts = 0.714;
inline constexpr double black_volts = 0.054;
inline constexpr double sync_volts = -0.286;

constexpr double to_volts(std::uint16_t code, int dac_bits) {
    return black_volts + (white_volts - black_volts) * code / low_bits(dac_bits);
}

}  // namespace rasterlab
