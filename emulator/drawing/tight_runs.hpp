// Which words a span takes where pixels cross from word to word.
#pragma once

#include <vector>

#include "drawing/access_rules.hpp"

namespace rasterlab {

enum class RunKind : std::uint8_t { untouched, write, read_modify_write, read };

/// Like accesses to neighbouring words of a line.
struct TightRun {
    RunKind kind = RunKind::write;
    int first = 0;
    int end = 0;
};

/// In order, and none that is untouched. `rules` are prepared for the span's paint.
std::vector<TightRun> tight_runs(const SpanWrite& span, const AccessRules& rules, bool reading);

}  // namespace rasterlab
