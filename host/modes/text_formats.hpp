// The readers of modes in text. Each passes over the lines that are not of its format.
#pragma once

#include <span>

#include "modes/mode_list.hpp"
#include "support/text_lines.hpp"

namespace rasterlab {

using TextLines = std::span<const TextLine>;

/// After "Modeline" or "--newmode", and in the kernel's form.
void read_modelines(TextLines lines, ModeCollector& modes);
/// Bare numbers, or else modelines behind `#`.
void read_unmarked_modelines(TextLines lines, ModeCollector& modes);
/// From `mode "name"` to `endmode`, in xorg.conf and fb.modes.
void read_mode_sections(TextLines lines, ModeCollector& modes);
/// What `xrandr --verbose` prints.
void read_xrandr_modes(TextLines lines, ModeCollector& modes);
/// What libdrm's `modetest` prints.
void read_modetest_modes(TextLines lines, ModeCollector& modes);
/// The config.txt of a Raspberry Pi, and MiSTer.ini.
void read_board_settings(TextLines lines, ModeCollector& modes);
/// Named numbers in a device tree, a Raspberry Pi's overlay, C, Verilog or VHDL.
void read_named_timings(TextLines lines, ModeCollector& modes);
/// The same names, on bare lines of `name = value`.
void read_unmarked_named_timings(TextLines lines, ModeCollector& modes);
/// A data sheet's rows of clock, porches and syncs.
void read_timing_tables(TextLines lines, ModeCollector& modes);

inline bool contains(std::string_view text, std::string_view part) {
    return text.find(part) != std::string_view::npos;
}

/// `text` with a space for each of `marks`.
inline std::string with_spaces_for(std::string_view marks, std::string text) {
    for (char& c : text) {
        if (marks.find(c) != std::string_view::npos) c = ' ';
    }
    return text;
}

/// What a warning calls the mode of that name.
inline std::string mode_entry(std::string_view name) {
    return name.empty() ? "this mode" : "mode \"" + std::string(name) + '"';
}

}  // namespace rasterlab
