#include "display/late_columns.hpp"

#include <numeric>

namespace rasterlab {

std::optional<std::int64_t> fifo_level(const FetchRules& rules, const FetchedBurst& burst,
                                       std::optional<std::int64_t> least) {
    const Beam::Field& field = rules.beam.fields()[to_size(rules.beam.field_of(burst.scan))];
    const std::int64_t before =
        std::int64_t{burst.scan - field.first_scan} * rules.layout.words_per_line() +
        burst.first_word;
    for (std::int64_t word = burst.words - 1; word >= 0 && least != 0;) {
        const Instant arrival = burst.times.of(static_cast<int>(word));
        const std::int64_t gone = rules.words_due_before(field, arrival.time_since_epoch());
        if (gone == 0) break;
        const std::int64_t level = std::max<std::int64_t>(0, before + word - gone);
        least = std::min(level, least.value_or(level));
        // No more had gone before an earlier word, so the nearest ones cannot have found less.
        word -= level - *least + 1;
    }
    return least;
}

LateColumns::LateColumns(const FetchRules& rules, const MemoryConfig& memory)
    : rules_(rules),
      serial_cycle_(memory.serial_cycle),
      serial_banks_(memory.serial_banks),
      serial_keeps_up_(serial_time(1) <
                       rules.beam.timing().pixel_clock.edge(rules.layout.pixels_per_column())) {
    reset();
}

void LateColumns::reset() {
    shown_.clear();
    std::ranges::transform(rules_.beam.fields(), fields_.begin(), [&](const Beam::Field& field) {
        const int first = field.first_scan * rules_.layout.columns();
        return Progress{first, field.end_scan() * rules_.layout.columns(), first, first};
    });
}

Instant LateColumns::due(int scan, int column) const {
    return Instant{rules_.beam.pixel_due(scan, rules_.layout.first_pixel_of(column))};
}

Duration LateColumns::serial_time(int columns) const {
    return std::int64_t{columns} * rules_.layout.words_per_column() * serial_cycle_ / serial_banks_;
}

Instant LateColumns::ready(const FetchedBurst& burst, int column) const {
    if (!rules_.vram)
        return burst.times.of((column + 1) * rules_.layout.words_per_column() - 1 -
                              burst.first_word);
    // The serial clock starts with the segment's first pixel, or when its transfer is done.
    const int first = rules_.layout.column_of_word(burst.first_word);
    return std::max(burst.times.end, due(burst.scan, first)) + serial_time(column - first);
}

/// Errs towards false; it only saves the column-by-column check.
bool LateColumns::clearly_on_time(const FetchedBurst& burst, int first, int end) const {
    const WordTimes& times = burst.times;
    const Instant first_due = due(burst.scan, first);
    if (rules_.vram) return times.end <= first_due && serial_keeps_up_;
    if (times.end <= first_due) return true;
    // No word is later than if all came at full speed up to the end.
    const int words_after_first =
        burst.first_word + burst.words - (first + 1) * rules_.layout.words_per_column();
    const Instant bound = times.end + times.step;
    return bound - words_after_first * times.step / times.words_per_step < first_due &&
           bound < due(burst.scan, end - 1);
}

/// The first column due at or after `time`, counting on from `scan` as if its field had no end.
int LateColumns::first_due_from(Instant time, int scan) const {
    const Beam& beam = rules_.beam;
    const WordLayout& layout = rules_.layout;
    const std::int64_t ticks = std::max<std::int64_t>(
        0, beam.ticks_before(std::min(time.time_since_epoch(), beam.frame_period())) -
               beam.tick_of(scan, 0));
    const int total = beam.timing().horizontal.total();
    const std::int64_t column = std::min<std::int64_t>(
        ceil_div(ticks % total, layout.pixels_per_column()), layout.columns());
    return static_cast<int>((scan + ticks / total) * layout.columns() + column);
}

/// The next column does not arrive before `column` is due.
void LateColumns::miss_until(Progress& field, int column) {
    const int from = std::max(field.next, field.settled);
    const int to = std::min(column, field.end);
    if (from >= to) return;
    if (shown_.empty()) {
        shown_.resize(to_size(rules_.beam.scans()) * to_size(rules_.layout.columns()));
        std::iota(shown_.begin(), shown_.end(), 0);
    }
    std::fill(shown_.begin() + from, shown_.begin() + to,
              field.next > field.first ? field.next - 1 : -1);
    field.settled = to;
}

void LateColumns::note(const FetchedBurst& burst) {
    Progress& field = fields_[to_size(rules_.beam.field_of(burst.scan))];
    const int first = rules_.layout.column_of_word(burst.first_word);
    const int end = rules_.layout.column_of_word(burst.first_word + burst.words);
    if (first == end) return;
    if (field.settled <= field.next && clearly_on_time(burst, first, end)) {
        field.next += end - first;
        return;
    }
    for (int column = first; column < end; ++column, ++field.next) {
        const int shows_at = std::max(field.next, first_due_from(ready(burst, column), burst.scan));
        // A transfer can overtake what a slow serial port has left of the one before.
        for (; field.settled > shows_at; --field.settled)
            shown_[to_size(field.settled - 1)] = field.settled - 1;
        miss_until(field, shows_at);
    }
}

void LateColumns::pass(Instant time) {
    for (std::size_t i = 0; i < rules_.beam.fields().size(); ++i)
        miss_until(fields_[i], first_due_from(time, rules_.beam.fields()[i].first_scan));
}

}  // namespace rasterlab
