// The fast paths of `PlannedPort`. Each gives exactly what `MemoryPort::access` would, for a write
// that ends before anything could see it half done: the deadline, or a fetch that it races.
// Within a gap of the bus plan its cycles are added up; across reservations the arbiter places
// them.
#pragma once

#include "plan/planned_port.hpp"

namespace rasterlab {

/// The cycles of a write that stays within one memory row of each stream.
struct PlannedPort::WriteShape {
    int columns = 1;
    std::int16_t split_columns =
        0;  ///< read first in every slice, as the write mask cannot spare their rest
    bool last_is_split = false;
};

/// What the shortcuts need of a paint, worked out once for many writes.
struct PlannedPort::Shortcut {
    Shortcut(const PlannedPort& port, const AccessRules& access, Surface surface)
        : rules(access),
          slices(int_size(access.slices())),
          streams(access.layout().streams() > 1 ? slices : 1),
          reading_slices(access.slices_that_read()),
          last_reads(access.slices().back().reads_first),
          timing(port.plan_.rules.timing),
          extent(port.extent_of(surface)),
          buffer(RowId{extent.line_address(0, port.buffer_of(surface))}),
          first_stream(stream_of(access.slices().front())),
          last_stream(stream_of(access.slices().back())),
          raced_row(port.is_shown(surface) ? port.fetch_.row_being_read() : -1),
          horizon(port.timeline_.deadline) {
        if (port.is_shown(surface))
            horizon = std::min(horizon, port.fetch_.quiet_until() - Duration{1});
    }

    [[nodiscard, gnu::always_inline]] WriteShape shape_of(int left, int right) const {
        const int columns =
            rules.layout().column_of(right - 1) - rules.layout().column_of(left) + 1;
        if (rules.mask_unit() == 1) return {columns};
        const bool head = rules.splits_mask_unit(left);
        const bool tail = rules.splits_mask_unit(right) || (columns == 1 && head);
        return {columns, static_cast<std::int16_t>((head && columns > 1 ? 1 : 0) + (tail ? 1 : 0)),
                tail};
    }
    /// Where its row begins, in words from the start of its stream.
    [[nodiscard]] std::int64_t row_of(Point pixel) const {
        return pixel.y * extent.line_words +
               rules.row_offsets()[to_size(rules.layout().column_of(pixel.x))];
    }
    [[nodiscard]] RowId stream_of(const AccessRules::Slice& slice) const {
        return buffer + slice.stream * extent.stream_words;
    }
    [[nodiscard]] int writes(WriteShape shape) const { return shape.columns * slices; }
    [[nodiscard]] int reads(WriteShape shape) const {
        return shape.split_columns * (slices - reading_slices) + shape.columns * reading_slices;
    }
    /// The last write, and the read before it if there is one: what the processor does not wait
    /// for.
    [[nodiscard]] int posted_cycles(WriteShape shape) const {
        return shape.last_is_split || last_reads ? 2 : 1;
    }

    // The times within a gap.
    [[nodiscard]] Duration total_time(WriteShape shape, bool starts_open) const {
        return timing.time(reads(shape) + writes(shape), streams - (starts_open ? 1 : 0));
    }
    [[nodiscard]] Duration posted_time(WriteShape shape, bool starts_open) const {
        const bool opens = writes(shape) == streams && (streams > 1 || !starts_open);
        return timing.time(posted_cycles(shape), opens ? 1 : 0);
    }

    const AccessRules& rules;
    int slices;
    int streams;
    int reading_slices;
    bool last_reads;
    AsyncTiming timing;
    MemoryMap::Extent extent;
    RowId buffer;
    RowId first_stream;
    RowId last_stream;
    int raced_row;
    Instant horizon;  ///< writes must end by this
};

/// The processor has settled. False, with nothing changed, if the write would pass the horizon.
[[gnu::always_inline]] inline bool PlannedPort::take_across_reservations(const Shortcut& shortcut,
                                                                         WriteShape shape,
                                                                         std::int64_t row) {
    PlacedCycles cycles(arbiter_, timeline_.now);
    // Planes that are streams of their own all read alike.
    const int all_cycles = shortcut.reads(shape) + shortcut.writes(shape);
    const int cycles_per_stream =
        shortcut.streams == 1
            ? all_cycles
            : shape.columns + (shortcut.last_reads ? shape.columns : shape.split_columns);
    if (cycles_per_stream == 1 && shortcut.first_stream + row != arbiter_.open_row()) {
        cycles.take_in_closed_rows(shortcut.streams - 1);
    } else {
        for (const AccessRules::Slice& slice :
             shortcut.rules.slices().first(to_size(shortcut.streams - 1))) {
            cycles.take(shortcut.stream_of(slice) + row, cycles_per_stream);
        }
    }
    cycles.take(shortcut.last_stream + row, cycles_per_stream - shortcut.posted_cycles(shape));
    cycles.hand_over();
    cycles.take(shortcut.last_stream + row, shortcut.posted_cycles(shape));
    return commit(cycles, shortcut.horizon);
}

/// Takes the cycles for a span without coverage, but does not store its pixels. False, with
/// nothing taken, if no shortcut holds.
[[gnu::always_inline]] inline bool PlannedPort::take_span_at_once(const Shortcut& shortcut,
                                                                  Point start, int width) {
    const std::int64_t row = shortcut.row_of(start);
    if (start.y == shortcut.raced_row || row != shortcut.row_of({start.x + width - 1, start.y}))
        return false;
    const WriteShape shape = shortcut.shape_of(start.x, start.x + width);
    const bool starts_open = shortcut.first_stream + row == arbiter_.open_row();
    const Duration total = shortcut.total_time(shape, starts_open);
    timeline_.settle();
    if (const Instant end = timeline_.now + total;
        end <= std::min(arbiter_.gap_end(), shortcut.horizon)) {
        commit_in_gap(total, shortcut.posted_time(shape, starts_open));
        arbiter_.set_open_row(shortcut.last_stream + row);
    } else if (end > shortcut.horizon || !take_across_reservations(shortcut, shape, row)) {
        return false;
    }
    timeline_.totals.reads += shortcut.reads(shape);
    timeline_.totals.writes += shortcut.writes(shape);
    return true;
}

}  // namespace rasterlab
