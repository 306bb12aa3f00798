// What an engine is given to do, and which accesses of its bank a span comes to.
#pragma once

#include "controller/fetch_rules.hpp"
#include "device/access.hpp"
#include "drawing/counters.hpp"
#include "drawing/word_runs.hpp"

namespace rasterlab {

/// One engine's part of a primitive, or all that touches a region.
struct EngineJob {
    /// Bursts; or all single cycles that follow each other in a row, at the address of that row.
    std::vector<Access> accesses;
    Duration work{};
    DrawnCounts drawn;
    bool is_begun = false;  ///< it is listed in `DealtPrimitive::begun`

    [[nodiscard]] bool empty() const { return accesses.empty() && work == Duration::zero(); }
    void clear() {
        accesses.clear();
        work = {};
        drawn = {};
        is_begun = false;
    }
};

/// A bank holds every so many pixels of each surface. Its lines lie where the memory map has the
/// surface's first lines.
class JobWriter {
public:
    /// The bank has one pixel of each `spacing` across and down. Words also count in `totals`.
    JobWriter(const MachineConfig& config, const MemoryMap& map, Point spacing,
              ProcessorCounters& totals)
        : map_(map),
          rules_(config, spacing),
          in_cycles_(config.draws_in_cycles()),
          row_words_(config.memory.row_words),
          longest_burst_(in_cycles_ ? config.memory.row_words : drawing_burst_words(config)),
          totals_(totals) {}

    void select_layer(int layer) { rules_.select(layer); }

    /// `span` is in the bank's own pixels, and in that `buffer` of the `surface`.
    void add(EngineJob& job, const SpanWrite& span, const MemoryMap::Extent& surface, int buffer,
             Direction direction) {
        AccessRules& rules = rules_.of(span.surface);
        rules.prepare(span.paint);
        for_each_run(span, rules, direction == Direction::read ? Purpose::read : Purpose::write,
                     [&](const WordRun& whole) {
                         WordRun run = whole.front(whole.units);
                         const std::int64_t line =
                             surface.line_address(span.start.y, buffer, run.slice.stream);
                         while (run.units > 0) {
                             const WordRun burst = run.take_burst(map_, line, longest_burst_);
                             if (run.kind != RunKind::write)
                                 add_burst(job, {line + burst.word, burst.units, Direction::read});
                             if (run.kind != RunKind::read)
                                 add_burst(job, {line + burst.word, burst.units, Direction::write});
                         }
                     });
    }

    /// Of textures and patterns, of which each bank has a copy.
    void add_words(EngineJob& job, std::int64_t address, int words, Direction direction) {
        for (int count = 0; words > 0; address += count, words -= count) {
            count = map_.burst_from(address, words, longest_burst_);
            add_burst(job, {address, count, direction});
        }
    }

    /// In all jobs so far.
    [[nodiscard]] std::int64_t accesses_listed() const { return accesses_listed_; }

private:
    void add_burst(EngineJob& job, Access access) {
        const bool reads = access.direction == Direction::read;
        (reads ? totals_.reads : totals_.writes) += access.words;
        (reads ? job.drawn.reads : job.drawn.writes) += access.words;
        if (in_cycles_) access.address -= access.address % row_words_;
        if (in_cycles_ && !job.accesses.empty() && job.accesses.back().address == access.address) {
            job.accesses.back().words += access.words;
            return;
        }
        job.accesses.push_back(access);
        ++accesses_listed_;
    }

    const MemoryMap& map_;
    SurfaceRules rules_;
    bool in_cycles_;
    Divisor row_words_;
    int longest_burst_;
    ProcessorCounters& totals_;
    std::int64_t accesses_listed_ = 0;
};

}  // namespace rasterlab
