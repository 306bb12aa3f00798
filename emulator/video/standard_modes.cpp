#include "video/standard_modes.hpp"

#include <algorithm>

namespace rasterlab {
namespace {

std::optional<VideoTiming> timing_by_id(std::span<const StandardMode> table, ModeSource source,
                                        std::int64_t id) {
    const auto found = std::ranges::find(table, id, &StandardMode::id);
    return found == table.end() ? std::nullopt : std::optional(found->timing(source));
}

}  // namespace

VideoTiming StandardMode::timing(ModeSource source) const {
    VideoTiming timing{Frequency::from_hz(clock_khz * 1e3),
                       {horizontal.active, horizontal.front, horizontal.sync, horizontal.back,
                        (flags & hsync_positive) != 0},
                       {vertical.active, vertical.front, vertical.sync, vertical.back,
                        (flags & vsync_positive) != 0},
                       (flags & interlaced) != 0};
    if (timing.interlaced)
        timing.vertical = interlaced_frame(timing.vertical, (flags & even_total) == 0);
    timing.doublescan = timing.odd_line = (flags & doublescan) != 0;
    timing.origin = {source, id};
    if (source == ModeSource::cta && id != 0) timing.aspect = vic_aspect(id);
    return timing;
}

std::optional<VideoTiming> dmt_timing(std::int64_t id) {
    return timing_by_id(dmt_modes(), ModeSource::dmt, id);
}

std::optional<VideoTiming> vic_timing(std::int64_t id) {
    return timing_by_id(vic_modes(), ModeSource::cta, id);
}

double vic_aspect(int id) {
    const auto among = [&](std::initializer_list<int> ids) {
        return std::ranges::find(ids, id) != ids.end();
    };
    const auto within = [&](int first, int last) { return id >= first && id <= last; };
    if (among({1,  2,  6,  8,  10, 12, 14, 17, 21, 23, 25, 27,
               29, 35, 37, 42, 44, 48, 50, 52, 54, 56, 58}))
        return 4.0 / 3;
    if (within(98, 102) || among({115, 218, 219})) return 256.0 / 135;
    if (within(65, 92) || within(103, 107) || among({109, 110, 112, 113, 116}) ||
        within(119, 193) || within(202, 217))
        return 64.0 / 27;
    return 16.0 / 9;
}

int pixel_repeat(const VideoTiming& timing) {
    // At 13.5 MHz television would be below the least clock of the link.
    const auto listed = std::ranges::find(vic_modes(), timing.origin.id, &StandardMode::id);
    return timing.origin.source == ModeSource::cta && listed != vic_modes().end() &&
                   listed->horizontal.active == 1440 && listed->vertical.active <= 288
               ? 2
               : 1;
}

}  // namespace rasterlab
