// When the words of one layer are due through one field, and when they are asked for. Times count
// from the start of the frame. A "line" here is one that is fetched, numbered from 0.
#pragma once

#include "controller/line_shape.hpp"
#include "video/beam.hpp"

namespace rasterlab {

/// When a field's words may be fetched.
struct FetchWindow {
    Duration open{};  ///< negative where the blanking is too short to fetch the first word in
    Duration close{};
};

class Course {
public:
    /// Where a layer shows, in the picture's pixels.
    struct Placement {
        Rect area;
        Point skipped;  ///< the layer's own pixels that lie left of the picture, and above it
        int scale_y = 1;
    };

    /// Of no lines.
    Course() = default;
    /// `transfer_lead` is how long before its pixels a serial port's transfer is asked for.
    Course(const Beam& beam, std::size_t field, FetchWindow window, Duration transfer_lead,
           const LineShape& shape, const Placement& placement);

    [[nodiscard]] const LineShape& shape() const { return shape_; }
    [[nodiscard]] const Placement& placement() const { return placement_; }
    [[nodiscard]] const FetchWindow& window() const { return window_; }
    [[nodiscard]] int lines() const { return lines_; }
    /// The first scan that shows `line`.
    [[nodiscard]] int scan_of(int line) const { return first_scan_ + line * shape_.repeats; }
    [[nodiscard]] bool covers(int scan) const {
        return scan >= first_scan_ && scan < scan_of(lines_);
    }
    /// The line that a covered `scan` shows.
    [[nodiscard]] int line_on(int scan) const {
        return shape_.repeats > 1 ? (scan - first_scan_) / shape_.repeats : scan - first_scan_;
    }

    [[nodiscard]] Duration column_due(int line, int column) const {
        return clock_.edge(first_tick_ + line * line_ticks_.value() +
                           std::int64_t{column} * shape_.column_ticks());
    }
    [[nodiscard]] Duration word_due(int line, int word) const {
        return column_due(line, shape_.column_of_word(word));
    }
    /// When the burst that starts at `word` is asked for: a transfer just in time, and any other as
    /// soon as the FIFO has room for all of it.
    [[nodiscard]] Duration request_time(int line, int word) const {
        if (shape_.serial) return std::max(window_.open, word_due(line, word) - transfer_lead_);
        // The word that must have left the FIFO.
        line -= fifo_lines_;
        word += shape_.burst_at(word) - 1 - fifo_rest_;
        if (word < 0) {
            word += shape_.line_words;
            --line;
        }
        return line < 0 ? window_.open : std::max(window_.open, word_due(line, word));
    }

    /// How many columns, and how many words, of all its lines are due before `offset`.
    [[nodiscard]] int columns_due_before(Duration offset) const;
    [[nodiscard]] std::int64_t words_due_before(Duration offset) const;
    /// No two columns are due closer together than this.
    [[nodiscard]] Duration least_column_time() const { return least_column_time_; }

private:
    /// The whole lines, and the columns of the next, that are due before `offset`.
    [[nodiscard]] std::pair<int, int> due_before(Duration offset) const;

    LineShape shape_;
    Placement placement_;
    FetchWindow window_;
    Duration transfer_lead_{};
    Frequency clock_;
    std::int64_t first_tick_ = 0;
    // A `Divisor` is quick to divide by.
    Divisor line_ticks_;
    Divisor column_ticks_;
    // The FIFO holds so many whole lines, and so many words more.
    int fifo_lines_ = 0;
    int fifo_rest_ = 0;
    Duration least_column_time_{};
    int first_scan_ = 0;
    int lines_ = 0;
};

}  // namespace rasterlab
