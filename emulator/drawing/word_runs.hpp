// Which accesses a span takes, in which order. Knows nothing of when they happen.
#pragma once

#include "drawing/access_rules.hpp"

namespace rasterlab {

enum class RunKind : std::uint8_t { untouched, write, read_modify_write, read };

/// Like accesses to neighbouring columns of one slice, in one memory row.
struct WordRun {
    AccessRules::Slice slice;
    RunKind kind = RunKind::write;
    int column = 0;
    int units = 1;
    int columns_per_unit = 1;  ///< more for a block write
};

inline bool can_write_blocks(const SpanWrite& span, const AccessRules& rules) {
    return rules.block_words() > 1 && span.values == nullptr && span.coverage == nullptr;
}

/// Whether writing `span` is a single run, in which nothing is read.
inline bool is_one_plain_run(const SpanWrite& span, const AccessRules& rules) {
    return span.coverage == nullptr && rules.slices().size() == 1 &&
           rules.slices_that_read() == 0 && rules.mask_unit() == 1 &&
           !can_write_blocks(span, rules) && rules.lies_in_one_row(span);
}

/// What writing `span` does to one word.
RunKind kind_of(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                int column);
/// The run of writes that begins at `column`.
WordRun next_run(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                 int column);

/// Calls `visit(run)` in the order of the addresses: a plane at a time if planar, else a column at
/// a time. `rules` are prepared for the span's paint.
template <typename Visit>
void for_each_run(const SpanWrite& span, const AccessRules& rules, bool reading,
                  const Visit& visit) {
    const WordLayout& layout = rules.layout();
    const int first = layout.column_of(span.start.x);
    const int end = layout.column_of(span.start.x + span.width - 1) + 1;
    if (!reading && is_one_plain_run(span, rules)) {
        visit(WordRun{rules.slices().front(), RunKind::write, first, end - first});
        return;
    }
    if (rules.slices_are_words()) {
        for (int column = first; column < end; ++column) {
            for (const AccessRules::Slice& slice : rules.slices()) {
                visit(WordRun{slice, reading ? RunKind::read : kind_of(span, rules, slice, column),
                              column});
            }
        }
        return;
    }
    for (const AccessRules::Slice& slice : rules.slices()) {
        for (int column = first; column < end;) {
            const WordRun run = reading ? WordRun{slice, RunKind::read, column,
                                                  std::min(end, rules.row_end(column)) - column}
                                        : next_run(span, rules, slice, column);
            visit(run);
            column += run.units * run.columns_per_unit;
        }
    }
}

}  // namespace rasterlab
