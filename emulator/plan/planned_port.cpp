#include "plan/planned_port.hpp"

namespace rasterlab {

PlannedPort::PlannedPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                         PlannedFetch& fetch, Timeline& timeline)
    : MemoryPort(config, memory, timeline),
      plan_(plan),
      fetch_(fetch),
      row_words_(config.memory.row_words),
      arbiter_(plan),
      has_plain_cycles_(arbiter_.has_gap() && !config.processor.paces_words()) {
    if (!plan.makes_snow) return;
    std::vector<Interval> reads;
    for (const auto [start, end, owner] : plan.reservations) {
        if (owner == BusOwner::scanout) reads.push_back({Instant{start}, Instant{end}});
    }
    overridden_.emplace(reads, plan.period());
}

void PlannedPort::write_span(const SpanWrite& span) {
    AccessRules& rules = rules_.of(span.surface);
    rules.prepare(span.paint);
    if (rules.slices().empty() || write_plain_words(span, rules)) return;
    SpanWrite rest = span;
    write_leading_rows(rest, rules);
    if (rest.width > 0) access(rest, Purpose::write);
}

/// With snow, cycles that a fetch could see go one by one, to commit in order with it.
const Grant& PlannedPort::wait_for_grant(const Access& access, int shown_row) {
    const Instant earliest = std::max(timeline_.now, timeline_.port_free);
    if (overridden_ && earliest > timeline_.port_free &&
        overridden_->next(timeline_.port_free).start < earliest)
        arbiter_.set_open_row(RowId::none);
    const Grant& grant = last_grant_ =
        arbiter_.grant(earliest, RowId{access.address - access.address % row_words_}, access.words,
                       horizon_of(overridden_ ? shown_row : -1), timeline_.in_flight);

    drawing_time_ += grant.end - grant.start;
    if (overridden_) run_over_display(grant.start, grant.end);
    return grant;
}

Instant PlannedPort::run_over_display(Instant from, Instant to) {
    if (!overridden_) return never;
    if (from < to) fetch_.spoil(from, to);
    stolen_time_ += overridden_->between(from, to);
    return overridden_->next(to).start;
}

}  // namespace rasterlab
