// Telling users where a timing came from.
#pragma once

#include <string>
#include <string_view>

#include "video/timing.hpp"

namespace rasterlab {

/// "dmt", "cta" and so on.
std::string_view source_name(ModeSource source);

/// "VESA DMT 0x04", "the CVT formula", with what a VIC says of its picture and pixels.
std::string origin_text(const VideoTiming& timing);

}  // namespace rasterlab
