// The Raspberry Pi and MiSTer each set a mode with one line of porches.
#include <fmt/format.h>

#include <limits>

#include "modes/text_formats.hpp"
#include "video/formula_modes.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

using SettingValues = std::span<const std::string_view>;

void require_values(SettingValues values, std::size_t least, std::size_t most) {
    if (values.size() < least || values.size() > most)
        throw InputError(fmt::format("expected {} numbers, but it has {}",
                                     values.size() < least ? least : most, values.size()));
}

bool parse_bit(std::string_view text) {
    return parse_count(text, 1) == 1;
}

Frequency whole_clock(std::string_view text, double unit_hz) {
    return checked_pixel_clock(unit_hz * parse_count(text, std::numeric_limits<int>::max()));
}

/// For each axis: size, inverted sync, front, sync, back. Then two offsets of the vertical sync,
/// pixel repetition, the rate, interlace, the clock in Hz and a code for the aspect.
VideoTiming pi_timing(SettingValues values, const TextLine& line, ModeCollector& modes) {
    require_values(values, 16, 17);
    const auto axis = [&](std::size_t at) {
        return Axis{parse_count(values[at]), parse_count(values[at + 2]),
                    parse_count(values[at + 3]), parse_count(values[at + 4]),
                    !parse_bit(values[at + 1])};
    };
    const VideoTiming timing{whole_clock(values[15], 1), axis(0), axis(5), parse_bit(values[14])};
    check_timing(timing);
    if (values[10] != "0" || values[11] != "0" || values[12] != "0")
        modes.warn(line.place(), "the sync offsets and the pixel repetition are ignored");
    const double stated_hz = parse_real(values[13]).value_or(0);
    const auto is_near = [&](double hz) { return std::abs(stated_hz / hz - 1) < 0.05; };
    if (!is_near(timing.field_hz()) && !is_near(timing.frame_hz())) {
        modes.warn(line.place(),
                   fmt::format("it says {} Hz, but its clock and porches give {:.2f} Hz",
                               values[13], timing.field_hz()));
    }
    return timing;
}

/// Width, height and rate; then aspect, margins, interlace and reduced blanking, if given.
VideoTiming pi_cvt_timing(SettingValues values) {
    require_values(values, 3, 7);
    const auto is_on = [&](std::size_t at) { return at < values.size() && parse_bit(values[at]); };
    if (is_on(4)) throw InputError("CVT's margins are not modelled");
    const ModeRequest request{parse_count(values[0]), parse_count(values[1]),
                              1.0 * parse_count(values[2]), is_on(5)};
    check_raster_size(request.width, request.height);
    check_field_rate(request.field_hz);
    return is_on(6) ? cvt_reduced_timing(request, 1) : cvt_timing(request);
}

/// Size, front, sync and back for each axis, the clock in kHz, then polarities as bits or flags.
VideoTiming mister_timing(SettingValues values) {
    if (values.size() < 9) {
        throw InputError(fmt::format(
            "only a mode of 9 numbers, with its porches, is read, and this has {}", values.size()));
    }
    const auto axis = [&](std::size_t at) {
        return Axis{parse_count(values[at]), parse_count(values[at + 1]),
                    parse_count(values[at + 2]), parse_count(values[at + 3])};
    };
    VideoTiming timing{whole_clock(values[8], 1e3), axis(0), axis(4)};
    for (std::size_t at = 9; at < values.size(); ++at) {
        if (at <= 10 && is_digit(values[at].front())) {
            (at == 9 ? timing.horizontal : timing.vertical).sync_positive = parse_bit(values[at]);
        } else if (!apply_mode_flag(timing, values[at])) {
            throw InputError(fmt::format("the flag '{}' is not modelled", values[at]));
        }
    }
    return timing;
}

/// Group 1 is CTA's and group 2 DMT's.
VideoTiming pi_numbered_timing(std::string_view group, SettingValues values) {
    require_values(values, 1, 1);
    if (group != "1" && group != "2") throw InputError("it needs a group of 1 or 2 before it");
    const int id = parse_count(values[0]);
    if (const auto timing = group == "1" ? vic_timing(id) : dmt_timing(id)) return *timing;
    throw InputError(fmt::format("group {} has no mode {}", group, id));
}

}  // namespace

void read_board_settings(TextLines lines, ModeCollector& modes) {
    std::string group;
    for (const TextLine& line : lines) {
        const std::string text = with_spaces_for(
            "=,\"", lowercase(line.text().substr(0, line.text().find_first_of("#;"))));
        const auto words = split_words(text);
        const std::size_t first = !words.empty() && words[0] == "vcgencmd" ? 1 : 0;
        if (words.size() <= first) continue;
        const std::string key(words[first].substr(0, words[first].find(':')));  // ":1" is a port
        const SettingValues values = SettingValues(words).subspan(first + 1);
        const auto add = [&](const std::function<VideoTiming()>& make) {
            modes.add(line.place(), key, make);
        };
        if (key == "hdmi_timings" || key == "dpi_timings") {
            add([&] { return pi_timing(values, line, modes); });
        } else if (key == "hdmi_cvt") {
            add([&] { return pi_cvt_timing(values); });
        } else if (key == "video_mode" || key == "video_mode_ntsc" || key == "video_mode_pal") {
            add([&] { return mister_timing(values); });
        } else if ((key == "hdmi_group" || key == "dpi_group") && !values.empty()) {
            group = values[0];
        } else if (key == "hdmi_mode" || key == "dpi_mode") {
            const bool is_custom = !values.empty() && values[0] == "87" && group != "1";
            if (!is_custom) add([&] { return pi_numbered_timing(group, values); });
        }
    }
}

}  // namespace rasterlab
