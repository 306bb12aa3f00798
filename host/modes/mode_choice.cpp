// Taking from a file of modes what the user asked for.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <filesystem>

#include "files/input.hpp"
#include "files/output.hpp"
#include "modes/mode_file.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

ModeList read_and_warn(const std::string& path, DiskFiles& files) {
    ModeList list = parse_mode_file(files.read_bytes(path), path);
    for (const Diagnostic& warning : list.warnings) files.warn(warning.place, warning.message);
    return list;
}

std::string listed(const std::vector<NamedTiming>& modes) {
    std::string text;
    for (std::size_t i = 0; i < modes.size(); ++i) {
        text += fmt::format("\n{:4}  {:24} {:20} {:g} MHz", i + 1, modes[i].name,
                            short_name(modes[i].timing), modes[i].timing.pixel_clock.mhz());
    }
    return text;
}

VideoTiming choose_mode(const ModeList& list, const std::string& name, const std::string& path) {
    const std::vector<NamedTiming>& modes = list.modes;
    if (name.empty() && list.first_is_preferred && modes.size() > 1) {
        notify(
            fmt::format("{}: note: using the preferred mode, the first of these; #NAME or #NUMBER "
                        "picks another:{}",
                        path, listed(modes)));
        return modes.front().timing;
    }
    if (name.empty() && list.native && modes.size() > 1) {
        notify(
            fmt::format("{}: note: using the native mode, number {} of these; #NAME or #NUMBER "
                        "picks another:{}",
                        path, *list.native + 1, listed(modes)));
        return modes[*list.native].timing;
    }
    const auto by_name = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return name.empty() || lowercase(mode.name) == lowercase(name);
    };
    const auto by_rate = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return short_name(mode.timing) == lowercase(name);
    };
    const auto by_rounded_rate = [&](const NamedTiming& mode, std::size_t /*number*/) {
        return short_name(mode.timing.at_field_rate(
                   std::max(1.0, std::round(mode.timing.field_hz())))) == lowercase(name);
    };
    const auto by_number = [&](const NamedTiming& /*mode*/, std::size_t number) {
        return std::to_string(number) == name;
    };
    for (const auto& matches : std::array<std::function<bool(const NamedTiming&, std::size_t)>, 4>{
             by_name, by_rate, by_rounded_rate, by_number}) {
        std::vector<VideoTiming> found;
        for (std::size_t i = 0; i < modes.size(); ++i) {
            if (matches(modes[i], i + 1) && (found.empty() || found.front() != modes[i].timing))
                found.push_back(modes[i].timing);
        }
        if (found.size() == 1) return found.front();
        if (found.empty()) continue;
        throw InputError(
            {path}, fmt::format("it has several modes{}; pick one with '{}#NAME' or '#NUMBER':{}",
                                name.empty() ? "" : " of that name", path, listed(modes)));
    }
    throw InputError({path}, fmt::format("it has no mode '{}'; it has:{}", name, listed(modes)));
}

}  // namespace

std::vector<NamedTiming> read_all_modes(const std::string& path, DiskFiles& files) {
    std::vector<NamedTiming> modes = read_and_warn(path, files).modes;
    for (const NamedTiming& mode : modes) {
        if (mode.timing.origin.lacks_clock)
            files.warn({path}, fmt::format("mode \"{}\" has no pixel clock, and is listed at 60 Hz",
                                           mode.name));
        if (const std::string hint = clock_unit_hint(mode.timing); !hint.empty())
            files.warn({path}, fmt::format("mode \"{}\": {}", mode.name, hint));
    }
    return modes;
}

MonitorClaims read_monitor(const std::string& path, DiskFiles& files) {
    const ModeList list = read_and_warn(path, files);
    if (list.ranges.empty())
        throw InputError({path}, "--monitor needs an EDID with range limits, and this has none");
    if (list.ranges.size() > 1)
        files.warn({path}, "it has several range limits; the first are used");
    // They are rounded, and a monitor for "75 Hz" lists DMT's 75.03.
    const MonitorRange& range = list.ranges.front();
    MonitorClaims monitor{{fmt::format("crt.min_line_khz={}", range.min_line_khz - 0.5),
                           fmt::format("crt.max_line_khz={}", range.max_line_khz + 0.5),
                           fmt::format("crt.min_field_hz={}", range.min_field_hz - 0.5),
                           fmt::format("crt.max_field_hz={}", range.max_field_hz + 0.5)}};
    for (const NamedTiming& mode : list.modes) monitor.own_modes.push_back(mode.timing);
    return monitor;
}

VideoTiming read_mode_file(std::string_view reference, const Place& place, DiskFiles& files) {
    const auto located = [&](std::string_view written) {
        return place.line == 0 ? std::string(written)
                               : relative_to(std::string(written), place.file);
    };
    std::error_code error;
    // A file's own name may have a '#'.
    const std::size_t mark = std::filesystem::exists(located(reference), error)
                                 ? std::string_view::npos
                                 : reference.rfind('#');
    const std::string path = located(reference.substr(0, mark));
    if (path != "-" && !std::filesystem::exists(path, error)) {
        throw InputError(
            fmt::format("video.mode = \"{}\": this is no mode, and there is no such file; modes "
                        "look like 800x600@60, and 'rasterlab list modes' has more{}",
                        reference, suggestion(reference, {"ntsc", "pal"})));
    }
    return choose_mode(
        read_and_warn(path, files),
        mark == std::string_view::npos ? "" : std::string(reference.substr(mark + 1)), path);
}

}  // namespace rasterlab
