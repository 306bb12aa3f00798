#include "drawing/tight_runs.hpp"

namespace rasterlab {
namespace {

/// Adds words up to `end`, from `first` or from the end of the last run.
void append_words(std::vector<TightRun>& runs, RunKind kind, int first, int end) {
    if (!runs.empty()) first = std::max(first, runs.back().end);
    if (first >= end) return;
    if (!runs.empty() && runs.back().kind == kind && runs.back().end == first) {
        runs.back().end = end;
    } else {
        runs.push_back({kind, first, end});
    }
}

/// Makes `word`, which is the last so far or comes after it, one that is read first.
void append_split_word(std::vector<TightRun>& runs, int word) {
    if (!runs.empty()) runs.back().end = std::min(runs.back().end, word);
    if (!runs.empty() && runs.back().end == runs.back().first) runs.pop_back();
    append_words(runs, RunKind::read_modify_write, word, word + 1);
}

}  // namespace

std::vector<TightRun> tight_runs(const SpanWrite& span, const AccessRules& rules, bool reading) {
    if (rules.slices().empty()) return {};
    const WordLayout& layout = rules.layout();
    const auto word_of = [&](int x) { return x * layout.planes() / layout.bus_bits(); };
    const auto splits = [&](int x) {
        return !reading && x < layout.width() && x * layout.planes() % rules.mask_bits() != 0;
    };
    const RunKind whole =
        rules.slices().front().reads_first ? RunKind::read_modify_write : RunKind::write;
    const int end = span.start.x + span.width;
    const auto covered = [&](int x) { return span.coverage[x - span.start.x] != 0; };

    std::vector<TightRun> runs;
    for (int left = span.start.x, right = end; left < end; left = right) {
        if (span.coverage != nullptr) {
            for (right = left + 1; right < end && covered(right) == covered(left);) ++right;
            if (!covered(left)) continue;
        }
        if (splits(left)) append_split_word(runs, word_of(left));
        append_words(runs, reading ? RunKind::read : whole, word_of(left),
                     layout.words_holding(right));
        if (splits(right)) append_split_word(runs, word_of(right));
    }
    return runs;
}

}  // namespace rasterlab
