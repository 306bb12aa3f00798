#include "datapath/span_sources.hpp"

#include "datapath/pixel_path.hpp"
#include "datapath/stages/clip.hpp"
#include "datapath/stages/raster_op.hpp"

namespace rasterlab {

void write_patterned(SpanContext& context, Point start, int width) {
    const DrawState& state = context.state;
    SpanWrite span{Surface::picture, start, width, paint_of(state, state.color)};
    if (!clip_span(span, context.clip)) return;
    const auto tile = state.pattern->row(start.y % state.pattern->height);
    const auto bits = std::span(context.source_flags).first(to_size(span.width));
    std::size_t filled = std::min(tile.size(), bits.size());
    for (std::size_t i = 0; i < filled; ++i)
        bits[i] = tile[(to_size(span.start.x) + i) % tile.size()];
    for (; filled < bits.size(); filled *= 2)
        std::copy_n(bits.begin(), std::min(filled, bits.size() - filled), &bits[filled]);
    if (state.pattern_transparent) {
        span.coverage = bits.data();
    } else {
        const auto value_of = [ink = state.color, paper = state.background](std::uint8_t bit) {
            return bit != 0 ? ink : paper;
        };
        std::ranges::transform(bits, context.source.begin(), value_of);
        span.paint.color = 0;
        span.values = context.source.data();
    }
    pass_span(context, span);
}

/// A chunk is `blit_words` words of the destination. Source words are read whole, and what a
/// chunk leaves of one is kept for the next, as a barrel shifter does.
void copy_pixels(SpanContext& context, Point from, Point to, int width,
                 std::optional<Pixel> transparent) {
    const DrawnLayer& layer = context.layer;
    layer.require_pixels();
    layer.require_frame_buffer("copying pixels");
    const Rect source = visible_part(from, width, layer.bounds());
    const Rect wanted = visible_part(to, width, context.clip);
    if (source.empty() || wanted.empty()) return;
    const std::int64_t distance = std::int64_t{to.x} - from.x;
    if (std::abs(distance) >= layer.width) return;
    const auto shift = static_cast<int>(distance);
    const Rect target = intersect(wanted, {source.x + shift, to.y, source.width, 1});
    const Pixel planes = is_arithmetic(context.state.rop) || transparent ? layer.all_planes()
                                                                         : context.state.plane_mask;
    const int word = layer.layout.pixels_per_column();
    const int chunk =
        word * std::max(1, context.config.processor.blit_words / layer.layout.words_per_column());
    const auto round_down = [word](int x) { return x / word * word; };
    const auto read = [&](int left, int right) {
        if (left >= right) return;
        context.hardware.read_span(context.take_work(), Surface::picture, {left, from.y}, planes,
                                   {&context.source[to_size(left)], to_size(right - left)});
    };
    const auto write = [&](int left, int right) {
        const Pixel* const values = &context.source[to_size(left - shift)];
        for (std::size_t i = 0; transparent && i < to_size(right - left); ++i)
            context.source_flags[i] = values[i] != (*transparent & layer.all_planes()) ? 1 : 0;
        pass_span(context, {Surface::picture,
                            {left, to.y},
                            right - left,
                            paint_of(context.state, 0),
                            values,
                            transparent ? context.source_flags.data() : nullptr});
    };
    if (from.y == to.y && shift > 0) {
        int have = target.right() - shift;
        for (int right = target.right(); right > target.left();) {
            const int left = std::max(target.left(), round_down(right + word - 1) - chunk);
            const int need = std::max(target.left() - shift, round_down(left - shift));
            read(need, have);
            have = std::min(have, need);
            write(left, std::exchange(right, left));
        }
        return;
    }
    int have = target.left() - shift;
    for (int left = target.left(); left < target.right();) {
        const int right = std::min(target.right(), round_down(left) + chunk);
        const int need = std::min(target.right() - shift, round_down(right - shift + word - 1));
        read(have, need);
        have = std::max(have, need);
        write(std::exchange(left, right), right);
    }
}

}  // namespace rasterlab
