// The fast paths of `GapPort`. Each gives exactly what `access_by_runs` would, for a write
// that ends before anything could see it half done: the deadline, or a fetch that it races.
// Within a gap of the bus plan its cycles are added up; across reservations the arbiter places
// them.
#include <optional>

#include "drawing/gap_port.hpp"

namespace rasterlab {

/// The cycles of a write that stays within one memory row of each stream.
struct GapPort::WriteShape {
    int columns = 1;
    std::int16_t split_columns =
        0;  ///< read first in every slice, as the write mask cannot spare their rest
    bool last_is_split = false;
};

/// What the shortcuts need of a paint, worked out once for many writes.
struct GapPort::Shortcut {
    Shortcut(const GapPort& port, const AccessRules& access, Surface surface)
        : rules(access),
          slices(int_size(access.slices())),
          streams(access.layout().streams() > 1 ? slices : 1),
          reading_slices(access.slices_that_read()),
          last_reads(access.slices().back().reads_first),
          timing(port.plan_.rules.timing),
          bank(AccessRules::row_id(port.bank_of(surface), 0, 0, 0)),
          first_stream(bank + AccessRules::row_id(0, access.slices().front().stream, 0, 0)),
          last_stream(bank + AccessRules::row_id(0, access.slices().back().stream, 0, 0)),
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
    /// Less its bank and stream.
    [[nodiscard]] RowId row_of(Point pixel) const {
        return AccessRules::row_id(0, 0, pixel.y,
                                   rules.row_in_line()[to_size(rules.layout().column_of(pixel.x))]);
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

    // These two hold within a gap.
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
    RowId bank;
    RowId first_stream;
    RowId last_stream;
    int raced_row;
    Instant horizon;  ///< writes must end by this
};

bool GapPort::allows_shortcuts() const {
    return observer_ == nullptr && !overrides_display_ && arbiter_.has_gap();
}

/// The processor has settled. False, with nothing changed, if the write would pass the horizon.
[[gnu::always_inline]] inline bool GapPort::take_across_reservations(const Shortcut& shortcut,
                                                                     WriteShape shape, RowId row) {
    PlacedCycles cycles(arbiter_, timeline_.now);
    // Planes that are streams of their own all read alike.
    const int all_cycles = shortcut.reads(shape) + shortcut.writes(shape);
    const int cycles_per_stream =
        shortcut.streams == 1
            ? all_cycles
            : shape.columns + (shortcut.last_reads ? shape.columns : shape.split_columns);
    if (cycles_per_stream == 1 && row + shortcut.first_stream != arbiter_.open_row()) {
        cycles.take_in_closed_rows(shortcut.streams - 1);
    } else {
        const RowId in_bank = row + shortcut.bank;
        for (const AccessRules::Slice& slice :
             shortcut.rules.slices().first(to_size(shortcut.streams - 1))) {
            cycles.take(in_bank + AccessRules::row_id(0, slice.stream, 0, 0), cycles_per_stream);
        }
    }
    cycles.take(row + shortcut.last_stream, cycles_per_stream - shortcut.posted_cycles(shape));
    cycles.hand_over();
    cycles.take(row + shortcut.last_stream, shortcut.posted_cycles(shape));
    return commit(cycles, shortcut.horizon);
}

/// Takes the cycles for a span without coverage, but does not store its pixels. False, with
/// nothing taken, if no shortcut holds.
[[gnu::always_inline]] inline bool GapPort::take_span_at_once(const Shortcut& shortcut, Point start,
                                                              int width) {
    const RowId row = shortcut.row_of(start);
    if (start.y == shortcut.raced_row || row != shortcut.row_of({start.x + width - 1, start.y}))
        return false;
    const WriteShape shape = shortcut.shape_of(start.x, start.x + width);
    const bool starts_open = row + shortcut.first_stream == arbiter_.open_row();
    const Duration total = shortcut.total_time(shape, starts_open);
    timeline_.settle();
    if (const Instant end = timeline_.now + total;
        end <= std::min(arbiter_.gap_end(), shortcut.horizon)) {
        commit_in_gap(total, shortcut.posted_time(shape, starts_open));
        arbiter_.set_open_row(row + shortcut.last_stream);
    } else if (end > shortcut.horizon || !take_across_reservations(shortcut, shape, row)) {
        return false;
    }
    timeline_.totals.reads += shortcut.reads(shape);
    timeline_.totals.writes += shortcut.writes(shape);
    return true;
}

/// Leaves in `span` what no shortcut holds for.
void GapPort::write_leading_rows(SpanWrite& span, const AccessRules& rules) {
    if (!allows_shortcuts() || span.coverage != nullptr || can_write_blocks(span, rules)) return;
    const Shortcut shortcut(*this, rules, span.surface);
    const int end = span.start.x + span.width;
    // With one slice, a span that crosses memory rows is the same as a span for each.
    while (span.width > 0) {
        const int left = span.start.x;
        const WordLayout& layout = rules.layout();
        const int right =
            shortcut.slices > 1
                ? end
                : std::min(end, layout.first_pixel_of(rules.row_end(layout.column_of(left))));
        if (!take_span_at_once(shortcut, span.start, right - left)) return;
        timeline_.totals.pixels += span.surface == Surface::picture ? right - left : 0;
        memory_.store(span.surface).write(span, left, right, rules.planes(), timeline_.port_free);
        span.start.x = right;
        span.width = end - right;
        if (span.values != nullptr) span.values += right - left;
    }
}

void GapPort::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    picture_rules_.prepare(paint);
    const bool quick = allows_shortcuts() && !picture_rules_.slices().empty() &&
                       !can_write_blocks({}, picture_rules_);
    const Blend blend = Blend::of({paint.color, paint.op, picture_rules_.planes()});
    const Pixel all_planes = picture_rules_.layout().all_planes();
    PixelStore& store = memory_.store(Surface::picture);
    store.visit([&](auto& cells) {
        std::optional<Shortcut> shortcut;
        for (const SolidSpan& span : spans) {
            timeline_.work(span.work);
            if (quick && !shortcut) shortcut.emplace(*this, picture_rules_, Surface::picture);
            if (!quick || !take_span_at_once(*shortcut, span.start, span.width)) {
                write_span({Surface::picture, span.start, span.width, paint});
                shortcut.reset();
                continue;
            }
            timeline_.totals.pixels += span.width;
            store.change_times()[to_size(span.start.y)] = timeline_.port_free;
            blend.apply_to_all(std::span(&cells[span.start], to_size(span.width)), all_planes);
        }
    });
}

/// Writes leading pixels while a shortcut holds, and returns how many. The work for the first has
/// been done, and then that for the first one left. A pixel that `is_special` may need other cycles
/// than the rest. The functions come by value, as a store to a byte could change what is in memory.
template <typename RowOf, typename Special, typename Store>
[[gnu::noinline]] std::size_t GapPort::write_pixels_at_once(const Shortcut& shortcut,
                                                            std::span<const Point> pixels,
                                                            Duration work, RowOf row_of,
                                                            Special is_special, Store store) {
    const WriteShape shape = shortcut.rules.mask_unit() > 1 ? WriteShape{1, 1, true} : WriteShape{};
    // By whether a pixel is in the memory row of the one before. Of several streams, that is
    // closed.
    const bool stays_open = shortcut.streams == 1;
    const std::array costs{shortcut.total_time(shape, false),
                           shortcut.total_time(shape, stays_open)};
    const std::array strides{
        costs[0] + std::max(Duration{}, work - shortcut.posted_time(shape, false)),
        costs[1] + std::max(Duration{}, work - shortcut.posted_time(shape, stays_open))};
    const bool is_one_cycle = shortcut.reads(shape) + shortcut.writes(shape) == 1;
    const auto last = pixels.end() - 1;
    for (auto next = pixels.begin();; timeline_.work(work)) {
        timeline_.settle();
        const bool starts_open =
            shortcut.row_of(*next) + shortcut.first_stream == arbiter_.open_row();
        Instant limit =
            starts_open && !stays_open ? Instant{} : std::min(arbiter_.gap_end(), shortcut.horizon);
        const auto first = next;
        Instant now = timeline_.now;
        std::int64_t in_open_rows = 0;
        Waits stalled;
        for (RowId row = starts_open ? row_of(*next) : RowId::none; next != last; ++next) {
            const Point pixel = *next;
            const std::size_t is_open = std::exchange(row, row_of(pixel)) == row_of(pixel) ? 1 : 0;
            if (is_special(pixel)) break;
            if (now + costs[is_open] <= limit) [[likely]] {
                now += strides[is_open];
                in_open_rows += static_cast<std::int64_t>(is_open);
            } else {
                if (!is_one_cycle || limit == shortcut.horizon) break;
                Instant start = now;
                const Reservation* passed = arbiter_.grant_after_next(start, shortcut.horizon);
                if (passed == nullptr) break;
                const Duration stall = std::max(Duration{}, start + costs[0] - now - work);
                (passed->owner == BusOwner::refresh ? stalled.refresh : stalled.scanout) +=
                    std::min(stall, start - now);
                now += work + stall;
                limit = std::min(arbiter_.gap_end(), shortcut.horizon);
            }
            store(pixel);
        }
        if (const std::int64_t count = next - first; count > 0) {
            timeline_.totals.work += count * work;
            timeline_.totals.memory +=
                now - timeline_.now - count * work - stalled.scanout - stalled.refresh;
            timeline_.totals.wait_scanout += stalled.scanout;
            timeline_.totals.wait_refresh += stalled.refresh;
            timeline_.totals.pixels += count;
            timeline_.totals.reads += count * shortcut.reads(shape);
            timeline_.totals.writes += count * shortcut.writes(shape);
            timeline_.now = now;
            drawing_time_ += (count - in_open_rows) * costs[0] + in_open_rows * costs[1];
            arbiter_.set_open_row(shortcut.row_of(next[-1]) + shortcut.last_stream);
        }
        // This pixel crosses a reservation, or is the last and stays in flight.
        if (!take_span_at_once(shortcut, *next, 1)) return to_size(next - pixels.begin());
        ++timeline_.totals.pixels;
        store(*next);
        if (next++ == last) return pixels.size();
    }
}

template <typename Cell>
std::size_t GapPort::write_leading_pixels(Grid<Cell>& cells, std::span<const Point> pixels,
                                          Duration work, Blend blend) {
    const AccessRules& rules = picture_rules_;
    const Shortcut shortcut(*this, rules, Surface::picture);
    // Any time within these writes tells scan-out that their rows have changed.
    const auto cell_at = [origin = cells.cells().data(), pitch = std::ptrdiff_t{cells.width()},
                          changed_at = memory_.store(Surface::picture).change_times().data(),
                          time = std::max(timeline_.now, timeline_.port_free) +
                                 shortcut.timing.cycle(true)](Point pixel) -> Cell& {
        changed_at[pixel.y] = time;
        return origin[pixel.y * pitch + pixel.x];
    };
    // The last pixel of a line may be alone in its mask unit, and so need no read.
    const int lone_x = rules.mask_unit() > 1 ? cells.width() - 1 : -1;
    if (rules.row_in_line().back() == 0 && lone_x < 0 && shortcut.raced_row < 0 &&
        (blend.keep & rules.layout().all_planes()) == 0) {
        return write_pixels_at_once(
            shortcut, pixels, work, [](Point pixel) { return RowId{pixel.y}; },
            [](Point /*pixel*/) { return false; },
            [cell_at, color = static_cast<Cell>(blend.flip)](Point pixel) {
                cell_at(pixel) = color;
            });
    }
    return write_pixels_at_once(
        shortcut, pixels, work, [&shortcut](Point pixel) { return shortcut.row_of(pixel); },
        [lone_x, raced_row = shortcut.raced_row](Point pixel) {
            return pixel.y == raced_row || pixel.x == lone_x;
        },
        [cell_at, blend](Point pixel) {
            Cell& cell = cell_at(pixel);
            cell = blend.applied_to(cell);
        });
}

void GapPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                           const Paint& paint) {
    picture_rules_.prepare(paint);
    const bool quick = allows_shortcuts() && !picture_rules_.slices().empty();
    const Blend blend = Blend::of({paint.color, paint.op, picture_rules_.planes()});
    memory_.store(Surface::picture).visit([&](auto& cells) {
        for (std::size_t i = 0; i < pixels.size(); ++i) {
            timeline_.work(i == 0 ? work : work_between);
            if (quick) i += write_leading_pixels(cells, pixels.subspan(i), work_between, blend);
            if (i < pixels.size()) write_span({Surface::picture, pixels[i], 1, paint});
        }
    });
}

}  // namespace rasterlab
