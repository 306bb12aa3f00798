// Remedies that ask less of the memory: a lesser picture, or another mode.
#include <fmt/format.h>

#include "budget/remedy_search.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

/// Rates this close count as the same, as 59.94 and 60.3 Hz do.
constexpr double same_rate = 0.02;

/// The mode, and an end to the keys that would alter it.
Settings mode_settings(const MachineConfig& config, const std::string& name) {
    Settings settings{"video.mode=" + name};
    if (config.video.refresh_hz != 0) settings.emplace_back("video.refresh_hz=0");
    if (config.video.pixel_clock_mhz != 0) settings.emplace_back("video.pixel_clock_mhz=0");
    if (config.video.interlace != Interlace::as_mode) settings.emplace_back("video.interlace=auto");
    return settings;
}

std::string size_and_rate(const VideoTiming& timing, bool interlaced, double hz) {
    return fmt::format("{}x{}{}@{:g}", timing.width(), timing.height(), interlaced ? "i" : "", hz);
}

/// "800x600@56" where that names it, and else its number.
std::string everyday_name(const NamedTiming& mode) {
    const std::string name =
        size_and_rate(mode.timing, mode.timing.interlaced, std::round(mode.timing.field_hz()));
    return parse_mode(name) == mode.timing ? name : mode.name;
}

/// Of the standard modes of the machine's size that are `wanted`, offers the one nearest in rate
/// that works.
bool offer_standard(RemedySearch& search, const MachineConfig& config, const char* what,
                    const std::function<bool(const VideoTiming&)>& wanted) {
    const VideoTiming own = config.mode();
    std::vector<NamedTiming> modes = named_modes();
    std::erase_if(modes, [&](const NamedTiming& mode) {
        return mode.timing.width() != own.width() || mode.timing.height() != own.height() ||
               !wanted(mode.timing);
    });
    std::ranges::stable_sort(modes, {}, [&](const NamedTiming& mode) {
        return std::abs(mode.timing.field_hz() - own.field_hz());
    });
    return std::ranges::any_of(modes, [&](const NamedTiming& mode) {
        return search.offer(what, mode_settings(config, everyday_name(mode)));
    });
}

/// The machine's size and rate, by a formula.
Settings made_up(const MachineConfig& config, const char* formula, bool interlaced) {
    const VideoTiming own = config.mode();
    const double hz = std::round(own.field_hz() * 100) / 100;
    return mode_settings(config,
                         fmt::format("{}:{}", own.horizontal.blanking() == 0 ? "raw" : formula,
                                     size_and_rate(own, interlaced, hz)));
}

void try_interlace(RemedySearch& search, const MachineConfig& config) {
    search.set_price(Price::lesser_picture);
    if (offer_standard(search, config, "interlace", &VideoTiming::interlaced)) return;
    search.set_price(Price::made_up_mode);
    search.offer("interlace", made_up(config, "cvt", true));
}

void try_other_blanking(RemedySearch& search, const MachineConfig& config) {
    const VideoTiming own = config.mode();
    const auto standard = [&](const char* what, bool slower) {
        return offer_standard(search, config, what, [&](const VideoTiming& mode) {
            return mode.interlaced == own.interlaced &&
                   std::abs(mode.field_hz() / own.field_hz() - 1) <= same_rate &&
                   (mode.ticks_per_frame() < own.ticks_per_frame()) == slower;
        });
    };
    search.set_price(Price::setting);
    if (standard("reduced blanking", true) || standard("a standard mode", false)) return;
    search.set_price(Price::made_up_mode);
    if (!search.offer("reduced blanking", made_up(config, "cvt-rb", own.interlaced)))
        search.offer("reduced blanking", made_up(config, "cvt-rb2", own.interlaced));
}

void try_larger_pixels(RemedySearch& search, const MachineConfig& config) {
    Settings twice{fmt::format("video.scale_x={}", 2 * config.video.scale_x),
                   fmt::format("video.scale_y={}", 2 * config.video.scale_y)};
    if (search.offer("double the pixels", twice) || config.framebuffer.line_buffer) return;
    twice.emplace_back("framebuffer.line_buffer=true");
    search.offer("double the pixels, with a line buffer", twice);
}

}  // namespace

void try_picture_changes(RemedySearch& search, const MachineConfig& config) {
    search.set_price(Price::lesser_picture);
    if (config.host.present() && config.guests_delay_display()) {
        search.offer_nearest("a slower host",
                             static_cast<int>(std::ceil(config.host.mb_per_s * 10)), 1,
                             setting("host.mb_per_s", 10));
    }
    if (config.video.samples > 1)
        search.offer("fewer samples", {fmt::format("video.samples={}", config.video.samples / 2)});
    if (config.framebuffer.buffers > 1) search.offer("one buffer", {"framebuffer.buffers=1"});
    if (config.sprites.count > 0)
        search.offer_nearest("fewer sprites on a line", config.sprites.per_line, 1,
                             setting("sprites.per_line"));
    for (int layer = 1; layer <= overlay_count; ++layer) {
        if (!config.layer(layer).exists()) continue;
        search.offer_first(fmt::format("fewer planes in layer {}", layer),
                           config.layer(layer).planes - 1, 1, -1,
                           setting(fmt::format("layer{}.planes", layer)));
    }
    search.offer_first("fewer planes", config.framebuffer.planes - 1, 1, -1,
                       setting("framebuffer.planes"));
    try_larger_pixels(search, config);
}

void try_mode_changes(RemedySearch& search, const MachineConfig& config) {
    try_other_blanking(search, config);
    if (!config.timing.interlaced && config.has_tube()) try_interlace(search, config);
}

void try_other_rates(RemedySearch& search, const MachineConfig& config,
                     const Feasibility& verdict) {
    const VideoTiming own = config.mode();
    const bool lower = verdict.max_field_hz < own.field_hz();
    const char* const what = lower ? "a lower refresh rate" : "a higher refresh rate";
    search.set_price(Price::lesser_picture);
    const bool found = offer_standard(search, config, what, [&](const VideoTiming& mode) {
        const double change = mode.field_hz() / own.field_hz() - 1;
        return mode.interlaced == own.interlaced && (lower ? -change : change) > same_rate;
    });
    if (found || verdict.max_field_hz == 0) return;
    search.set_price(Price::made_up_mode);
    const SettingsFor tenths = setting("video.refresh_hz", 10);
    const auto highest = static_cast<int>(verdict.max_field_hz * 10);
    if (lower) {
        search.offer_first(what, highest, highest - 20, -1, tenths);
    } else {
        search.offer_nearest(what, static_cast<int>(own.field_hz() * 10), highest, tenths);
    }
}

}  // namespace rasterlab
