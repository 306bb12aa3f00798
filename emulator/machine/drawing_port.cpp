#include "machine/drawing_port.hpp"

#include <numeric>

namespace rasterlab {

DrawingPort::DrawingPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                         Scanout& scanout, Timeline& timeline)
    : plan_(plan),
      memory_(memory),
      scanout_(scanout),
      timeline_(timeline),
      cycle_(config.memory.cycle),
      open_row_cycle_(config.memory.open_row_cycle()),
      block_words_(config.memory.block_write),
      overrides_display_(config.memory.arbitration == Arbitration::processor &&
                         !config.framebuffer.split_banks),
      arbiter_(plan, config.memory, !overrides_display_ && !config.framebuffer.split_banks),
      picture_rules_(WordLayout::of_picture(config), config.memory),
      scratch_rules_(WordLayout::of_scratch(config), config.memory) {}

void DrawingPort::write_span(const SpanWrite& span) {
    AccessRules& rules = rules_for(span.surface);
    rules.prepare(span.paint);
    if (!rules.slices().empty() && !write_span_at_once(span, rules)) access_by_runs(span, false);
}

void DrawingPort::read_span(Surface surface, Point start, Pixel planes, std::span<Pixel> pixels) {
    const SpanWrite span{surface, start, int_size(pixels), {.planes = planes}};
    rules_for(surface).prepare(span.paint);
    access_by_runs(span, true);
    memory_.store(surface).read(start, planes, pixels);
}

/// In the order of the addresses: a plane at a time if planar, else a column at a time.
void DrawingPort::access_by_runs(const SpanWrite& span, bool reading) {
    const AccessRules& rules = rules_for(span.surface);
    const WordLayout& layout = rules.layout();
    const int first = layout.column_of(span.start.x);
    const int end = layout.column_of(span.start.x + span.width - 1) + 1;
    if (layout.words_per_column() > 1) {
        for (int column = first; column < end; ++column) {
            for (const AccessRules::Slice& slice : rules.slices()) {
                perform(span, {slice, reading ? Kind::read : kind_of(span, rules, slice, column),
                               column});
            }
        }
        return;
    }
    for (const AccessRules::Slice& slice : rules.slices()) {
        for (int column = first; column < end;) {
            const Run run = reading ? Run{slice, Kind::read, column,
                                          std::min(end, rules.row_end(column)) - column}
                                    : next_run(span, rules, slice, column);
            perform(span, run);
            column += run.units * run.columns_per_unit;
        }
    }
}

DrawingPort::Kind DrawingPort::kind_of(const SpanWrite& span, const AccessRules& rules,
                                       const AccessRules::Slice& slice, int column) {
    const int left = std::max(span.start.x, rules.layout().first_pixel_of(column));
    const int right =
        std::min(span.start.x + span.width, rules.layout().first_pixel_of(column + 1));
    bool splits = false;
    if (span.coverage == nullptr) {
        splits = rules.splits_mask_unit(left) || rules.splits_mask_unit(right);
    } else if (rules.mask_unit() == 1) {
        const std::uint8_t* const flags = span.coverage + (left - span.start.x);
        if (std::accumulate(flags, flags + (right - left), 0) == 0) return Kind::untouched;
    } else {
        bool any = false;
        bool covered = false;
        for (int x = left; x <= right; ++x) {
            const bool before =
                std::exchange(covered, x < right && span.coverage[x - span.start.x] != 0);
            any |= covered;
            splits |= covered != before && rules.splits_mask_unit(x);
        }
        if (!any) return Kind::untouched;
    }
    return slice.reads_first || splits ? Kind::read_modify_write : Kind::write;
}

bool DrawingPort::can_write_blocks(const SpanWrite& span, const AccessRules& rules) const {
    return block_words_ > 1 && span.values == nullptr && span.coverage == nullptr &&
           rules.layout().words_per_column() == 1;
}

DrawingPort::Run DrawingPort::next_run(const SpanWrite& span, const AccessRules& rules,
                                       const AccessRules::Slice& slice, int column) const {
    const WordLayout& layout = rules.layout();
    const int right = span.start.x + span.width;
    const int end = std::min(layout.column_of(right - 1) + 1, rules.row_end(column));
    Run run{slice, kind_of(span, rules, slice, column), column};
    const auto is_alike = [&](int other) { return kind_of(span, rules, slice, other) == run.kind; };
    if (span.coverage != nullptr) {
        while (column + run.units < end && is_alike(column + run.units)) ++run.units;
        return run;
    }
    if (run.kind == Kind::write && can_write_blocks(span, rules)) {
        // A block is aligned within its row and covered whole; the words around go singly.
        const int whole_end =
            std::min(end, right == layout.width() ? layout.columns() : layout.column_of(right));
        if ((column - rules.row_begin(column)) % block_words_ == 0 &&
            layout.first_pixel_of(column) >= span.start.x && column + block_words_ <= whole_end) {
            run.units = (whole_end - column) / block_words_;
            run.columns_per_unit = block_words_;
        }
        return run;
    }
    // Only the two end words can differ from the rest.
    if (column + 1 < end && is_alike(column + 1))
        run.units = end - column - (is_alike(end - 1) ? 0 : 1);
    return run;
}

