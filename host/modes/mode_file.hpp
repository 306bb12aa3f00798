// Files that hold video modes. All throw InputError.
#pragma once

#include "description/monitor.hpp"
#include "files/disk_files.hpp"
#include "modes/mode_list.hpp"

namespace rasterlab {

/// Any of the formats of text_formats.hpp, or EDIDs as binary or hex.
ModeList parse_mode_file(std::string_view bytes, const std::string& file_name);

/// For `list modes`. `files` prints the warnings.
std::vector<NamedTiming> read_all_modes(const std::string& path, DiskFiles& files);

/// For `video.mode`: `reference` is `FILE` or `FILE#NAME`, and `place` is where it was set. A name
/// is the file's own, `WxH@R`, or a number in the list.
VideoTiming read_mode_file(std::string_view reference, const Place& place, DiskFiles& files);

/// From an EDID.
MonitorClaims read_monitor(const std::string& path, DiskFiles& files);

}  // namespace rasterlab
