#include "video/mode_origin.hpp"

#include <fmt/format.h>

#include <array>

#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

std::string vic_text(const VideoTiming& timing) {
    const int id = timing.origin.id;
    int height = 1;
    while (std::abs(std::remainder(vic_aspect(id) * height, 1.0)) > 1e-6) ++height;
    std::string text = fmt::format("CTA-861 VIC {}, for a {}:{} picture", id,
                                   std::lround(vic_aspect(id) * height), height);
    if (pixel_repeat(timing) == 2) {
        text += "; it sends each pixel twice, so 720 of a line differ";
    } else if (timing.width() % 1440 == 0) {
        text += "; a source may send each pixel several times";
    }
    return text;
}

std::string source_text(const VideoTiming& timing) {
    switch (timing.origin.source) {
        case ModeSource::dmt: return fmt::format("VESA DMT {:#04x}", timing.origin.id);
        case ModeSource::cta:
            return timing.origin.id != 0 ? vic_text(timing)
                                         : "television, as in CTA-861 at 13.5 MHz";
        case ModeSource::vga: return "IBM's VGA";
        case ModeSource::cvt:
            return timing.horizontal.sync_positive ? "the CVT formula, with reduced blanking"
                                                   : "the CVT formula";
        case ModeSource::gtf: return "the GTF formula";
        case ModeSource::raw: return "raw, without blanking";
        case ModeSource::given: break;
    }
    return "the numbers given";
}

}  // namespace

std::string_view source_name(ModeSource source) {
    constexpr std::array names{"given", "dmt", "cta", "vga", "cvt", "gtf", "raw"};
    return names.at(static_cast<std::size_t>(source));
}

std::string origin_text(const VideoTiming& timing) {
    return source_text(timing) + (timing.origin.changed ? "; changed by the video keys" : "");
}

}  // namespace rasterlab
