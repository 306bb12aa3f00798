// The fast paths of `DrawingPort`. Each gives exactly what `access_by_runs` would, for writes that
// end before anything else can happen: a reservation, the deadline, or a fetch that they race.
#include "machine/drawing_port.hpp"

namespace rasterlab {

Instant DrawingPort::shortcut_horizon(Surface surface) const {
    if (observer_ != nullptr || overrides_display_) return Instant::min();
    const Instant horizon = std::min(arbiter_.gap_end(), timeline_.deadline);
    return is_shown(surface) ? std::min(horizon, scanout_.quiet_until() - Duration{1}) : horizon;
}

bool DrawingPort::write_span_at_once(const SpanWrite& span, const AccessRules& rules) {
    const WordLayout& layout = rules.layout();
    const int right = span.start.x + span.width;
    const int first = layout.column_of(span.start.x);
    const int last = layout.column_of(right - 1);
    const int row = rules.row_in_line()[to_size(first)];
    if (span.coverage != nullptr || row != rules.row_in_line()[to_size(last)] ||
        can_write_blocks(span, rules) ||
        (is_shown(span.surface) && span.start.y == scanout_.row_being_read())) {
        return false;
    }
    const auto slices = rules.slices();
    const int columns = last - first + 1;
    const bool head_splits = rules.splits_mask_unit(span.start.x);
    const bool tail_splits = rules.splits_mask_unit(right) || (columns == 1 && head_splits);
    const int split_columns = (head_splits && columns > 1 ? 1 : 0) + (tail_splits ? 1 : 0);
    const int writes = columns * int_size(slices);
    const int reads =
        split_columns * int_size(slices) + (columns - split_columns) * rules.slices_that_read();

    const int bank = bank_of(span.surface);
    const bool starts_open =
        AccessRules::row_id(bank, slices.front().stream, span.start.y, row) == arbiter_.open_row();
    const int streams = layout.streams() > 1 ? int_size(slices) : 1;
    const Duration opening = cycle_ - open_row_cycle_;
    const Duration total =
        (reads + writes) * open_row_cycle_ + (streams - (starts_open ? 1 : 0)) * opening;
    const Instant end = std::max(timeline_.now, timeline_.port_free) + total;
    if (end > shortcut_horizon(span.surface)) return false;

    const bool last_opens = writes == streams && (streams > 1 || !starts_open);
    const Duration last_access =
        (tail_splits || slices.back().reads_first ? 2 : 1) * open_row_cycle_ +
        (last_opens ? opening : Duration{});
    timeline_.settle();
    timeline_.totals.memory += total - last_access;
    timeline_.now = end - last_access;
    timeline_.port_free = end;
    timeline_.totals.reads += reads;
    timeline_.totals.writes += writes;
    timeline_.totals.pixels += span.surface == Surface::picture ? span.width : 0;
    drawing_time_ += total;
    arbiter_.set_open_row(AccessRules::row_id(bank, slices.back().stream, span.start.y, row));
    memory_.store(span.surface).write(span, span.start.x, right, rules.planes(), end);
    return true;
}

/// Writes leading pixels while the shortcut holds, and returns how many. The work for the first
/// has been done and the port is free; the same then holds for the first one left, if any.
template <typename Cell>
std::size_t DrawingPort::write_pixels_at_once(Grid<Cell>& cells, std::span<const Point> pixels,
                                              std::span<const Duration> work, const Paint& paint) {
    const AccessRules& rules = picture_rules_;
    const WordLayout layout = rules.layout();
    const auto slices = rules.slices();
    const int reads = rules.mask_unit() > 1 ? int_size(slices) : rules.slices_that_read();
    // The one pixel that may be alone in its mask unit, and so need no read.
    const int lone_x = rules.mask_unit() > 1 ? layout.width() - 1 : -1;
    const Duration opening = cycle_ - open_row_cycle_;
    const int streams = layout.streams() > 1 ? int_size(slices) : 1;
    const Duration if_open = (reads + int_size(slices)) * open_row_cycle_ + (streams - 1) * opening;
    // How long the processor is free while the pixel's last slice is in flight.
    const Duration overlap =
        slices.size() == 1
            ? cycle_ + open_row_cycle_
            : (rules.mask_unit() > 1 || slices.back().reads_first ? 2 : 1) * open_row_cycle_ +
                  (streams > 1 ? opening : Duration{});
    const auto first_stream = static_cast<std::int64_t>(
        AccessRules::row_id(memory_.drawn_index(), slices.front().stream, 0, 0));
    const auto last_stream = static_cast<std::int64_t>(
        AccessRules::row_id(memory_.drawn_index(), slices.back().stream, 0, 0));

    const Instant horizon = shortcut_horizon(Surface::picture);
    const int raced_row = memory_.single() ? scanout_.row_being_read() : -1;
    const Blend blend = Blend::of({paint.color, paint.op, rules.planes()});
    const int* const row_in_line = rules.row_in_line().data();
    Instant* const changed_at = memory_.store(Surface::picture).change_times().data();
    Cell* const origin = cells.cells().data();

    auto open_row = static_cast<std::int64_t>(arbiter_.open_row());
    Instant now = timeline_.now;
    Instant port_free = timeline_.port_free;
    Duration worked{};
    Duration drawing{};
    std::size_t done = 0;
    for (;;) {
        const Point pixel = pixels[done];
        const auto row = static_cast<std::int64_t>(
            AccessRules::row_id(0, 0, pixel.y, row_in_line[layout.column_of(pixel.x)]));
        const Duration cost = row + first_stream == open_row ? if_open : if_open + opening;
        if (now + cost > horizon || pixel.y == raced_row || pixel.x == lone_x) break;
        port_free = now + cost;
        now = std::max(now, port_free - overlap);
        drawing += cost;
        open_row = row + last_stream;
        Cell& cell = origin[std::ptrdiff_t{pixel.y} * layout.width() + pixel.x];
        cell = blend.applied_to(cell);
        changed_at[pixel.y] = port_free;
        if (++done == pixels.size()) break;
        worked += work[done];
        now = std::max(now + work[done], port_free);
    }

    const auto count = static_cast<std::int64_t>(done);
    timeline_.totals.work += worked;
    timeline_.totals.memory += now - timeline_.now - worked;
    timeline_.totals.pixels += count;
    timeline_.totals.reads += count * reads;
    timeline_.totals.writes += count * int_size(slices);
    timeline_.now = now;
    timeline_.port_free = port_free;
    drawing_time_ += drawing;
    arbiter_.set_open_row(RowId{open_row});
    return done;
}

void DrawingPort::write_pixels(std::span<const Point> pixels, std::span<const Duration> work,
                               const Paint& paint) {
    picture_rules_.prepare(paint);
    if (picture_rules_.slices().empty()) {
        for (const Duration time : work) timeline_.work(time);
        return;
    }
    memory_.store(Surface::picture).visit([&](auto& cells) {
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            timeline_.work(work[i]);
            timeline_.settle();
            i += write_pixels_at_once(cells, pixels.subspan(i), work.subspan(i), paint);
            if (i < pixels.size()) access_by_runs({Surface::picture, pixels[i], 1, paint}, false);
        }
    });
}

}  // namespace rasterlab
