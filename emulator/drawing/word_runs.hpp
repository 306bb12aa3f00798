// Which accesses a span takes, in which order. Knows nothing of when they happen.
#pragma once

#include "drawing/access_rules.hpp"
#include "drawing/tight_runs.hpp"
#include "surfaces/memory_map.hpp"

namespace rasterlab {

enum class Purpose : std::uint8_t { read, write, write_after_reading };

/// Like accesses to neighbouring words of a line, in one slice.
struct WordRun {
    const AccessRules::Slice& slice;
    RunKind kind = RunKind::write;
    int word = 0;  ///< the first
    int units = 1;
    /// From one access to the next. It is more than 1 for a block write, and where each word of a
    /// wide pixel is a slice.
    int words_per_unit = 1;

    [[nodiscard]] int word_after(int some_units) const {
        return word + some_units * words_per_unit;
    }
    [[nodiscard]] WordRun front(int count) const {
        return {slice, kind, word, count, words_per_unit};
    }
    /// Takes off the first `count` units, and gives them.
    WordRun take_front(int count) {
        units -= count;
        return {slice, kind, std::exchange(word, word_after(count)), count, words_per_unit};
    }
    /// Takes off as many as make one burst of at most `longest` units. The line begins at
    /// `address`.
    WordRun take_burst(const MemoryMap& map, std::int64_t address, int longest) {
        const int words =
            map.burst_from(address + word, units * words_per_unit, longest * words_per_unit);
        return take_front(words_per_unit == 1 ? words : std::max(1, words / words_per_unit));
    }
};

inline bool can_write_blocks(const SpanWrite& span, const AccessRules& rules) {
    return rules.block_words() > 1 && span.values == nullptr && span.coverage == nullptr;
}

/// What writing `span` does to one word.
RunKind kind_of(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                int column);

/// The run of writes that begins at `column`, and stays in its memory row. It counts columns as
/// words.
WordRun next_run(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                 int column);

/// For the `columns` from the first up to the second.
template <typename Visit>
void for_each_run_of_slice(const SpanWrite& span, const AccessRules& rules,
                           const AccessRules::Slice& slice, std::pair<int, int> columns,
                           bool reading, const Visit& visit) {
    const int words = rules.layout().words_per_column();
    for (auto [column, end] = columns; column < end;) {
        const WordRun run = reading ? WordRun{slice, RunKind::read, column,
                                              std::min(end, rules.row_end(column)) - column}
                                    : next_run(span, rules, slice, column);
        column = run.word_after(run.units);
        visit({slice, run.kind, run.word * words, run.units * words, run.words_per_unit});
    }
}

/// Calls `visit(run)` in the order of the addresses: a plane at a time if planar, else a column at
/// a time. `rules` are prepared for the span's paint. `write_after_reading` is for one pixel.
template <typename Visit>
void for_each_run(const SpanWrite& span, const AccessRules& rules, Purpose purpose,
                  const Visit& visit) {
    const WordLayout& layout = rules.layout();
    const bool reading = purpose == Purpose::read;
    const auto take = [&](const WordRun& run) {
        if (run.kind == RunKind::untouched) return;
        visit(
            WordRun{run.slice,
                    purpose == Purpose::write_after_reading ? RunKind::read_modify_write : run.kind,
                    run.word, run.units, run.words_per_unit});
    };
    const int first = layout.column_of(span.start.x);
    const int end = layout.column_of(span.start.x + span.width - 1) + 1;
    const int words = layout.words_per_column();
    if (layout.tight()) {
        std::vector<TightRun> runs = tight_runs(span, rules, reading);
        if (purpose == Purpose::write_after_reading && !runs.empty())
            runs = {{RunKind::write, runs.front().first, runs.back().end}};
        for (const TightRun& run : runs)
            take({rules.slices().front(), run.kind, run.first, run.end - run.first});
    } else if (rules.slices_are_words()) {
        for (int column = first; column < end; ++column) {
            for (const AccessRules::Slice& slice : rules.slices())
                take({slice, reading ? RunKind::read : kind_of(span, rules, slice, column),
                      column * words, 1, words});
        }
    } else if (!reading && span.coverage == nullptr && rules.writes_plain_words() &&
               !can_write_blocks(span, rules) && rules.lies_in_one_row(span)) {
        take({rules.slices().front(), RunKind::write, first, end - first});
    } else {
        for (const AccessRules::Slice& slice : rules.slices()) {
            for_each_run_of_slice(span, rules, slice, {first, end}, reading, take);
        }
    }
}

}  // namespace rasterlab
