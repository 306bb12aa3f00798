// The twelve ways to compose two pictures (Porter and Duff, 1984). The source's colour is
// multiplied by its alpha here; what is in the buffer is taken to have been.
#pragma once

#include <string_view>

#include "datapath/channels.hpp"

namespace rasterlab {

enum class Compose : std::uint8_t {
    off,
    clear,
    src,
    dst,
    src_over,
    dst_over,
    src_in,
    dst_in,
    src_out,
    dst_out,
    src_atop,
    dst_atop,
    exclusive_or
};

/// In the order of `Compose`.
inline constexpr std::array<std::string_view, 13> compose_names{
    "off",    "clear",   "src",     "dst",      "src_over", "dst_over", "src_in",
    "dst_in", "src_out", "dst_out", "src_atop", "dst_atop", "xor"};

inline bool reads_destination(Compose op) {
    return op > Compose::src;
}

/// `alpha` is the source's, from 0 to 255. Each channel is to the nearest.
inline Pixel composed(Compose op, const Channels& channels, Pixel source, Pixel alpha,
                      Pixel destination) {
    // How much of one picture stays, by the other's alpha.
    enum Share : std::uint8_t { none, all, inside, outside };
    static constexpr std::array<std::array<Share, 2>, compose_names.size()> shares{
        {{all, none},
         {none, none},
         {all, none},
         {none, all},
         {all, outside},
         {outside, all},
         {inside, none},
         {none, inside},
         {outside, none},
         {none, outside},
         {inside, outside},
         {outside, inside},
         {outside, outside}}};
    constexpr std::uint64_t full = full_alpha;
    const auto factor = [&](std::size_t picture, std::uint64_t other_alpha) {
        return std::array{std::uint64_t{0}, full, other_alpha,
                          full - other_alpha}[shares[static_cast<std::size_t>(op)][picture]];
    };
    const std::uint64_t of_source = factor(0, channels.alpha_of(destination)) * alpha;
    const std::uint64_t of_destination = factor(1, alpha) * full;
    Pixel result = 0;
    for (std::size_t i = 0; i < channels.count(); ++i) {
        const std::uint64_t level = i == Channels::alpha ? full : channels.of(source, i);
        const std::uint64_t sum = of_source * level + of_destination * channels.of(destination, i);
        const std::uint64_t nearest = (sum + full * full / 2) / (full * full);
        result |= channels.placed(
            static_cast<Pixel>(std::min<std::uint64_t>(nearest, channels.top(i))), i);
    }
    return result;
}

}  // namespace rasterlab
