// The shortcuts for spans without coverage.
#include <optional>

#include "plan/shortcuts.hpp"

namespace rasterlab {

/// Leaves in `span` what no shortcut holds for.
void PlannedPort::write_leading_rows(SpanWrite& span, const AccessRules& rules) {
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

/// Solid spans of plain words that follow each other, and their sums so far. It lives on the stack,
/// as a store to a byte could change whatever else is in memory.
struct PlannedPort::SpanRun {
    SpanRun(const PlannedPort& port, const Shortcut& shortcut)
        : page(shortcut.timing.cycle(true)),
          opening(shortcut.timing.full_cycle() - page),
          horizon(shortcut.horizon),
          limit(std::min(port.arbiter_.gap_end(), horizon)),
          now(port.timeline_.now),
          port_free(port.timeline_.port_free),
          display_from(port.overridden_ ? port.overridden_->next(port_free).start : never),
          open_row(port.arbiter_.open_row()) {}

    /// False, with nothing changed, if they pass the horizon or more than one reservation, or if
    /// the last cycle has to wait.
    [[gnu::always_inline]] bool take(PlannedPort& port, Duration work_before, RowId row,
                                     int cycles) {
        const Instant start = std::max(now + work_before, port_free);
        const bool is_open = row == open_row && start <= std::max(port_free, display_from);
        const Duration first = is_open ? Duration{} : opening;
        Duration total = first + cycles * page;
        Instant end = start + total;
        if (end > limit) [[unlikely]] {
            const std::int64_t early = std::max<std::int64_t>(0, (limit - start - first) / page);
            const Duration before = early > 0 ? first + early * page : Duration{};
            const Duration after = opening + (cycles - early) * page;
            Instant resumed = start + before;
            const Reservation* passed =
                limit != horizon && cycles - early > 1
                    ? port.arbiter_.grant_after_next(resumed, after, horizon)
                    : nullptr;
            if (passed == nullptr) return false;
            (passed->owner == BusOwner::refresh ? stalled.refresh : stalled.scanout) +=
                resumed - start - before;
            limit = std::min(port.arbiter_.gap_end(), horizon);
            total = before + after;
            end = resumed + after;
            if (end > display_from) {
                port.run_over_display(start, start + before);
                display_from = port.run_over_display(resumed, end);
            }
        } else if (end > display_from) [[unlikely]] {
            display_from = port.run_over_display(start, end);
        }
        now = end - (cycles == 1 ? total : page);
        port_free = end;
        open_row = row;
        work += work_before;
        port_time += total;
        words += cycles;
        return true;
    }

    void commit(PlannedPort& port, Duration first_work, std::int64_t pixels) const {
        Timeline& timeline = port.timeline_;
        // The first span's stall may be blamed on others.
        timeline.work(first_work);
        timeline.settle();
        timeline.pass_until(now, work - first_work, stalled);
        timeline.totals.writes += words;
        timeline.totals.pixels += pixels;
        timeline.port_free = port_free;
        port.drawing_time_ += port_time;
        port.arbiter_.set_open_row(open_row);
    }

    Duration page;
    Duration opening;  ///< what a closed row adds
    Instant horizon;
    Instant limit;  ///< that, or the gap's end
    Instant now;
    Instant port_free;
    Instant display_from;  ///< after `port_free`, where drawing goes before the display
    RowId open_row;
    Duration work{};
    Duration port_time{};
    Waits stalled;
    std::int64_t words = 0;
};

/// Writes leading spans while a `SpanRun` can take them, and returns how many.
template <typename Cell>
std::size_t PlannedPort::write_leading_spans(const Shortcut& shortcut, Grid<Cell>& cells,
                                             std::span<const SolidSpan> spans, Cell color) {
    const int shift = std::countr_zero(to_size(shortcut.rules.layout().pixels_per_column()));
    const int* const row_offsets = shortcut.rules.row_offsets().data();
    const std::int64_t line_words = shortcut.extent.line_words;
    const int raced_row = shortcut.raced_row;
    const RowId stream = shortcut.first_stream;
    Instant* const changed_at = memory_.store(Surface::picture).change_times().data();
    Cell* const origin = cells.cells().data();
    const std::ptrdiff_t pitch = cells.width();
    SpanRun run(*this, shortcut);
    std::int64_t pixels = 0;
    auto next = spans.begin();
    for (; next != spans.end(); ++next) {
        const auto [work, start, width] = *next;
        const int first = start.x >> shift;
        const int last = (start.x + width - 1) >> shift;
        const RowId row = stream + (start.y * line_words + row_offsets[first]);
        if (row_offsets[first] != row_offsets[last] || start.y == raced_row ||
            !run.take(*this, work, row, last - first + 1))
            break;
        changed_at[start.y] = run.port_free;
        pixels += width;
        std::fill_n(origin + start.y * pitch + start.x, width, color);
    }
    if (next != spans.begin()) run.commit(*this, spans.front().work, pixels);
    return to_size(next - spans.begin());
}

void PlannedPort::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    rules_.picture.prepare(paint);
    const bool is_usual = !rules_.picture.slices().empty() && !can_write_blocks({}, rules_.picture);
    const bool quick = is_usual && allows_shortcuts();
    const Blend blend = Blend::of({paint.color, paint.op, rules_.picture.planes()});
    const Pixel all_planes = rules_.picture.layout().all_planes();
    const bool is_plain = is_usual && can_add_cycles() && rules_.picture.writes_plain_words() &&
                          (blend.keep & all_planes) == 0;
    PixelStore& store = memory_.store(Surface::picture);
    store.visit([&]<typename Cell>(Grid<Cell>& cells) {
        std::optional<Shortcut> shortcut;
        for (std::size_t i = 0; i < spans.size(); ++i) {
            if ((quick || is_plain) && !shortcut)
                shortcut.emplace(*this, rules_.picture, Surface::picture);
            if (is_plain)
                i += write_leading_spans(*shortcut, cells, spans.subspan(i),
                                         static_cast<Cell>(blend.flip));
            if (i == spans.size()) return;
            const SolidSpan& span = spans[i];
            timeline_.work(span.work);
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

}  // namespace rasterlab