/// The processor hands over each access when the one before has ended, and goes on after the
/// last of a write.
void DrawingPort::perform(const SpanWrite& span, Run run) {
    if (run.kind == Kind::untouched) return;
    timeline_.settle();
    if (run.kind == Kind::read) {
        take_cycles(span, run, true);
        return;
    }
    if (run.units > 1) {
        --run.units;
        take_cycles(span, run, true);
        run.column += run.units * run.columns_per_unit;
        run.units = 1;
    }
    take_cycles(span, run, false);
}

void DrawingPort::take_cycles(const SpanWrite& span, const Run& run, bool processor_waits) {
    const AccessRules& rules = rules_for(span.surface);
    const int bank = bank_of(span.surface);
    const RowId row = AccessRules::row_id(bank, run.slice.stream, span.start.y,
                                          rules.row_in_line()[to_size(run.column)]);
    const int pair_shift = run.kind == Kind::read_modify_write ? 1 : 0;
    const auto x_at = [&](int unit) {
        return std::clamp(rules.layout().first_pixel_of(run.column + unit * run.columns_per_unit),
                          span.start.x, span.start.x + span.width);
    };
    for (int done = 0; done < run.units << pair_shift;) {
        const Grant grant = take(row, (run.units << pair_shift) - done);
        const int first_unit = done >> pair_shift;
        done += grant.cycles;
        const int writes = run.kind == Kind::read ? 0 : (done >> pair_shift) - first_unit;
        timeline_.totals.writes += writes;
        timeline_.totals.reads += grant.cycles - writes;
        const int left = x_at(first_unit);
        const int right =
            x_at(writes > 0 ? first_unit + writes : (done + pair_shift) >> pair_shift);
        if (writes > 0) commit(span, run, left, right, grant.end);
        if (processor_waits) timeline_.settle();
        if (observer_ == nullptr) continue;
        observer_->on_access(
            {grant.start,
             grant.end,
             grant.cycles - writes,
             writes,
             grant.row_was_open,
             span.surface,
             bank,
             {left, span.start.y},
             right - left,
             run.slice.planes,
             span.coverage != nullptr ? span.coverage + (left - span.start.x) : nullptr});
    }
}

/// Returns when the cycles granted have ended.
Grant DrawingPort::take(RowId row, int wanted) {
    timeline_.reach(timeline_.now);
    if (observer_ != nullptr && observer_->wants_single_cycles()) wanted = 1;
    const Instant earliest = std::max(timeline_.now, timeline_.port_free);
    const Grant grant =
        overrides_display_
            ? take_from_display(earliest, row, wanted)
            : arbiter_.grant(earliest, row, wanted, timeline_.deadline, timeline_.in_flight);
    timeline_.port_free = grant.end;
    in_flight_since_ = grant.start;
    timeline_.reach(grant.end);
    in_flight_since_ = never;
    drawing_time_ += grant.end - grant.start;
    if (overrides_display_) stolen_time_ += display_time(grant.start, grant.end);
    return grant;
}

/// `processor` arbitration. Cycles that overlap a fetch go one by one, to commit in order with it.
Grant DrawingPort::take_from_display(Instant earliest, RowId row, int wanted) {
    if (earliest > timeline_.port_free &&
        display_time(timeline_.port_free, earliest) > Duration::zero()) {
        arbiter_.set_open_row(RowId::none);
    }
    Instant limit = std::min(timeline_.deadline, earliest + wanted * cycle_);
    plan_.for_each_reserved(earliest, limit,
                            [&](Instant start, Instant /*end*/, BusOwner /*owner*/) {
                                limit = std::min(limit, start);
                            });
    const Grant grant = arbiter_.grant(earliest, row, wanted, limit, timeline_.in_flight);
    scanout_.spoil(grant.start, grant.end);
    return grant;
}

Duration DrawingPort::display_time(Instant from, Instant to) const {
    Duration total{};
    plan_.for_each_reserved(from, to, [&](Instant start, Instant end, BusOwner owner) {
        if (owner == BusOwner::scanout) total += end - start;
    });
    return total;
}

void DrawingPort::commit(const SpanWrite& span, const Run& run, int left, int right, Instant time) {
    if (is_shown(span.surface)) scanout_.before_write(span.start.y, time);
    memory_.store(span.surface).write(span, left, right, run.slice.planes, time);
    // A pixel counts once, when its last slice lands.
    if (span.surface != Surface::picture || run.slice.index != picture_rules_.slices().back().index)
        return;
    timeline_.totals.pixels += right - left;
    if (span.coverage != nullptr) {
        timeline_.totals.pixels -= std::count(span.coverage + (left - span.start.x),
                                              span.coverage + (right - span.start.x), 0);
    }
}

}  // namespace rasterlab
