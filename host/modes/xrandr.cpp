#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

/// From "h: width 800 start 840 end 968 total 1056 ...".
Axis xrandr_axis(TextLines lines, std::size_t index, const std::string& label) {
    if (index >= lines.size() || lines[index].first_word() != label ||
        lines[index].words().size() < 9)
        throw InputError("it is not complete: the line '" + label + "' is missing or cut short");
    const auto words = lines[index].words();
    return axis_from_positions(words[2], words[4], words[6], words[8]);
}

}  // namespace

void read_xrandr_modes(TextLines lines, ModeCollector& modes) {
    for (std::size_t i = 0; i < lines.size(); ++i) {
        const std::string lower = lowercase(lines[i].text());
        const auto words = split_words(lower);
        if (words.size() < 3 || !words[1].starts_with("(0x") || !contains(lower, "mhz")) continue;
        const auto read = [&] {
            VideoTiming timing{parse_clock_mhz(words[2].substr(0, words[2].find("mhz"))),
                               xrandr_axis(lines, i + 1, "h:"), xrandr_axis(lines, i + 2, "v:")};
            for (const std::string_view flag : std::span(words).subspan(3)) {
                if (!apply_mode_flag(timing, flag) && flag != "*current" && flag != "+preferred" &&
                    flag != "mhz")
                    modes.warn(lines[i].place(), "the flag '" + std::string(flag) + "' is ignored");
            }
            return timing;
        };
        const std::string name(lines[i].words()[0]);
        modes.add(lines[i].place(), mode_entry(name), read, name);
    }
}

}  // namespace rasterlab
