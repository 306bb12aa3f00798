// Files that hold video modes. All throw InputError.
#pragma once

#include <vector>

#include "files/disk_files.hpp"
#include "support/diagnostic.hpp"
#include "video/modeline.hpp"

namespace rasterlab {

struct ModeList {
    std::vector<NamedTiming> modes;   ///< at least one
    bool first_is_preferred = false;  ///< a monitor says so in its EDID
};

/// Modelines, xorg.conf, an X log, `xrandr --verbose`, fb.modes, or an EDID as binary or hex.
ModeList parse_mode_file(std::string_view bytes, const std::string& file_name);

/// For `video.mode`: `reference` is `FILE` or `FILE#NAME`, and `place` is where it was set. A name
/// is the file's own, `WxH@R`, or a number in the list.
VideoTiming read_mode_file(std::string_view reference, const Place& place, DiskFiles& files);

inline constexpr std::string_view edid_magic{"\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00", 8};

/// Detailed timings first, then the established and standard ones and the VICs.
ModeList parse_edid(std::string_view bytes, const std::string& file_name);
/// The bytes of a hex dump, from the EDID's magic number on. Empty if it has none.
std::string edid_from_hex(std::string_view text);

}  // namespace rasterlab
