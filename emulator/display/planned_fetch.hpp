// The fetch cursor: copies what the display has read from memory, as it was when it was read.
//
// A line is copied whole when its first word is read. Only if the processor then writes to that
// row before the last word has been read are the remaining words copied again, each at its time.
#pragma once

#include "controller/bus_plan.hpp"
#include "surfaces/frame_buffer.hpp"

namespace rasterlab {

/// Says where a fetched line came from. Equal sources mean equal pixels.
struct LineSource {
    int buffer = -1;
    Point origin;
    Instant changed_at;
    bool raced = false;  ///< written while being read; then `changed_at` is that write's time

    friend bool operator==(const LineSource&, const LineSource&) = default;
};

class Fetcher {
public:
    /// The lines of one frame, by scan, padded to whole columns.
    struct Lines {
        PixelStore pixels;
        std::vector<LineSource> sources;
    };

    /// Starts with the first line of `frame`.
    Fetcher(const BusPlan& plan, const FrameBuffer& memory, const MachineConfig& config,
            std::int64_t frame, Point scroll);

    /// Takes every word that has been read by `time`.
    void advance(Instant time);
    /// Call before a write to `row` of the shown buffer lands at `time`.
    void before_write(int row, Instant time);
    /// From the next line on; `advance` first.
    void set_scroll(Point origin) { scroll_ = origin; }

    /// Writes that end before this time need no `before_write`, unless to `row_being_read()`.
    [[nodiscard]] Instant next_line_at() const { return next_line_at_; }
    [[nodiscard]] int row_being_read() const { return reading_ ? current().origin.y : -1; }

    /// Fetch can run a frame ahead of output, so consecutive frames have lines of their own.
    [[nodiscard]] const Lines& lines(std::int64_t frame) const {
        return lines_[to_size(frame & 1)];
    }

private:
    struct Cursor {
        std::int64_t frame = 0;
        int scan = 0;
    };

    [[nodiscard]] const LineSource& current() const {
        return lines(reading_at_.frame).sources[to_size(reading_at_.scan)];
    }
    void begin_line();
    void find_next_line();
    void copy_words_read_by(Instant time);
    void copy_pixels(int left, int right, Pixel planes);

    const BusPlan& plan_;
    const FrameBuffer& memory_;
    Rect buffer_bounds_;
    std::array<Lines, 2> lines_;
    Point scroll_;

    Cursor next_;
    Instant next_line_at_ = never;
    Cursor reading_at_;
    bool reading_ = false;
    bool raced_ = false;
    Instant copied_until_;  ///< of a raced line
    int raced_burst_ = 0;   ///< its first burst that may have words left
};

}  // namespace rasterlab
