// Without a texture, the shade stage gives each fragment its interpolated colour.
#pragma once

#include "datapath/ramps.hpp"
#include "datapath/span_context.hpp"

namespace rasterlab {

/// What is added to a level before its fraction is cut off.
inline double rounding_at(const DrawState& state, Point pixel) {
    if (!state.dither) return to_nearest;
    return (dither_matrix[to_size(pixel.y % 4)][to_size(pixel.x % 4)] + 0.5) / 16;
}

inline void shade(SpanContext& context, FragmentSpan& fragments, const Slopes& slopes) {
    const Channels& channels = context.layer.channels;
    std::array<double, 4> dithered;
    for (int i = 0; i < 4 && context.state.dither; ++i)
        dithered[to_size(i)] = rounding_at(context.state, fragments.start + Point{i, 0});
    std::array<Ramp, 4> ramps;
    for (std::size_t i = 0; i < channels.count(); ++i)
        ramps[i] = {slopes.first.channels[i], slopes.across.channels[i], channels.top(i),
                    channels.shift(i)};
    interpolate(std::span(ramps).first(channels.count()), slopes.skipped,
                context.state.dither ? dithered : all_nearest, fragments.width,
                context.colors.data(), slopes.unit);
}

}  // namespace rasterlab
