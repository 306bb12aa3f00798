#pragma once

#include <functional>
#include <string>

#include "color/dac.hpp"
#include "support/grid.hpp"

namespace rasterlab {

/// Holds a frame against the picture file `name`, as the source file `from` wrote it, and throws
/// Fault if they differ. The host gives it, as the firmware opens no files.
using FrameCheck =
    std::function<void(const Grid<Rgb>& frame, const std::string& name, const std::string& from)>;

/// The one for the test kit. The host defines it.
FrameCheck frame_check_for_kit();

}  // namespace rasterlab
