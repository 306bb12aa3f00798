// Holds the arrival of a layer's words in one frame against the beam. Times count from the frame's
// start, as if that were time zero.
#pragma once

#include <optional>
#include <span>

#include "controller/course.hpp"
#include "device/access.hpp"

namespace rasterlab {

/// Some words of a line. They count as read when those of the last stream are.
struct FetchedBurst {
    int scan = 0;
    int first_word = 0;
    int words = 0;
    WordTimes times;
};

/// The FIFO's lowest level just before a word of the burst arrives, or `least` if that is lower.
/// Words that arrive before their field has begun to show do not count.
std::optional<std::int64_t> fifo_level(const Course& course, const FetchedBurst& burst,
                                       std::optional<std::int64_t> least = {});

/// Whether the FIFO has more than `least` words at each arrival of a burst, which was `asked` for
/// as soon as there was room. Errs towards false; it only saves the work of `fifo_level`.
inline bool leaves_more_than(std::int64_t least, const Course& course, const FetchedBurst& burst,
                             Duration asked) {
    const LineShape& shape = course.shape();
    const WordTimes& times = burst.times;
    const Duration column = course.least_column_time();
    if (shape.serial || shape.is_tight || asked <= course.window().open ||
        shape.column_words * times.step > times.words_per_step * column)
        return false;
    // No word is later than if all came at full speed up to the end.
    const Instant first = times.end + (1 - times.steps_for(burst.words - 1)) * times.step;
    const std::int64_t spare_words =
        shape.fifo_words - shape.burst_words - least - 3 * std::int64_t{shape.column_words};
    return Int128{(first - Instant{asked}).count()} * shape.column_words <=
           Int128{spare_words} * column.count();
}

class LateColumns {
public:
    /// `whole` is the layer's widest line. It has no course yet.
    LateColumns(const LineShape& whole, int scans, const MemoryConfig& memory);

    /// Starts on a new frame, whose courses are then set.
    void reset() { shown_.clear(); }
    /// Before any of its words is due.
    void set_course(std::size_t field, const Course& course) { fields_[field] = {course}; }
    [[nodiscard]] const Course& course(std::size_t field) const { return fields_[field].course; }

    // Words are noted in the order of the beam, for the field of that `index`.
    /// `is_early` spares the check, where the caller knows that no word is late.
    void note(std::size_t index, const FetchedBurst& burst, bool is_early = false);
    /// So many more columns are all there at `ready`.
    void note_columns(std::size_t index, int count, Instant ready);
    /// The beam has got to `time`: what was due before and has not been noted is late.
    void pass(Instant time);

    /// For each column of each scan, the column that is on show when it is due: itself, an earlier
    /// one if it is late, or -1 for none. Each scan has room for the widest line. Empty if nothing
    /// is late.
    [[nodiscard]] std::span<const int> shown() const { return shown_; }

private:
    /// Columns count through the lines of the course.
    struct Progress {
        Course course;
        int next = 0;     ///< to arrive
        int settled = 0;  ///< the columns before this are due before `next` can arrive
    };

    [[nodiscard]] int place_of(const Course& course, int column) const;
    [[nodiscard]] Duration serial_time(int words) const;
    [[nodiscard]] Instant ready(const Course& course, const FetchedBurst& burst, int column) const;
    [[nodiscard]] bool clearly_on_time(const Course& course, const FetchedBurst& burst, int first,
                                       int end) const;
    void miss_until(Progress& field, int column);

    int stride_;
    int scans_;
    Duration serial_cycle_;
    int serial_banks_;
    std::array<Progress, 2> fields_{};
    std::vector<int> shown_;
};

}  // namespace rasterlab
