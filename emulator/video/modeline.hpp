// X11 modelines, in and out.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "video/timing.hpp"

namespace rasterlab {

struct NamedTiming {
    std::string name;
    VideoTiming timing;
};

/// Reads a modeline from one line of text: after the word "Modeline" (in a configuration file,
/// X's log or the kernel's), after "--newmode", or as its bare numbers. Gives nothing if the line
/// holds none, and throws InputError if it holds a wrong one. The name is only a label.
std::optional<NamedTiming> parse_modeline(std::string_view line);

/// Reads `MHZ H FRONT SYNC BACK V FRONT SYNC BACK`, then a modeline's flags. Throws InputError.
VideoTiming parse_porches(std::string_view text);

/// A count of pixels or lines. Throws InputError beyond `most`.
int parse_count(std::string_view text, int most = max_axis_total);

/// Applies one of a modeline's flags, in any case. False if it is not one.
bool apply_mode_flag(VideoTiming& timing, std::string_view flag);

/// An axis from the positions that X counts: display end, sync start, sync end, total.
Axis axis_from_positions(std::string_view display, std::string_view sync_start,
                         std::string_view sync_end, std::string_view total);

/// A clock from its text in MHz.
Frequency parse_clock_mhz(std::string_view text);

/// "640x480@59.94", "720x576i@50".
std::string short_name(const VideoTiming& timing);

/// A modeline that `parse_modeline` reads back to the same timing.
std::string to_modeline(const VideoTiming& timing);

}  // namespace rasterlab
