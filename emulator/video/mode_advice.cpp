#include "video/mode_advice.hpp"

#include <fmt/format.h>

#include "support/text.hpp"
#include "video/mode_name.hpp"
#include "video/mode_origin.hpp"
#include "video/mode_request.hpp"

namespace rasterlab {
namespace {

std::string request_text(const ModeRequest& request) {
    return fmt::format("{}x{}{}@{:g}", request.width, request.height, request.interlaced ? "i" : "",
                       request.field_hz);
}

/// The listed mode of that size whose rate is nearest, if it is near.
std::optional<NamedTiming> listed_near(const ModeRequest& request) {
    static const std::vector<NamedTiming> modes = named_modes();
    std::optional<NamedTiming> nearest;
    double least_hz = 1.5;
    for (const NamedTiming& mode : modes) {
        const VideoTiming& timing = mode.timing;
        const double off_hz = std::abs(timing.field_hz() - request.field_hz);
        if (timing.width() == request.width && timing.height() == request.height &&
            timing.interlaced == request.interlaced && off_hz < least_hz) {
            nearest = mode;
            least_hz = off_hz;
        }
    }
    return nearest;
}

/// For a request that no standard lists, and that CVT made `timing` of.
std::string instead_of_cvt(const ModeRequest& request, const VideoTiming& timing) {
    if (request.interlaced && request.field_hz < 45) {
        ModeRequest fields = request;
        fields.field_hz *= 2;
        const auto listed = listed_near(fields);
        if (listed) fields.field_hz = std::round(listed->timing.field_hz());
        if (listed || request.field_hz <= 30)
            return fmt::format("the rate counts fields, so did you mean '{}'?",
                               request_text(fields));
    }
    if (const auto listed = listed_near(request)) {
        return fmt::format("did you mean '{}', {} at {:.2f} Hz?", listed->name,
                           origin_text(listed->timing), listed->timing.field_hz());
    }
    for (const char* name : {"240p", "288p", "ntsc", "pal"}) {
        const VideoTiming television = parse_mode(name).value_or(timing);
        if (television.height() == request.height && television.interlaced == request.interlaced &&
            std::abs(television.field_hz() - request.field_hz) < 0.5) {
            return fmt::format("for a television, '{}' has the line rate of {:.2f} kHz", name,
                               television.line_hz() / 1e3);
        }
    }
    if (std::abs(timing.field_hz() / request.field_hz - 1) > 0.01) {
        return fmt::format("CVT rounds the clock, and video.refresh_hz = {:g} makes the rate exact",
                           request.field_hz);
    }
    if (request.width >= 1280 && request.width * 2 >= request.height * 3)
        return fmt::format("a flat panel would take 'cvt-rb:{}'", request_text(request));
    return {};
}

}  // namespace

std::string mode_advice(std::string_view name, const VideoTiming& timing) {
    if (timing.origin.source == ModeSource::given) return clock_unit_hint(timing);
    const auto spelt = parse_request(trim(lowercase(plain_text(name))));
    if (!spelt) return {};
    const ModeRequest& request = spelt->request;
    if (timing.origin.source == ModeSource::cvt) {
        const std::string instead = instead_of_cvt(request, timing);
        if (instead.empty()) return {};
        return fmt::format(
            "no standard has this name, so it is made by the CVT formula, at {:.2f} Hz and {:g} "
            "MHz; {} ('cvt:{}' takes this one without a warning)",
            timing.field_hz(), timing.pixel_clock.mhz(), instead, request_text(request));
    }
    if (spelt->rate_was_of_frames)
        return fmt::format("the rate is taken for frames, which makes {:g} fields a second",
                           request.field_hz);
    if (spelt->spelling == SpeltRequest::Spelling::tool) {
        return fmt::format(
            "this is {0}; what the programs cvt and gtf print under this name is 'cvt:{1}' and "
            "'gtf:{1}'",
            origin_text(timing), request_text(request));
    }
    return {};
}

}  // namespace rasterlab
