#include "plan/planned_port.hpp"

namespace rasterlab {

PlannedPort::PlannedPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                         PlannedFetch& fetch, Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      plan_(plan),
      fetch_(fetch),
      row_words_(config.memory.row_words),
      arbiter_(plan, drawing_yields(config)) {
    if (config.memory.arbitration == Arbitration::processor && !config.framebuffer.split_banks)
        overridden_.emplace(plan);
}

void PlannedPort::write_span(const SpanWrite& span) {
    AccessRules& rules = rules_for(span.surface);
    rules.prepare(span.paint);
    if (rules.slices().empty() || write_plain_words(span, rules)) return;
    SpanWrite rest = span;
    write_leading_rows(rest, rules);
    if (rest.width > 0) access_by_runs(rest, false);
}

void PlannedPort::move_texture_words(std::int64_t address, std::int64_t words,
                                     Direction direction) {
    for_each_texture_row(address, words, row_words_, [&](RowId row, int cycles) {
        while (cycles > 0) {
            timeline_.settle();
            const Grant grant = take(row, cycles);
            cycles -= grant.cycles;
            const int reads = direction == Direction::read ? grant.cycles : 0;
            timeline_.totals.reads += reads;
            timeline_.totals.writes += grant.cycles - reads;
            timeline_.settle();
            if (observer_ != nullptr)
                observer_->on_access({grant.start, grant.end, reads, grant.cycles - reads,
                                      grant.row_was_open, Surface::texture});
        }
    });
}

/// The processor hands over each access when the one before has ended, and goes on after the
/// last of a write.
void PlannedPort::perform(const SpanWrite& span, WordRun run) {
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

void PlannedPort::take_cycles(const SpanWrite& span, const WordRun& run, bool processor_waits) {
    const AccessRules& rules = rules_for(span.surface);
    const int bank = bank_of(span.surface);
    const RowId row = AccessRules::row_id(bank, run.slice.stream, span.start.y,
                                          rules.row_in_line()[to_size(run.column)]);
    const int pair_shift = run.kind == RunKind::read_modify_write ? 1 : 0;
    const auto x_of = [&](int unit) {
        return x_at(span, run.column + unit * run.columns_per_unit);
    };
    for (int done = 0; done < run.units << pair_shift;) {
        const Grant grant = take(row, (run.units << pair_shift) - done,
                                 run.kind == RunKind::read ? never : horizon_of(span));
        const int first_unit = done >> pair_shift;
        done += grant.cycles;
        const int writes = run.kind == RunKind::read ? 0 : (done >> pair_shift) - first_unit;
        timeline_.totals.writes += writes;
        timeline_.totals.reads += grant.cycles - writes;
        const int left = x_of(first_unit);
        const int right =
            x_of(writes > 0 ? first_unit + writes : (done + pair_shift) >> pair_shift);
        if (writes > 0) {
            if (is_shown(span.surface)) fetch_.before_write(span.start.y, grant.end);
            store(span, run, left, right, grant.end);
        }
        if (processor_waits) timeline_.settle();
        if (observer_ != nullptr)
            report({grant.start, grant.end, grant.cycles - writes, writes, grant.row_was_open},
                   span, run, left, right);
    }
}

/// Returns when the cycles granted have ended.
Grant PlannedPort::take(RowId row, int wanted, Instant unseen_until) {
    timeline_.reach(timeline_.now);
    if (observer_ != nullptr && observer_->wants_single_cycles()) wanted = 1;
    const Instant earliest = std::max(timeline_.now, timeline_.port_free);
    const Grant grant = overridden_ ? take_from_display(earliest, row, wanted, unseen_until)
                                    : arbiter_.grant(earliest, row, wanted, timeline_.deadline,
                                                     timeline_.in_flight);
    timeline_.port_free = grant.end;
    in_flight_since_ = grant.start;
    timeline_.reach(grant.end);
    in_flight_since_ = never;
    drawing_time_ += grant.end - grant.start;
    if (overridden_) stolen_time_ += overridden_->between(grant.start, grant.end);
    return grant;
}

/// `processor` arbitration. Cycles that a fetch could see go one by one, to commit in order with
/// it.
Grant PlannedPort::take_from_display(Instant earliest, RowId row, int wanted,
                                     Instant unseen_until) {
    if (earliest > timeline_.port_free && overridden_ &&
        overridden_->between(timeline_.port_free, earliest) > Duration::zero()) {
        arbiter_.set_open_row(RowId::none);
    }
    const Grant grant = arbiter_.grant(
        earliest, row, wanted, std::min(timeline_.deadline, unseen_until), timeline_.in_flight);
    fetch_.spoil(grant.start, grant.end);
    return grant;
}

Instant PlannedPort::run_over_display(Instant from, Instant to) {
    if (!overridden_) return never;
    if (from < to) fetch_.spoil(from, to);
    stolen_time_ += overridden_->between(from, to);
    return overridden_->next_start(to);
}

}  // namespace rasterlab
