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

/// The FIFO keeps more than `least` words if a burst begins to arrive at most so long after there
/// was room for it, and then comes quicker than it shows. Errs towards less, and may be negative;
/// it only saves the work of `fifo_level`.
Duration harmless_delay(const Course& course, std::int64_t least);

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
    void note(std::size_t index, const FetchedBurst& burst);
    /// The same for words of a line that the caller knows to be on time. Gives false, and notes
    /// nothing, if late ones came just before.
    bool note_on_time(std::size_t index, int first_word, int words) {
        Progress& field = fields_[index];
        if (field.settled > field.next) return false;
        const LineShape& shape = field.course.shape();
        field.next += shape.columns_within(first_word + words) - shape.column_of_word(first_word);
        return true;
    }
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
