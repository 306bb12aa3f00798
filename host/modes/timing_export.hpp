// A timing as source code, which the reader of named numbers takes back.
#pragma once

#include <string>

#include "video/timing.hpp"

namespace rasterlab {

/// `language` is "verilog", "vhdl", "c" or "devicetree". Throws InputError for any other.
std::string export_timing(const VideoTiming& timing, std::string_view language);

}  // namespace rasterlab
