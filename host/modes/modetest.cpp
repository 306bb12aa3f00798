#include <fmt/format.h>

#include <algorithm>
#include <limits>

#include "modes/text_formats.hpp"

namespace rasterlab {
namespace {

/// `numbers` are the rate, the eight positions and, but in old versions, the clock in kHz.
VideoTiming modetest_timing(std::span<const std::string_view> numbers, std::string_view flags) {
    if (numbers.size() != 9 && numbers.size() != 10)
        throw InputError(fmt::format("expected 10 numbers, but it has {}", numbers.size()));
    VideoTiming timing{{},
                       axis_from_positions(numbers[1], numbers[2], numbers[3], numbers[4]),
                       axis_from_positions(numbers[5], numbers[6], numbers[7], numbers[8])};
    timing.horizontal.sync_positive = contains(flags, "phsync");
    timing.vertical.sync_positive = contains(flags, "pvsync");
    timing.interlaced = contains(flags, "interlace");
    timing.doublescan = contains(flags, "dblscan");
    if (numbers.size() == 9) return timing.at_field_rate(parse_real(numbers[0]).value_or(0));
    timing.pixel_clock =
        checked_pixel_clock(1e3 * parse_count(numbers[9], std::numeric_limits<int>::max()));
    return timing;
}

}  // namespace

void read_modetest_modes(TextLines lines, ModeCollector& modes) {
    for (const TextLine& line : lines) {
        const std::string lower = lowercase(line.text());
        const std::size_t flags = lower.find("flags:");
        if (flags == std::string::npos) continue;
        const auto words = split_words(std::string_view(line.text()).substr(0, flags));
        // An index such as "#0" may come before the name.
        const std::size_t name = !words.empty() && words[0].starts_with('#') ? 1 : 0;
        if (words.size() < name + 6 || !is_digit(words[name + 1].front()) || words[0] == "#")
            continue;
        const auto numbers = std::span(words).subspan(name + 1);
        if (numbers.size() == 9)
            modes.warn(line.place(),
                       "there is no clock, so it is worked out from the rounded rate");
        modes.add(
            line.place(), mode_entry(words[name]),
            [&] { return modetest_timing(numbers, std::string_view(lower).substr(flags)); },
            std::string(words[name]));
    }
}

}  // namespace rasterlab
