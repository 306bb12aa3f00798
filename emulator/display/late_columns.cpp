#include "display/late_columns.hpp"

#include <numeric>

namespace rasterlab {

std::optional<std::int64_t> fifo_level(const Course& course, const FetchedBurst& burst,
                                       std::optional<std::int64_t> least) {
    const std::int64_t before =
        std::int64_t{course.line_on(burst.scan)} * course.shape().line_words + burst.first_word;
    const WordTimes& times = burst.times;
    const auto gone_before = [&](std::int64_t word) {
        return course.words_due_before(times.of(static_cast<int>(word)).time_since_epoch());
    };
    const auto look_at = [&](int first, int end) {
        for (std::int64_t word = std::min(end, burst.words) - 1; word >= first && least != 0;) {
            const std::int64_t gone = gone_before(word);
            if (gone == 0) return false;
            const std::int64_t level = std::max<std::int64_t>(0, before + word - gone);
            least = std::min(level, least.value_or(level));
            // No more had gone before an earlier word, so the nearest ones cannot have found less.
            word -= level - *least + 1;
        }
        return true;
    };
    // Where a column arrives quicker than it shows, the level is lowest during the first of each
    // even stretch.
    const int steps = times.steps_for(course.shape().column_words + times.words_per_step - 1);
    const int column = (steps - 1) * times.words_per_step + 1;
    const int head = times.head_words;
    const bool is_even = times.second == times.first + times.steps_for(head) * times.step &&
                         times.steps_for(head) * times.words_per_step == head;
    if (times.pause != Duration{} || steps * times.step > course.least_column_time() ||
        (column > 1 && gone_before(0) == 0) || !look_at(0, column)) {
        look_at(0, burst.words);
    } else if (!is_even) {
        look_at(head, head + column);
    }
    return least;
}

Duration harmless_delay(const Course& course, std::int64_t least) {
    const LineShape& shape = course.shape();
    const std::int64_t spare_words =
        shape.fifo_words - shape.burst_words - least - 3 * std::int64_t{shape.column_words};
    if (shape.serial || shape.is_tight || spare_words < 0) return Duration::min();
    return std::min<std::int64_t>(spare_words / shape.column_words, shape.columns) *
           course.least_column_time();
}

LateColumns::LateColumns(const LineShape& whole, int scans, const MemoryConfig& memory)
    : stride_(whole.columns),
      scans_(scans),
      serial_cycle_(memory.serial_cycle),
      serial_banks_(memory.serial_banks) {}

/// Its index in `shown`.
int LateColumns::place_of(const Course& course, int column) const {
    const int columns = course.shape().columns;
    return course.scan_of(column / columns) * stride_ + column % columns;
}

Duration LateColumns::serial_time(int words) const {
    return words * serial_cycle_ / serial_banks_;
}

Instant LateColumns::ready(const Course& course, const FetchedBurst& burst, int column) const {
    const LineShape& shape = course.shape();
    if (!shape.serial) return burst.times.of(shape.last_word_of(column) - burst.first_word);
    // The serial clock starts with the segment's first pixel, or when its transfer is done.
    const int first = shape.column_of_word(burst.first_word);
    const Instant first_due{course.column_due(course.line_on(burst.scan), first)};
    const int words_before = std::max(0, column * shape.column_words - burst.first_word);
    return std::max(burst.times.end, first_due) + serial_time(words_before);
}

/// Errs towards false; it only saves the column-by-column check.
bool LateColumns::clearly_on_time(const Course& course, const FetchedBurst& burst, int first,
                                  int end) const {
    const LineShape& shape = course.shape();
    const WordTimes& times = burst.times;
    const int line = course.line_on(burst.scan);
    const Instant first_due{course.column_due(line, first)};
    if (shape.serial) {
        const Duration column = course.column_due(0, 1) - course.column_due(0, 0) - Duration{1};
        return times.end <= first_due && serial_time(shape.column_words) < column;
    }
    if (times.end <= first_due) return true;
    // No word is later than if all came at full speed up to the end.
    const int words_after_first = burst.first_word + burst.words - 1 - shape.last_word_of(first);
    const Instant bound = times.end + times.step;
    return bound - times.steps_for(words_after_first) * times.step < first_due &&
           bound < Instant{course.column_due(line, end - 1)};
}

/// The next column does not arrive before `column` is due.
void LateColumns::miss_until(Progress& field, int column) {
    int from = std::max(field.next, field.settled);
    if (from >= column) return;
    if (shown_.empty()) {
        shown_.resize(to_size(scans_) * to_size(stride_));
        std::iota(shown_.begin(), shown_.end(), 0);
    }
    const int columns = field.course.shape().columns;
    const int held = field.next > 0 ? place_of(field.course, field.next - 1) : -1;
    while (from < column) {
        const int count = std::min(column - from, columns - from % columns);
        std::fill_n(shown_.begin() + place_of(field.course, from), count, held);
        from += count;
    }
    field.settled = column;
}

void LateColumns::note(std::size_t index, const FetchedBurst& burst) {
    Progress& field = fields_[index];
    const Course& course = field.course;
    const int first = course.shape().column_of_word(burst.first_word);
    const int end = course.shape().columns_within(burst.first_word + burst.words);
    if (first == end) return;
    if (clearly_on_time(course, burst, first, end) &&
        note_on_time(index, burst.first_word, burst.words))
        return;
    for (int column = first; column < end; ++column, ++field.next) {
        const int shows_at = std::max(
            field.next, course.columns_due_before(ready(course, burst, column).time_since_epoch()));
        // A transfer can overtake what a slow serial port has left of the one before.
        for (; field.settled > shows_at; --field.settled) {
            const int own = place_of(course, field.settled - 1);
            shown_[to_size(own)] = own;
        }
        miss_until(field, shows_at);
    }
}

void LateColumns::note_columns(std::size_t index, int count, Instant ready) {
    Progress& field = fields_[index];
    miss_until(field, field.course.columns_due_before(ready.time_since_epoch()));
    field.next += count;
}

void LateColumns::pass(Instant time) {
    for (Progress& field : fields_)
        miss_until(field, field.course.columns_due_before(time.time_since_epoch()));
}

}  // namespace rasterlab
