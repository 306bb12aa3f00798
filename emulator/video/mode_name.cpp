#include "video/mode_name.hpp"

#include <fmt/format.h>

#include "support/diagnostic.hpp"
#include "support/text.hpp"
#include "video/formula_modes.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

// ITU-R BT.601 sampling of the two television standards.
constexpr StandardMode ntsc{0, 13500, {720, 19, 62, 57}, {240, 4, 3, 15}, StandardMode::interlaced};
constexpr StandardMode pal{0, 13500, {720, 12, 63, 69}, {288, 2, 3, 19}, StandardMode::interlaced};

/// Nothing unless the text has the shape `WxH[i|p][@R]`. The rate defaults to 60.
std::optional<ModeRequest> parse_request(std::string_view text) {
    const auto halves = split(text, '@');
    auto sides = split(trim(halves[0]), 'x');
    if (halves.size() > 2 || sides.size() != 2) return std::nullopt;
    const bool interlaced = sides[1].ends_with('i');
    if (interlaced || sides[1].ends_with('p')) sides[1].remove_suffix(1);
    const auto width = parse_integer(trim(sides[0]));
    const auto height = parse_integer(trim(sides[1]));
    std::string_view rate = halves.size() == 2 ? trim(halves[1]) : "60";
    if (rate.ends_with("hz")) rate = trim(rate.substr(0, rate.size() - 2));
    if (!width || !height) return std::nullopt;
    if (has_decimal_comma(rate)) {
        throw InputError(
            fmt::format("the rate '{}' has a decimal comma; write it with a point", rate));
    }
    const auto hz = parse_real(rate);
    if (!hz) return std::nullopt;
    check_raster_size(*width, *height);
    if (*hz < min_field_hz || *hz > max_field_hz) {
        throw InputError(fmt::format("a field rate of {:g} Hz is outside {:g} to {:g} Hz", *hz,
                                     min_field_hz, max_field_hz));
    }
    return ModeRequest{static_cast<int>(*width), static_cast<int>(*height), *hz, interlaced};
}

/// Whether people call a mode of `actual_hz` by `asked_hz`.
bool goes_by(double actual_hz, double asked_hz) {
    if (std::abs(actual_hz - asked_hz) < 0.01) return true;
    // DMT's "640x480 at 72 Hz" runs at 72.8.
    return std::round(actual_hz) == asked_hz || (asked_hz == 72 && std::floor(actual_hz) == 72);
}

/// DMT before CTA, and full blanking before reduced.
std::optional<VideoTiming> standard_timing(const ModeRequest& request) {
    const auto has_size = [&](const StandardMode& mode) {
        const bool interlaced = (mode.flags & StandardMode::interlaced) != 0;
        return mode.horizontal.active == request.width && interlaced == request.interlaced &&
               mode.vertical.active * (interlaced ? 2 : 1) == request.height;
    };
    const std::array television{ntsc, pal};
    std::optional<VideoTiming> reduced;
    for (const auto table : {dmt_modes(), std::span<const StandardMode>(television), vic_modes()}) {
        for (const StandardMode& mode : table) {
            if (!has_size(mode) || !goes_by(mode.timing().field_hz(), request.field_hz)) continue;
            if ((mode.flags & StandardMode::reduced) == 0) return mode.timing();
            if (!reduced) reduced = mode.timing();
        }
    }
    // CTA-861 also allows its 24, 30 and 60 Hz families at 1000/1001 of the rate.
    for (const StandardMode& mode : vic_modes()) {
        if (reduced || !has_size(mode)) continue;
        const double slowed_hz = mode.timing().field_hz() / 1.001;
        if (std::lround(slowed_hz) % 6 == 0 && std::abs(slowed_hz - request.field_hz) < 0.01) {
            return mode.timing().at_field_rate(slowed_hz);
        }
    }
    return reduced;
}

VideoTiming listed_timing(std::span<const StandardMode> table, std::string_view id,
                          std::string_view what) {
    for (const StandardMode& mode : table) {
        if (parse_integer(id) == mode.id) return mode.timing();
    }
    throw InputError(
        fmt::format("there is no {} {}; 'rasterlab list modes' shows them all", what, id));
}

std::optional<VideoTiming> prefixed_timing(std::string_view prefix, std::string_view rest) {
    const auto request = [&] {
        const auto parsed = parse_request(rest);
        if (!parsed) throw InputError(fmt::format("expected {}:WIDTHxHEIGHT@RATE", prefix));
        return *parsed;
    };
    if (prefix == "dmt") return listed_timing(dmt_modes(), rest, "DMT mode");
    if (prefix == "vic") return listed_timing(vic_modes(), rest, "VIC");
    if (prefix == "cvt") return cvt_timing(request());
    if (prefix == "cvt-rb") return cvt_reduced_timing(request(), 1);
    if (prefix == "cvt-rb2") return cvt_reduced_timing(request(), 2);
    if (prefix == "gtf") return gtf_timing(request());
    if (prefix == "raw") return raw_timing(request());
    return std::nullopt;
}

std::optional<VideoTiming> named_timing(std::string_view name) {
    if (name == "ntsc") return ntsc.timing();
    if (name == "pal") return pal.timing();
    if (name == "1080i") name = "1920x1080i@60";
    if (const std::size_t colon = name.find(':'); colon != std::string_view::npos) {
        return prefixed_timing(name.substr(0, colon), trim(name.substr(colon + 1)));
    }
    const auto request = parse_request(name);
    if (!request) return std::nullopt;
    const auto standard = standard_timing(*request);
    return standard ? *standard : cvt_timing(*request);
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

std::vector<NamedTiming> named_modes() {
    std::vector<NamedTiming> modes{{"ntsc", ntsc.timing()}, {"pal", pal.timing()}};
    for (const StandardMode& mode : dmt_modes()) {
        modes.push_back({fmt::format("dmt:{:#04x}", mode.id), mode.timing()});
    }
    for (const StandardMode& mode : vic_modes()) {
        modes.push_back({fmt::format("vic:{}", mode.id), mode.timing()});
    }
    return modes;
}

}  // namespace rasterlab
