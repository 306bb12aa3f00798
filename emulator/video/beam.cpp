#include "video/beam.hpp"

#include <algorithm>

namespace rasterlab {

Beam::Beam(const VideoTiming& timing)
    : timing_(timing), frame_period_(timing.pixel_clock.edge(timing.ticks_per_frame())) {
    const int lines = timing.lines_per_frame();
    const int visible = timing.height() * timing.scans_per_row();
    if (!timing.interlaced) {
        fields_[0] = {0, lines - visible, 0, visible};
        return;
    }
    const int odd_rows = visible / 2;
    fields_[0] = {0, lines / 2 - odd_rows, 0, visible - odd_rows};
    fields_[1] = {fields_[0].end_line(), lines - odd_rows, fields_[0].scans, odd_rows};
}

int Beam::scan_on(int line) const {
    for (const Field& field : fields()) {
        if (line >= field.first_line && line < field.end_line()) {
            return field.first_scan + line - field.first_line;
        }
    }
    return -1;
}

int Beam::line_reaching(int row, int field) const {
    const int first = fields_[to_size(field)].first_line;
    return first + (timing_.interlaced ? (row - field + 1) / 2 : row * timing_.scans_per_row());
}

Point Beam::position_at(Duration offset) const {
    const std::int64_t tick = ticks_before(offset + Duration{1}) - 1;
    const int total = timing_.horizontal.total();
    return {static_cast<int>(tick % total), static_cast<int>(tick / total)};
}

Beam::Signals Beam::signals_at(std::int64_t tick) const {
    const Axis& across = timing_.horizontal;
    const Axis& down = timing_.vertical;
    const auto x = static_cast<int>(tick % across.total());
    // Vertical sync is timed from a horizontal sync's leading edge. An interlaced frame's counts
    // are a field's in half lines, so scaling the time by the fields finds both syncs.
    const std::int64_t row_ticks = std::int64_t{across.total()} * timing_.scans_per_row();
    const std::int64_t since_sync = (tick - across.front) * timing_.fields();
    const std::int64_t frame = timing_.ticks_per_frame();
    const std::int64_t vertical = (since_sync - floor_div(since_sync, frame) * frame) / row_ticks;
    return {.hsync = x >= across.front && x < across.front + across.sync,
            .vsync = vertical >= down.front && vertical < down.front + down.sync,
            .blank = x < across.blanking() || scan_on(static_cast<int>(tick / across.total())) < 0};
}

Instant Beam::next_blanking(Instant time) const {
    Instant next = never;
    for (const Field& field : fields()) {
        next = std::min(next, next_after(time, line_start(field.blanking_line)));
    }
    return next;
}

}  // namespace rasterlab
