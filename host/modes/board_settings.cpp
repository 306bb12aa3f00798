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
    if (group != "1" && group != "2")
        throw InputError("it needs a group of 1 or 2 for the same port");
    const int id = parse_count(values[0]);
    if (const auto timing = group == "1" ? vic_timing(id) : dmt_timing(id)) return *timing;
    throw InputError(fmt::format("group {} has no mode {}", group, id));
}

/// A line of the form `key:port=values`.
struct BoardSetting {
    const TextLine* line;
    std::string key;
    std::string port;
    int section;  ///< counts the lines such as `[pi4]` above it
    std::vector<std::string> values;
};

bool is_mode_setting(std::string_view key) {
    return key.starts_with("hdmi_") || key.starts_with("dpi_") || key.starts_with("video_mode");
}

std::vector<BoardSetting> board_settings_in(TextLines lines) {
    constexpr std::string_view port_filter = "[hdmi:";
    std::vector<BoardSetting> settings;
    std::string section_port = "0";
    int section = 0;
    for (const TextLine& line : lines) {
        const std::string text = with_spaces_for(
            "=,\"", lowercase(line.text().substr(0, line.text().find_first_of("#;"))));
        const auto words = split_words(text);
        const std::size_t first = !words.empty() && words[0] == "vcgencmd" ? 1 : 0;
        if (words.size() <= first) continue;
        const std::string_view name = words[first];
        if (name.starts_with('[')) ++section;
        if (name.starts_with(port_filter)) section_port = name.substr(port_filter.size(), 1);
        if (name == "[all]") section_port = "0";
        if (!is_mode_setting(name)) continue;
        const std::size_t colon = name.find(':');
        std::string port(colon == std::string_view::npos ? section_port : name.substr(colon + 1));
        if (name.starts_with("dpi_")) port = "dpi";
        const SettingValues values = SettingValues(words).subspan(first + 1);
        settings.push_back({&line,
                            std::string(name.substr(0, colon)),
                            port,
                            section,
                            {values.begin(), values.end()}});
    }
    return settings;
}

/// Each port has its own group, which may stand before or after the mode. The nearest line of the
/// mode's own section counts, and otherwise the nearest of any; one above wins over one below.
std::string group_for(const BoardSetting& mode, std::span<const BoardSetting* const> groups) {
    const auto distance = [&](const BoardSetting* group) {
        return std::tuple{group->port != mode.port, group->section != mode.section,
                          group->line > mode.line, std::abs(group->line - mode.line)};
    };
    const auto nearest = std::ranges::min_element(groups, {}, distance);
    return nearest != groups.end() && (*nearest)->port == mode.port ? (*nearest)->values[0] : "";
}

}  // namespace

void read_board_settings(TextLines lines, ModeCollector& modes) {
    constexpr std::size_t most_groups = 1000;
    const std::vector<BoardSetting> settings = board_settings_in(lines);
    std::vector<const BoardSetting*> groups;
    for (const BoardSetting& setting : settings) {
        if (!setting.key.ends_with("_group") || setting.values.empty()) continue;
        if (groups.size() == most_groups)
            setting.line->fail(fmt::format("a file may set at most {} groups", most_groups));
        groups.push_back(&setting);
    }
    for (const BoardSetting& setting : settings) {
        const std::string& key = setting.key;
        const std::vector<std::string_view> values(setting.values.begin(), setting.values.end());
        const auto add = [&](const std::function<VideoTiming()>& make) {
            modes.add(setting.line->place(), key, make);
        };
        if (key == "hdmi_timings" || key == "dpi_timings") {
            add([&] { return pi_timing(values, *setting.line, modes); });
        } else if (key == "hdmi_cvt") {
            add([&] { return pi_cvt_timing(values); });
        } else if (key == "video_mode" || key == "video_mode_ntsc" || key == "video_mode_pal") {
            add([&] { return mister_timing(values); });
        } else if (key == "hdmi_mode" || key == "dpi_mode") {
            const std::string group = group_for(setting, groups);
            // These two numbers stand for the timing that another line gives.
            const bool is_custom = !values.empty() && values[0] == (group == "1" ? "65" : "87");
            if (!is_custom) add([&] { return pi_numbered_timing(group, values); });
        }
    }
}

}  // namespace rasterlab
