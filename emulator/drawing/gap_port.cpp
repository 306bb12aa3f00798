#include "drawing/gap_port.hpp"

namespace rasterlab {

DrawingPort::DrawingPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                         Scanout& scanout, Timeline& timeline)
    : plan_(plan),
      memory_(memory),
      scanout_(scanout),
      timeline_(timeline),
      overrides_display_(config.memory.arbitration == Arbitration::processor &&
                         !config.framebuffer.split_banks),
      arbiter_(plan, drawing_yields(config)),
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

void DrawingPort::access_by_runs(const SpanWrite& span, bool reading) {
    for_each_run(span, rules_for(span.surface), reading,
                 [&](const WordRun& run) { perform(span, run); });
}

/// The processor hands over each access when the one before has ended, and goes on after the
/// last of a write.
void DrawingPort::perform(const SpanWrite& span, WordRun run) {
    if (run.kind == RunKind::untouched) return;
    timeline_.settle();
    if (run.kind == RunKind::read) {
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

void DrawingPort::take_cycles(const SpanWrite& span, const WordRun& run, bool processor_waits) {
    const AccessRules& rules = rules_for(span.surface);
    const int bank = bank_of(span.surface);
    const RowId row = AccessRules::row_id(bank, run.slice.stream, span.start.y,
                                          rules.row_in_line()[to_size(run.column)]);
    const int pair_shift = run.kind == RunKind::read_modify_write ? 1 : 0;
    const auto x_at = [&](int unit) {
        return std::clamp(rules.layout().first_pixel_of(run.column + unit * run.columns_per_unit),
                          span.start.x, span.start.x + span.width);
    };
    for (int done = 0; done < run.units << pair_shift;) {
        const Grant grant = take(row, (run.units << pair_shift) - done);
        const int first_unit = done >> pair_shift;
        done += grant.cycles;
        const int writes = run.kind == RunKind::read ? 0 : (done >> pair_shift) - first_unit;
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
    Instant limit =
        std::min(timeline_.deadline, earliest + plan_.rules.timing.time(wanted, wanted));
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

void DrawingPort::commit(const SpanWrite& span, const WordRun& run, int left, int right,
                         Instant time) {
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
