#include "video/mode_name.hpp"

#include <fmt/format.h>

#include "support/diagnostic.hpp"
#include "support/text.hpp"
#include "video/mode_request.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

VideoTiming ntsc_timing() {
    return television_modes()[0].timing(ModeSource::cta);
}

VideoTiming pal_timing() {
    return television_modes()[1].timing(ModeSource::cta);
}

/// Whether people call a mode of `actual_hz` by `asked_hz`.
bool goes_by(double actual_hz, double asked_hz) {
    if (std::abs(actual_hz - asked_hz) < 0.01) return true;
    // DMT's "640x480 at 72 Hz" runs at 72.8.
    return std::round(actual_hz) == asked_hz || (asked_hz == 72 && std::floor(actual_hz) == 72);
}

bool has_size(const StandardMode& mode, const ModeRequest& request) {
    const bool interlaced = (mode.flags & StandardMode::interlaced) != 0;
    return mode.horizontal.active == request.width && interlaced == request.interlaced &&
           mode.vertical.active * (interlaced ? 2 : 1) == request.height;
}

/// The first of that size and rate, among those with reduced blanking or those without.
std::optional<VideoTiming> listed_timing(std::span<const StandardMode> table, ModeSource source,
                                         const ModeRequest& request, bool reduced = false) {
    for (const StandardMode& mode : table) {
        if (has_size(mode, request) && ((mode.flags & StandardMode::reduced) != 0) == reduced &&
            goes_by(mode.timing(source).field_hz(), request.field_hz))
            return mode.timing(source);
    }
    return std::nullopt;
}

/// CTA-861 also allows its 24, 30 and 60 Hz families at 1000/1001 of the rate.
std::optional<VideoTiming> slowed_vic_timing(const ModeRequest& request) {
    for (const StandardMode& mode : vic_modes()) {
        if (!has_size(mode, request)) continue;
        const VideoTiming timing = mode.timing(ModeSource::cta);
        const double slowed_hz = timing.field_hz() / 1.001;
        if (std::lround(slowed_hz) % 6 == 0 && std::abs(slowed_hz - request.field_hz) < 0.01)
            return timing.at_field_rate(slowed_hz);
    }
    return std::nullopt;
}

/// DMT before CTA, but for the names of television, and full blanking before reduced.
VideoTiming requested_timing(const SpeltRequest& spelt) {
    const ModeRequest& request = spelt.request;
    std::optional<VideoTiming> found;
    const auto look_in = [&](std::span<const StandardMode> table, ModeSource source,
                             bool reduced = false) {
        if (!found) found = listed_timing(table, source, request, reduced);
    };
    const bool television = spelt.spelling == SpeltRequest::Spelling::television;
    if (!television) look_in(dmt_modes(), ModeSource::dmt);
    look_in(television ? television_modes() : television_modes().first(2), ModeSource::cta);
    look_in(vic_modes(), ModeSource::cta);
    look_in(dmt_modes(), ModeSource::dmt);
    look_in(dmt_modes(), ModeSource::dmt, true);
    if (!found) found = slowed_vic_timing(request);
    return found ? *found : cvt_timing(request);
}

std::string vga_name(const VideoTiming& timing) {
    return fmt::format("vga:{}x{}@{:.0f}", timing.width(), timing.height(), timing.field_hz());
}

/// Each size has one rate, so the rate may be left out.
VideoTiming vga_timing(const ModeRequest& request, bool has_rate) {
    std::string names;
    for (const StandardMode& mode : vga_modes()) {
        const VideoTiming timing = mode.timing(ModeSource::vga);
        if (has_size(mode, request) &&
            (!has_rate || std::abs(timing.field_hz() - request.field_hz) < 0.5))
            return timing;
        names += (names.empty() ? "" : ", ") + vga_name(timing);
    }
    throw InputError("the VGA has no such mode; it has " + names);
}

std::optional<VideoTiming> prefixed_timing(std::string_view prefix, std::string_view rest) {
    const auto request = [&] {
        const auto parsed = parse_request(rest);
        if (!parsed) throw InputError(fmt::format("expected {}:WIDTHxHEIGHT@RATE", prefix));
        return parsed->request;
    };
    const auto numbered = [&](const auto& find, std::string_view what) {
        if (const auto timing = find(parse_integer(rest).value_or(0))) return *timing;
        throw InputError(
            fmt::format("there is no {} {}; 'rasterlab list modes' shows them all", what, rest));
    };
    if (prefix == "dmt") return numbered(dmt_timing, "DMT mode");
    if (prefix == "vic") return numbered(vic_timing, "VIC");
    if (prefix == "vga")
        return vga_timing(request(), rest.find_first_not_of("0123456789x") != std::string::npos);
    if (prefix == "cvt") return cvt_timing(request());
    if (prefix == "cvt-rb") return cvt_reduced_timing(request(), 1);
    if (prefix == "cvt-rb2") return cvt_reduced_timing(request(), 2);
    if (prefix == "gtf") return gtf_timing(request());
    if (prefix == "raw") return raw_timing(request());
    if (prefix == "timing") return parse_porches(rest);
    return std::nullopt;
}

std::optional<VideoTiming> named_timing(std::string_view name) {
    if (name == "ntsc") return ntsc_timing();
    if (name == "pal") return pal_timing();
    if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
        return prefixed_timing(name.substr(0, colon), trim(name.substr(colon + 1)));
    }
    const auto request = parse_request(name);
    return request ? std::optional(requested_timing(*request)) : std::nullopt;
}

}  // namespace

std::optional<VideoTiming> parse_mode(std::string_view text) {
    if (const auto timing = named_timing(trim(lowercase(plain_text(text))))) {
        check_timing(*timing);
        return timing;
    }
    // A pasted modeline may come with the comment line that its tool printed above it.
    for (const std::string_view line : split(text, '\n')) {
        if (const auto mode = parse_modeline(line)) return mode->timing;
    }
    return std::nullopt;
}

std::string mode_text(const VideoTiming& timing) {
    const ModeOrigin& origin = timing.origin;
    if (origin.source == ModeSource::dmt && dmt_timing(origin.id) == timing)
        return fmt::format("dmt:{:#04x}", origin.id);
    if (origin.source == ModeSource::cta && vic_timing(origin.id) == timing)
        return fmt::format("vic:{}", origin.id);
    return to_modeline(timing);
}

std::vector<NamedTiming> named_modes() {
    std::vector<NamedTiming> modes{{"ntsc", ntsc_timing()}, {"pal", pal_timing()}};
    const auto add = [&](std::span<const StandardMode> table, ModeSource source, const auto& name) {
        for (const StandardMode& mode : table)
            modes.push_back({name(mode.timing(source)), mode.timing(source)});
    };
    add(vga_modes(), ModeSource::vga, vga_name);
    add(dmt_modes(), ModeSource::dmt, mode_text);
    add(vic_modes(), ModeSource::cta, mode_text);
    return modes;
}

}  // namespace rasterlab
