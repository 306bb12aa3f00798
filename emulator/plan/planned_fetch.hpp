// The fetch of a machine that runs on a plan. Its cursor moves only when pixels are wanted, and
// then only when a write could race it.
#pragma once

#include "display/fetch.hpp"
#include "display/late_columns.hpp"
#include "plan/snow.hpp"
#include "plan/tear_detector.hpp"

namespace rasterlab {

/// A burst of the plan, with the times of its words.
FetchedBurst fetched_by_plan(const FetchRules& rules, const Burst& burst);

class PlannedFetch final : public Fetch {
public:
    PlannedFetch(const MachineConfig& config, const BusPlan& plan);

    void start_pixels(FetchedLines& lines, std::int64_t frame) override;
    void advance(Instant time) override;
    std::int64_t end_frame(std::int64_t frame) override;
    void before_change(int row, Instant time) override { before_write(row, time); }
    [[nodiscard]] const LateColumns& late(std::int64_t /*frame*/) const override { return late_; }
    [[nodiscard]] Damage damage(std::int64_t frame) const override {
        return {late_.shown(), snow_.of_frame(frame)};
    }
    [[nodiscard]] std::int64_t torn_frames(std::int64_t frames) const override {
        return tears_.count(frames);
    }
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const override;

    /// A drawing cycle has taken the port from the display.
    void spoil(Instant from, Instant to) { snow_.spoil(from, to); }
    /// Call before a write to `row` of the shown buffer lands at `time`.
    void before_write(int row, Instant time) {
        if (time >= tears_.quiet_until()) tears_.note_write(time, on_show(late_.course(0), row));
        if (time >= next_line_at_ || row == row_being_read()) race(row, time);
    }
    /// Writes that end before this time need no `before_write`, unless to `row_being_read()`.
    [[nodiscard]] Instant quiet_until() const {
        return std::min(tears_.quiet_until(), next_line_at_);
    }
    [[nodiscard]] int row_being_read() const { return row_being_read_; }

private:
    struct Cursor {
        std::int64_t frame = 0;
        int scan = 0;
    };

    void race(int row, Instant time);
    void take_lines_read_by(Instant time);
    void begin_line();
    void find_next_line();
    void copy_words_read_by(Instant time);

    const BusPlan& plan_;
    LateColumns late_;  ///< the same in every frame
    Snow snow_;
    TearDetector tears_;
    std::int64_t late_pixels_per_frame_ = 0;

    FetchedLines* lines_ = nullptr;
    Cursor next_;
    Instant next_line_at_ = never;
    Cursor reading_at_;
    int row_being_read_ = -1;
    bool raced_ = false;
    Instant copied_until_;  ///< of a raced line
    int raced_burst_ = 0;   ///< its first burst that may have words left
};

}  // namespace rasterlab
