// Two ways to make the values of a span, which then goes down the pixel path.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

/// Fills the span with the current pattern, which must exist.
void write_patterned(SpanContext& context, Point start, int width);
/// Copies through the blit buffer. Pixels of the value `transparent` are left out.
void copy_pixels(SpanContext& context, Point from, Point to, int width,
                 std::optional<Pixel> transparent);

}  // namespace rasterlab
