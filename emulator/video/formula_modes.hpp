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
/// The Generalized Timing Formula, with its default curve.
VideoTiming gtf_timing(const ModeRequest& request);
/// No blanking at all.
VideoTiming raw_timing(const ModeRequest& request);

}  // namespace rasterlab
