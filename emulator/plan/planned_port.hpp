// The processor's drawing where there is a plan. `MemoryPort` has the rules, and gets its cycles
// from the arbiter here. The quick_ files add up the cycles that nothing else can come between.
#pragma once

#include "controller/repeating_intervals.hpp"
#include "drawing/memory_port.hpp"
#include "plan/placed_cycles.hpp"
#include "plan/planned_fetch.hpp"

namespace rasterlab {

class PlannedPort final : public MemoryPort {
public:
    PlannedPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                PlannedFetch& fetch, Timeline& timeline);

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(const SpanWrite& span) override;
    void write_fragments(const FragmentSpan& fragments) override;
    [[nodiscard]] bool has_slot() const { return arbiter_.has_gap(); }

    /// Port time up to `time`, the current deadline.
    [[nodiscard]] Duration drawing_time(Instant time) const {
        return drawing_time_ - (ahead_of(time).end - ahead_of(time).start);
    }
    /// The part of it that was taken from the display.
    [[nodiscard]] Duration stolen_time(Instant time) const {
        return stolen_time_ - (overridden_
                                   ? overridden_->between(ahead_of(time).start, ahead_of(time).end)
                                   : Duration{});
    }

private:
    const Grant& wait_for_grant(const Access& access, int shown_row) override;
    void before_write(int row, Instant time) override { fetch_.before_write(row, time); }
    /// What is left of the last grant at `time`.
    [[nodiscard]] Interval ahead_of(Instant time) const {
        return {std::max(last_grant_.start, time), std::max(last_grant_.end, time)};
    }
    /// Books cycles that may have run over the display's, and gives when its next begin.
    Instant run_over_display(Instant from, Instant to);

    struct WriteShape;
    struct Shortcut;
    [[nodiscard]] bool can_add_cycles() const { return observer_ == nullptr && has_plain_cycles_; }
    [[nodiscard]] bool allows_shortcuts() const { return can_add_cycles() && !overridden_; }
    /// Cycles from the processor's time, which has settled. It does not wait for the `posted` end.
    [[gnu::always_inline]] void commit_in_gap(Duration total, Duration posted) {
        timeline_.port_free = timeline_.now + total;
        timeline_.totals.memory += total - posted;
        timeline_.now += total - posted;
        drawing_time_ += total;
    }
    /// False, with the cycles taken back, if they pass the `horizon`.
    [[gnu::always_inline]] bool commit(const PlacedCycles& cycles, Instant horizon) {
        if (cycles.end > horizon) {
            arbiter_.go_back_to(cycles.before);
            return false;
        }
        timeline_.settle();
        timeline_.totals.memory += cycles.waited_for;
        timeline_.totals.wait_scanout += cycles.stalled.scanout;
        timeline_.totals.wait_refresh += cycles.stalled.refresh;
        timeline_.now = cycles.handed_over;
        timeline_.port_free = cycles.end;
        timeline_.in_flight = cycles.waits;
        drawing_time_ += cycles.port_time;
        return true;
    }
    bool take_across_reservations(const Shortcut& shortcut, WriteShape shape, std::int64_t row);
    bool take_span_at_once(const Shortcut& shortcut, Point start, int width);
    void write_leading_rows(SpanWrite& span, const AccessRules& rules);
    struct SpanRun;
    template <typename Cell>
    std::size_t write_leading_spans(const Shortcut& shortcut, Grid<Cell>& cells,
                                    std::span<const SolidSpan> spans, Cell color);
    struct PixelRun;
    template <typename RowOf, typename Special, typename Store>
    std::size_t write_pixels_at_once(const Shortcut& shortcut, std::span<const Point> pixels,
                                     Duration work, RowOf row_of, Special is_special, Store store);
    template <typename Cell>
    std::size_t write_leading_pixels(Grid<Cell>& cells, std::span<const Point> pixels,
                                     Duration work, Blend blend);

    [[nodiscard]] RowId row_of(const AccessRules& rules, const SpanWrite& span) const;
    /// A shortcut must end by this, so that nothing sees the write half done.
    [[nodiscard, gnu::always_inline]] Instant horizon_of(const SpanWrite& span) const {
        return horizon_of(span.width > 0 && is_shown(span.surface) ? span.start.y : -1);
    }
    [[nodiscard, gnu::always_inline]] Instant horizon_of(int shown_row) const {
        if (shown_row < 0) return timeline_.deadline;
        if (shown_row == fetch_.row_being_read()) return {};
        return std::min(timeline_.deadline, fetch_.quiet_until() - Duration{1});
    }
    bool take_at_once(RowId row, int cycles, int posted, Instant horizon);
    void read_words(const SpanWrite& span) override;
    bool write_plain_words(const SpanWrite& span, const AccessRules& rules);
    bool write_fragments_at_once(const FragmentSpan& fragments);

    const BusPlan& plan_;
    PlannedFetch& fetch_;
    Divisor row_words_;
    std::optional<RepeatingIntervals>
        overridden_;  ///< the display's times, where drawing makes snow
    Arbiter arbiter_;
    bool has_plain_cycles_;  ///< the plan has a gap, and the processor does not pace its words
    Grant last_grant_{};
    Duration drawing_time_{};
    Duration stolen_time_{};
};

}  // namespace rasterlab
