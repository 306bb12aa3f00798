// The window stage reads the window ID of each pixel, and drops the pixels of other windows.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

/// Only the picture has window IDs.
inline bool tests_window(const SpanContext& context) {
    return context.state.window && context.layer.number == 0;
}

inline void keep_to_window(SpanContext& context, SpanWrite& span) {
    if (!tests_window(context)) return;
    const auto ids = std::span(context.old).first(to_size(span.width));
    context.hardware.read_span(context.take_work(), Surface::windows, span.start, ~Pixel{0}, ids);
    for (std::size_t i = 0; i < ids.size(); ++i)
        context.allowed[i] = ids[i] == context.state.window && covers(span, i) ? 1 : 0;
    span.coverage = context.allowed.data();
}

}  // namespace rasterlab
