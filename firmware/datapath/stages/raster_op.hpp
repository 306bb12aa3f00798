// The raster op stage. The memory does a Boolean operation itself, so that goes along in the span's
// `Paint`. Arithmetic carries from plane to plane, so this stage reads whole pixels and does it.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

inline bool is_arithmetic(RasterOp op) {
    return op >= RasterOp::add;
}

inline Paint paint_of(const DrawState& state, Pixel value) {
    const BooleanOp op{static_cast<std::uint8_t>(state.rop)};
    return {value, is_arithmetic(state.rop) ? op_copy : op, state.plane_mask};
}

/// The result of one of the operations on whole values, where `top` is all ones.
inline Pixel combined(RasterOp op, Pixel source, Pixel destination, Pixel top) {
    switch (op) {
        case RasterOp::add: return source > top - destination ? top : destination + source;
        case RasterOp::sub: return destination - std::min(source, destination);
        case RasterOp::min: return std::min(source, destination);
        default: return std::max(source, destination);
    }
}

/// The processor waits for the old pixels of a plain span.
inline void apply_raster_op(SpanContext& context, SpanWrite& span) {
    if (!is_arithmetic(context.state.rop)) return;
    const Pixel top = context.layer.all_planes();
    const auto old = std::span(context.old).first(to_size(span.width));
    context.hardware.read_span(context.take_work(), Surface::picture, span.start, top, old);
    for (std::size_t i = 0; i < old.size(); ++i) {
        const Pixel source = span.values != nullptr ? span.values[i] : span.paint.color;
        context.colors[i] = combined(context.state.rop, source & top, old[i], top);
    }
    span.values = context.colors.data();
}

/// Fragments pay for their read when they are stored.
inline void apply_raster_op(SpanContext& context, FragmentSpan& fragments) {
    if (!is_arithmetic(context.state.rop)) return;
    const Pixel top = context.layer.all_planes();
    const auto old = std::span(context.old).first(to_size(fragments.width));
    context.hardware.peek_span(Surface::picture, fragments.start, old);
    for (std::size_t i = 0; i < old.size(); ++i)
        context.colors[i] = combined(context.state.rop, context.colors[i] & top, old[i], top);
    fragments.reads_color = true;
}

}  // namespace rasterlab
