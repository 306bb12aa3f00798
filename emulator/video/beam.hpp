// Where the beam is at any time in a frame.
//
// A line is its horizontal blanking, then its pixels. A frame is a vertical blanking, then a
// picture; two of each when interlaced, even rows first. A "scan" is a visible line, numbered in
// the order of the beam; a "tick" is a pixel clock, counted from the start of the frame.
//
// With an odd total the two vertical syncs are half the total apart, so the second falls in the
// middle of a line. That half line puts the second field between the lines of the first.
#pragma once

#include <array>
#include <span>

#include "rasterlab/geometry.hpp"
#include "video/timing.hpp"

namespace rasterlab {

class Beam {
public:
    struct Field {
        int blanking_line = 0;  ///< where its vertical blanking begins
        int first_line = 0;     ///< where its picture begins
        int first_scan = 0;
        int scans = 0;

        [[nodiscard]] int end_line() const { return first_line + scans; }
        [[nodiscard]] int end_scan() const { return first_scan + scans; }
    };

    /// The levels of the sync and blank signals; true is asserted, whatever the polarity.
    struct Signals {
        bool hsync = false;
        bool vsync = false;
        bool blank = false;
    };

    explicit Beam(const VideoTiming& timing);

    [[nodiscard]] const VideoTiming& timing() const { return timing_; }
    /// Rounded down to a picosecond, so that all frames are alike.
    [[nodiscard]] Duration frame_period() const { return frame_period_; }
    [[nodiscard]] std::span<const Field> fields() const {
        return {fields_.data(), to_size(timing_.fields())};
    }
    [[nodiscard]] int scans() const { return fields().back().end_scan(); }

    [[nodiscard]] int field_of(int scan) const { return scan < fields_[0].scans ? 0 : 1; }
    [[nodiscard]] int line_of(int scan) const {
        const Field& field = fields_[to_size(field_of(scan))];
        return field.first_line + scan - field.first_scan;
    }
    [[nodiscard]] int row_of(int scan) const {
        if (!timing_.interlaced) return scan / timing_.scans_per_row();
        const int field = field_of(scan);
        return 2 * (scan - fields_[to_size(field)].first_scan) + field;
    }
    /// The scan on `line`, or -1 in vertical blanking.
    [[nodiscard]] int scan_on(int line) const;
    /// The line on which `field` (0 or 1) reaches `row`, or passes it if it is the other field's.
    [[nodiscard]] int line_reaching(int row, int field) const;

    [[nodiscard]] std::int64_t tick_of(int scan, int x) const {
        return std::int64_t{line_of(scan)} * timing_.horizontal.total() +
               timing_.horizontal.blanking() + x;
    }
    /// When pixel `x` of a scan leaves the DAC, from the start of the frame.
    [[nodiscard]] Duration pixel_due(int scan, int x) const {
        return timing_.pixel_clock.edge(tick_of(scan, x));
    }
    [[nodiscard]] Duration line_start(int line) const {
        return timing_.pixel_clock.edge(std::int64_t{line} * timing_.horizontal.total());
    }
    [[nodiscard]] std::int64_t ticks_before(Duration offset) const {
        return timing_.pixel_clock.edges_before(offset);
    }
    /// The beam's place at `offset` into a frame: x in ticks from the start of the line, y in
    /// lines.
    [[nodiscard]] Point position_at(Duration offset) const;
    [[nodiscard]] Signals signals_at(std::int64_t tick) const;

    [[nodiscard]] Instant frame_start(std::int64_t frame) const {
        return Instant{frame * frame_period_};
    }
    [[nodiscard]] std::int64_t frame_at(Instant time) const {
        return floor_div(time.time_since_epoch().count(), frame_period_.count());
    }
    /// The first instant after `time` that lies `offset` into some frame.
    [[nodiscard]] Instant next_after(Instant time, Duration offset) const {
        return frame_start(frame_at(time - offset) + 1) + offset;
    }
    /// The first start of a vertical blanking after `time`.
    [[nodiscard]] Instant next_blanking(Instant time) const;

private:
    VideoTiming timing_;
    Duration frame_period_;
    std::array<Field, 2> fields_{};
};

}  // namespace rasterlab
