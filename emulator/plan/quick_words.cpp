// The fast paths of `PlannedPort` where a column is one word that needs no read before a write:
// reads, spans with values or coverage, and fragments. As those of shortcuts.hpp, each gives
// exactly what the accesses one by one would, for a span that ends before anything could see it
// half done.
#include "plan/planned_port.hpp"

namespace rasterlab {
namespace {

[[gnu::always_inline]] inline bool is_simple(const AccessRules& rules, const SpanWrite& span) {
    return rules.writes_plain_words() && rules.lies_in_one_row(span);
}

[[gnu::always_inline]] inline int words_reached(const WordLayout& layout, const SpanWrite& span) {
    if (span.width == 0) return 0;
    const int first = layout.column_of(span.start.x);
    if (span.coverage == nullptr)
        return layout.column_of(span.start.x + span.width - 1) - first + 1;
    return layout.columns_covered(span.start.x, {span.coverage, to_size(span.width)});
}

int covered_pixels(const SpanWrite& span) {
    if (span.coverage == nullptr) return span.width;
    int covered = 0;
    for (const std::uint8_t flag : std::span(span.coverage, to_size(span.width)))
        covered += flag != 0 ? 1 : 0;
    return covered;
}

}  // namespace

[[gnu::always_inline]] inline RowId PlannedPort::row_of(const AccessRules& rules,
                                                        const SpanWrite& span) const {
    return RowId{line_address(span) +
                 rules.row_offsets()[to_size(rules.layout().column_of(span.start.x))]};
}

/// The processor waits for all but the last `posted`, which is 0 or 1.
[[gnu::always_inline]] inline bool PlannedPort::take_at_once(RowId row, int cycles, int posted,
                                                             Instant horizon) {
    const AsyncTiming& timing = plan_.rules.timing;
    const Instant start = std::max(timeline_.now, timeline_.port_free);
    const bool is_open = row == arbiter_.open_row();
    if (const Duration total = timing.time(cycles, is_open ? 0 : 1);
        start + total <= std::min(arbiter_.gap_end(), horizon)) {
        timeline_.settle();
        commit_in_gap(total, posted * timing.cycle(is_open || cycles > 1));
        arbiter_.set_open_row(row);
        return true;
    }
    PlacedCycles placed(arbiter_, start);
    placed.take(row, cycles - posted);
    placed.hand_over();
    placed.take(row, posted);
    return commit(placed, horizon);
}

void PlannedPort::read_words(const SpanWrite& span) {
    const AccessRules& rules = rules_.of(span.surface);
    const int words = words_reached(rules.layout(), span);
    if (allows_shortcuts() && is_simple(rules, span) &&
        take_at_once(row_of(rules, span), words, 0, timeline_.deadline)) {
        timeline_.totals.reads += words;
    } else {
        access(span, Purpose::read);
    }
}

bool PlannedPort::write_plain_words(const SpanWrite& span, const AccessRules& rules) {
    if (!allows_shortcuts() || !is_simple(rules, span) || can_write_blocks(span, rules))
        return false;
    const int words = words_reached(rules.layout(), span);
    if (words == 0) return true;
    if (!take_at_once(row_of(rules, span), words, 1, horizon_of(span))) return false;
    timeline_.totals.writes += words;
    timeline_.totals.pixels += span.surface == Surface::picture ? covered_pixels(span) : 0;
    memory_.store(span.surface)
        .write(span, span.start.x, span.start.x + span.width, rules.planes(), timeline_.port_free);
    return true;
}

[[gnu::always_inline]] inline bool PlannedPort::write_fragments_at_once(
    const FragmentSpan& fragments) {
    if (!allows_shortcuts() || !fragments.reads_depth || fragments.reads_color ||
        !fragments.texels.empty())
        return false;
    const SpanWrite& color = fragments.color;
    const SpanWrite tested = fragments.depth_read();
    const SpanWrite passed{Surface::picture, color.start, color.width, {}, nullptr, color.coverage};
    const bool writes = passed.width > 0;
    rules_.depth.prepare({});
    if (writes) rules_.picture.prepare(color.paint);
    if (!is_simple(rules_.depth, tested) || (writes && !is_simple(rules_.picture, passed)))
        return false;

    const int reads = words_reached(rules_.depth.layout(), tested);
    const int color_words = words_reached(rules_.picture.layout(), passed);
    const int depth_words = words_reached(rules_.depth.layout(), passed);
    const RowId depth_row = row_of(rules_.depth, tested);
    const RowId color_row = writes ? row_of(rules_.picture, passed) : depth_row;
    const Instant horizon = horizon_of(passed);

    const AsyncTiming& timing = plan_.rules.timing;
    const Instant shaded = timeline_.now + fragments.width * fragments.shading;
    const Instant start = std::max(timeline_.now, timeline_.port_free);
    const Duration total =
        timing.time(reads + depth_words + color_words,
                    (depth_row == arbiter_.open_row() ? 0 : 1) + (writes ? 1 : 0));
    if (start + total <= std::min(arbiter_.gap_end(), horizon)) {
        timeline_.settle();
        commit_in_gap(total, writes ? timing.cycle(color_words > 1) : Duration{});
        arbiter_.set_open_row(color_row);
    } else {
        PlacedCycles cycles(arbiter_, start);
        cycles.take(depth_row, reads + depth_words);
        cycles.take(color_row, color_words - 1);
        cycles.hand_over();
        cycles.take(color_row, writes ? 1 : 0);
        if (!commit(cycles, horizon)) return false;
    }
    timeline_.totals.reads += reads;
    timeline_.totals.writes += depth_words + color_words;
    if (writes) {
        const Instant end = timeline_.port_free;
        memory_.store(Surface::depth)
            .write_blocks(fragments.depth_write(), rules_.depth.planes(), end);
        memory_.store(Surface::picture).write_blocks(color, rules_.picture.planes(), end);
        timeline_.totals.pixels += covered_pixels(passed);
    }
    timeline_.work_until(shaded);
    return true;
}

void PlannedPort::write_fragments(const FragmentSpan& fragments) {
    if (!write_fragments_at_once(fragments)) MemoryPort::write_fragments(fragments);
}

}  // namespace rasterlab
