// A monitor's description of itself.
#pragma once

#include "modes/text_formats.hpp"

namespace rasterlab {

inline constexpr std::string_view edid_magic{"\x00\xFF\xFF\xFF\xFF\xFF\xFF\x00", 8};
inline constexpr std::size_t edid_block_bytes = 128;
/// Of all the EDIDs in a file.
inline constexpr std::size_t max_edid_bytes = std::size_t{1} << 18U;

/// `bytes` start with the magic number, and hold one EDID or several. Of each block the detailed
/// timings come first.
void read_edids(std::string_view bytes, const std::string& file_name, ModeCollector& modes);

/// The bytes of a hex dump, from an EDID's magic number on. Empty if it has none.
std::string edids_from_hex(TextLines lines);

}  // namespace rasterlab
