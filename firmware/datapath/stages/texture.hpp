// The texture stage multiplies each fragment's colour by a texel. It drops a fragment whose texel
// is clear, or without blending one whose texel is mostly clear.
#pragma once

#include <cmath>

#include "datapath/stages/shade.hpp"

namespace rasterlab {

/// How many texels wide a pixel is, along the longer of its sides.
inline double footprint_of(const Fragment& at, const Fragment& across, const Fragment& down) {
    const auto squared = [&](const Fragment& step) {
        const double u = (step.u * at.q - at.u * step.q) / (at.q * at.q);
        const double v = (step.v * at.q - at.v * step.q) / (at.q * at.q);
        return u * u + v * v;
    };
    return std::sqrt(std::max(squared(across), squared(down)));
}

[[gnu::noinline]] inline void map_texture(SpanContext& context, FragmentSpan& fragments,
                                          const Slopes& slopes) {
    const DrawState& state = context.state;
    const Channels& channels = context.layer.channels;
    if (context.layer.number != 0 && channels != Channels(context.config, 0))
        throw Fault(
            "a texture has the picture's planes, and this layer has others; use 'texture off'");
    context.texel_reads.clear();
    for (std::size_t i = 0; i < to_size(fragments.width); ++i) {
        context.passed[i] = covers(fragments.color, i) ? 1 : 0;
        if (context.passed[i] == 0) continue;
        const Point pixel = fragments.start + Point{static_cast<int>(i), 0};
        const Fragment at = slopes.first + slopes.across * (slopes.skipped + static_cast<int>(i));
        const double footprint = state.filter == TextureFilter::mipmap
                                     ? footprint_of(at, slopes.across, slopes.down)
                                     : 1;
        const TextureMap::Sample texel = state.texture->sample(
            state.filter, at.u / at.q, at.v / at.q, footprint, pixel.x, context.texel_reads);
        context.colors[i] = 0;
        for (std::size_t n = 0; n < channels.count(); ++n) {
            const double top = channels.top(n);
            const double level = at.channels[n] * (n == Channels::alpha ? 1 : texel[n] / top);
            context.colors[i] |=
                channels.placed(quantised(level, rounding_at(state, pixel), top), n);
        }
        const Pixel alpha = quantised(texel[Channels::alpha] * full_alpha, to_nearest, full_alpha);
        context.texel_alphas[i] = static_cast<std::uint8_t>(alpha);
        if (alpha <= (state.blend == Compose::off ? full_alpha / 2 : 0)) context.passed[i] = 0;
    }
    fragments.color.coverage = context.passed.data();
    fragments.texels = context.texel_reads;
    fragments.texel_words = state.texture->texel_words();
    if (slopes.across.q != 0) fragments.shading += context.time_for(Step::divide);
}

}  // namespace rasterlab
