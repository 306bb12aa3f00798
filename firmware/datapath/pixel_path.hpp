// The stages that a span passes, in order. Each is a file in stages/, and may drop pixels or change
// their values. A plain span has no z and no texture; a span of fragments passes all stages.
//
//     clip -> once -> window -> depth -> shade or texture -> blend -> raster op -> store
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

void pass_span(SpanContext& context, SpanWrite span);
void pass_fragments(SpanContext& context, Point start, int width, const Fragment& first,
                    const Fragment& across, const Fragment& down);

/// While blending, for a pixel within the clip that the colour covers in part. Gives the value
/// that was there.
Pixel pass_partly(SpanContext& context, Point pixel, int weight, int whole);

}  // namespace rasterlab
