// The store stage hands a span to the hardware, which takes the time for its reads and writes.
#pragma once

#include "datapath/ramps.hpp"
#include "datapath/span_context.hpp"

namespace rasterlab {

inline void store(SpanContext& context, const SpanWrite& span) {
    context.hardware.write_span(context.take_work(), span);
}

/// Leaves out the pixels that failed at either end, and the flags if no other did.
inline void keep_to_passed(FragmentSpan& fragments) {
    SpanWrite& color = fragments.color;
    const auto [first, end, count] = find_flags(color.coverage, color.width);
    color.start.x += first;
    color.width = end - first;
    color.values += first;
    color.coverage = count == color.width ? nullptr : color.coverage + first;
    if (fragments.depths != nullptr) fragments.depths += first;
}

inline void store(SpanContext& context, FragmentSpan& fragments) {
    fragments.color.values = context.colors.data();
    fragments.early_color = fragments.reads_color && context.config.rasterizer.early_color_read;
    if (fragments.color.coverage != nullptr) keep_to_passed(fragments);
    context.hardware.write_fragments(context.take_work(), fragments);
}

}  // namespace rasterlab
