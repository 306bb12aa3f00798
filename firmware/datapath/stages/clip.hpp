// The clip stage cuts off the ends of a span that lie outside the clip box.
#pragma once

#include "surfaces/paint.hpp"

namespace rasterlab {

/// The part of a span within `box`. Users' instructions may pass anything, so nothing overflows.
inline Rect visible_part(Point start, std::int64_t width, Rect box) {
    const std::int64_t right = std::min<std::int64_t>(start.x + width, box.right());
    const int left = std::max(start.x, box.left());
    if (right <= left || start.y < box.top() || start.y >= box.bottom()) return {};
    return {left, start.y, static_cast<int>(right) - left, 1};
}

/// Gives whether any of the span is left.
inline bool clip_span(SpanWrite& span, Rect box) {
    const Rect visible = visible_part(span.start, span.width, box);
    if (visible.empty()) return false;
    if (span.values != nullptr) span.values += visible.x - span.start.x;
    if (span.coverage != nullptr) span.coverage += visible.x - span.start.x;
    span.start.x = visible.x;
    span.width = visible.width;
    return true;
}

}  // namespace rasterlab
