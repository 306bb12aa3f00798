// After `change_each_pixel_once`, this stage drops the pixels that the instruction has written
// before. Its marks are in the processor's own memory, so they take no time.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

inline void begin_marks(SpanContext& context) {
    const WordLayout any_layer = WordLayout::of_scratch(context.config);
    if (context.changed.empty()) context.changed = {any_layer.width(), any_layer.rows()};
    context.once = true;
}

/// Gives whether the pixel had no mark yet. The caller adds it to `changed_spans`.
inline bool set_mark(std::uint8_t& marks, int layer) {
    static_assert(layer_count <= 8);
    return (std::exchange(marks, static_cast<std::uint8_t>(marks | 1 << layer)) >> layer & 1) == 0;
}

inline void drop_repeats(SpanContext& context, SpanWrite& span) {
    if (!context.once) return;
    std::uint8_t* const marks = &context.changed[span.start];
    const auto fresh = std::span(context.allowed).first(to_size(span.width));
    for (std::size_t i = 0; i < fresh.size(); ++i)
        fresh[i] = covers(span, i) && set_mark(marks[i], context.layer.number) ? 1 : 0;
    context.changed_spans.push_back({span.start.x, span.start.y, span.width, 1});
    if (std::ranges::count(fresh, 0) > 0) span.coverage = fresh.data();
}

inline void forget_marks(SpanContext& context) {
    for (const Rect span : context.changed_spans)
        std::fill_n(&context.changed[{span.x, span.y}], span.width, 0);
    context.changed_spans.clear();
    context.once = false;
}

}  // namespace rasterlab
