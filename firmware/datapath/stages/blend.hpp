// The blend stage composes each fragment with the pixel in the buffer, in one of twelve ways
// (Porter and Duff, 1984). It multiplies the source's colour by its alpha. The buffer's colour is
// taken to be multiplied already.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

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

inline void blend(SpanContext& context, FragmentSpan& fragments) {
    constexpr Pixel whole = full_alpha * full_alpha;
    const DrawState& state = context.state;
    if (state.blend == Compose::off) return;
    const Channels& channels = context.layer.channels;
    const auto old = std::span(context.old).first(to_size(fragments.width));
    context.hardware.peek_span(Surface::picture, fragments.start, old);
    for (std::size_t i = 0; i < old.size(); ++i) {
        Pixel& color = context.colors[i];
        const Pixel of_texel = fragments.texels.empty() ? full_alpha : context.texel_alphas[i];
        const Pixel alpha = (channels.alpha_of(color) * state.alpha * of_texel + whole / 2) / whole;
        color = composed(state.blend, channels, color, alpha, old[i]);
    }
    fragments.reads_color = state.blend != Compose::clear && state.blend != Compose::src;
    fragments.shading += context.time_for(Step::blend_pixel);
}

}  // namespace rasterlab
