#include "drawing/word_runs.hpp"

#include <numeric>

namespace rasterlab {

RunKind kind_of(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                int column) {
    const int left = std::max(span.start.x, rules.layout().first_pixel_of(column));
    const int right =
        std::min(span.start.x + span.width, rules.layout().first_pixel_of(column + 1));
    bool splits = false;
    if (span.coverage == nullptr) {
        splits = rules.splits_mask_unit(left) || rules.splits_mask_unit(right);
    } else if (rules.mask_unit() == 1) {
        const std::uint8_t* const flags = span.coverage + (left - span.start.x);
        if (std::accumulate(flags, flags + (right - left), 0) == 0) return RunKind::untouched;
    } else {
        bool any = false;
        bool covered = false;
        for (int x = left; x <= right; ++x) {
            const bool before =
                std::exchange(covered, x < right && span.coverage[x - span.start.x] != 0);
            any |= covered;
            splits |= covered != before && rules.splits_mask_unit(x);
        }
        if (!any) return RunKind::untouched;
    }
    return slice.reads_first || splits ? RunKind::read_modify_write : RunKind::write;
}

WordRun next_run(const SpanWrite& span, const AccessRules& rules, const AccessRules::Slice& slice,
                 int column) {
    const WordLayout& layout = rules.layout();
    const int right = span.start.x + span.width;
    const int end = std::min(layout.column_of(right - 1) + 1, rules.row_end(column));
    WordRun run{slice, kind_of(span, rules, slice, column), column};
    const auto is_alike = [&](int other) { return kind_of(span, rules, slice, other) == run.kind; };
    if (span.coverage != nullptr) {
        while (column + run.units < end && is_alike(column + run.units)) ++run.units;
        return run;
    }
    if (run.kind == RunKind::write && can_write_blocks(span, rules)) {
        const int block_words = rules.block_words();
        // A block is aligned within its row and covered whole; the words around go singly.
        const int whole_end =
            std::min(end, right == layout.width() ? layout.columns() : layout.column_of(right));
        if ((column - rules.row_begin(column)) % block_words == 0 &&
            layout.first_pixel_of(column) >= span.start.x && column + block_words <= whole_end) {
            run.units = (whole_end - column) / block_words;
            run.words_per_unit = block_words;
        }
        return run;
    }
    // Only the two end words can differ from the rest.
    if (column + 1 < end && is_alike(column + 1))
        run.units = end - column - (is_alike(end - 1) ? 0 : 1);
    return run;
}

}  // namespace rasterlab
