// The checks of what the screen has shown. Each throws Fault if it fails.
#pragma once

#include "processor/peripherals.hpp"

namespace rasterlab {

void require_color(const Grid<Rgb>& frame, Point at, Rgb expected);
/// `frame` has the counters of one frame.
void require_clean(const FrameCounters& frame);

}  // namespace rasterlab
