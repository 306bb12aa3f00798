#include <fmt/format.h>

#include "files/input.hpp"
#include "modes/edid.hpp"
#include "modes/mode_file.hpp"
#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_mode_file_lines = 500'000;

/// A copy of a terminal's session has them, from a prompt or from grep.
std::string without_terminal_codes(std::string_view text) {
    std::string result;
    for (std::size_t at = 0; (at = text.find("\x1B[")) != std::string_view::npos;) {
        result += text.substr(0, at);
        const std::size_t last = text.find_first_not_of("0123456789;?", at + 2);
        text.remove_prefix(std::min(last, text.size() - 1) + 1);
    }
    return result += text;
}

void read_mode_text(const std::string& text, const std::string& file_name, ModeCollector& modes) {
    std::vector<TextLine> lines;
    for_each_line(text, file_name, [&](const TextLine& line) {
        if (lines.size() == max_mode_file_lines)
            line.fail(
                fmt::format("a file of modes may have at most {} lines", max_mode_file_lines));
        lines.push_back(line);
    });
    const std::string edids = edids_from_hex(lines);
    // That tool's own modelines are wrong for interlace, so the bytes that it read win.
    const bool by_edid_decode = text.find("Block 0, Base EDID") != std::string::npos;
    if (!by_edid_decode || edids.empty()) {
        for (const auto read : {read_modelines, read_mode_sections, read_xrandr_modes,
                                read_modetest_modes, read_board_settings, read_named_timings})
            read(lines, modes);
    }
    if (by_edid_decode && edids.empty() && lowercase(text).find(" interlace") != std::string::npos)
        modes.warn({file_name},
                   "edid-decode's interlaced modelines can be wrong; keep its hex dump in");
    if (!edids.empty()) {
        if (modes.size() == 1) modes.prefer_first();
        read_edids(edids, file_name, modes);
    }
    // These do not say what they are, and other text could be taken for them.
    for (const auto read :
         {read_unmarked_modelines, read_timing_tables, read_unmarked_named_timings}) {
        if (modes.untouched()) read(lines, modes);
    }
}

}  // namespace

ModeList parse_mode_file(std::string_view bytes, const std::string& file_name) {
    ModeCollector modes;
    if (bytes.starts_with(edid_magic)) {
        read_edids(bytes, file_name, modes);
    } else {
        read_mode_text(without_terminal_codes(decode_text(bytes, file_name)), file_name, modes);
    }
    if (modes.untouched()) {
        throw InputError({file_name},
                         "there is no modeline, EDID, xorg.conf or fb.modes entry, mode of xrandr "
                         "--verbose or modetest, timing in a device tree, C, Verilog or VHDL, "
                         "setting of a Raspberry Pi or "
                         "MiSTer, or table of porches in it");
    }
    return modes.finish();
}

}  // namespace rasterlab
