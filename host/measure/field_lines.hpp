// The lines of one field, before it is known how many pixels they have. All lengths are in steps
// of the trace, and are those of the usual line.
#pragma once

#include <set>

#include "measure/video_trace.hpp"

namespace rasterlab {

struct FieldLines {
    /// Looks at `trace` from the field's start up to `seen`. `jitter` is how far the dump's unit of
    /// time may have moved an edge.
    FieldLines(const VideoTrace& trace, const FieldBounds& bounds, TraceStep seen,
               TraceStep jitter);

    /// Whether there are enough pulses of hsync to tell anything.
    [[nodiscard]] bool has_lines() const { return line > 0; }

    std::vector<TraceStep> sync_starts;   ///< from the last one that is not after the field's start
    std::vector<TraceStep> shown_starts;  ///< where `de` begins a line that ends by `seen`
    bool sync_positive = false;
    double line = 0;
    double sync = 0;
    double to_shown = 0;  ///< from the start of the sync; only with `de`
    double shown = 0;     ///< only with `de`
    int odd_lines = 0;    ///< those with another length
    int odd_shown_lines = 0;

    /// Between two changes of one signal in a line. Each must be a whole number of pixels.
    std::set<TraceStep> distances;
    TraceStep finest_color = 0;  ///< the least of the colours' distances, if they have any
};

}  // namespace rasterlab
