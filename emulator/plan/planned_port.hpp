// Drawing in the gaps of a bus plan, a cycle at a time.
//
// gap_port.cpp is the whole truth: it asks the arbiter for a run of cycles at a time.
// The other gap_ files add up the cycles that nothing else can come between.
#pragma once

#include "drawing/drawing_port.hpp"
#include "plan/display_time.hpp"
#include "plan/placed_cycles.hpp"
#include "plan/planned_fetch.hpp"

namespace rasterlab {

class PlannedPort final : public DrawingPort {
public:
    PlannedPort(const MachineConfig& config, const BusPlan& plan, FrameBuffer& memory,
                PlannedFetch& fetch, Timeline& timeline);

    void write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                      const Paint& paint) override;
    void write_spans(std::span<const SolidSpan> spans, const Paint& paint) override;
    void write_span(const SpanWrite& span) override;
    void write_fragments(const FragmentSpan& fragments) override;
    void move_texture_words(std::int64_t address, std::int64_t words, Direction direction) override;

    [[nodiscard]] bool has_slot() const { return arbiter_.has_gap(); }

    /// Port time up to `time`, the current deadline.
    [[nodiscard]] Duration drawing_time(Instant time) const {
        return drawing_time_ + std::max(Duration{}, time - in_flight_since_);
    }
    /// The part of it that was taken from the display.
    [[nodiscard]] Duration stolen_time(Instant time) const {
        return stolen_time_ + (overridden_ && time > in_flight_since_
                                   ? overridden_->between(in_flight_since_, time)
                                   : Duration{});
    }

private:
    void perform(const SpanWrite& span, WordRun run) override;
    void take_cycles(const SpanWrite& span, const WordRun& run, bool processor_waits);
    /// Nothing can see these cycles half done before `unseen_until`.
    Grant take(RowId row, int wanted, Instant unseen_until = never);
    Grant take_from_display(Instant earliest, RowId row, int wanted, Instant unseen_until);

    /// Books cycles that may have run over the display's, and gives its `next_start` after them.
    Instant run_over_display(Instant from, Instant to);

    struct WriteShape;
    struct Shortcut;
    [[nodiscard]] bool allows_shortcuts() const {
        return observer_ == nullptr && !overridden_ && arbiter_.has_gap();
    }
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
    bool take_across_reservations(const Shortcut& shortcut, WriteShape shape, RowId row);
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
        if (span.width == 0 || !is_shown(span.surface)) return timeline_.deadline;
        if (span.start.y == fetch_.row_being_read()) return {};
        return std::min(timeline_.deadline, fetch_.quiet_until() - Duration{1});
    }
    bool take_at_once(RowId row, int cycles, int posted, Instant horizon);
    void read_words(const SpanWrite& span) override;
    bool write_plain_words(const SpanWrite& span, const AccessRules& rules);
    bool write_fragments_at_once(const FragmentSpan& fragments);

    const BusPlan& plan_;
    PlannedFetch& fetch_;
    int row_words_;
    std::optional<DisplayTime> overridden_;  ///< only where drawing goes before the display
    Arbiter arbiter_;

    Instant in_flight_since_ = never;  ///< of cycles that are granted but end after the deadline
    Duration drawing_time_{};
    Duration stolen_time_{};
};

}  // namespace rasterlab
