// VESA's formulas for a timing of any size and rate.
#pragma once

#include "video/timing.hpp"

namespace rasterlab {

/// What a user asks for: `WxH@R`, with `i` for interlace.
struct ModeRequest {
    int width = 0;
    int height = 0;
    double field_hz = 0;
    bool interlaced = false;
};

// Each throws InputError where its formula gives no timing.

/// Coordinated Video Timings, with the blanking that a CRT needs.
VideoTiming cvt_timing(const ModeRequest& request);
/// CVT with reduced blanking, version 1 or 2.
VideoTiming cvt_reduced_timing(const ModeRequest& request, int version);
/// The share of a line that is blanked falls from `offset_percent` as the line gets longer.
struct GtfCurve {
    double offset_percent = 30;   ///< the standard's C'
    double percent_per_ms = 300;  ///< its M'
};
/// The Generalized Timing Formula.
VideoTiming gtf_timing(const ModeRequest& request, const GtfCurve& curve = {});
/// No blanking at all.
VideoTiming raw_timing(const ModeRequest& request);

}  // namespace rasterlab
