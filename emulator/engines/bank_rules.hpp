// Which cycles an access takes in an engine's bank, which holds every so many pixels of each
// surface.
#pragma once

#include "drawing/counters.hpp"
#include "drawing/word_runs.hpp"
#include "engines/engine_pool.hpp"

namespace rasterlab {

class BankRules {
public:
    /// The bank has one pixel of each `spacing` across and down. It counts its words in `totals`.
    BankRules(const MachineConfig& config, Point spacing, ProcessorCounters& totals)
        : picture_(WordLayout::of_picture(config).thinned(spacing), config),
          scratch_(WordLayout::of_scratch(config).thinned(spacing), config),
          depth_(WordLayout::of_depth(config).thinned(spacing), config),
          row_words_(config.memory.row_words),
          totals_(totals) {}

    /// `span` is in the bank's own pixels, and `bank` tells its surface from the others.
    void add(EngineJob& job, const SpanWrite& span, int bank, Direction direction) {
        AccessRules& rules = rules_of(span.surface);
        rules.prepare(span.paint);
        for_each_run(span, rules, direction == Direction::read, [&](const WordRun& run) {
            if (run.kind == RunKind::untouched) return;
            const int reads = run.kind == RunKind::write ? 0 : run.units;
            const int writes = run.kind == RunKind::read ? 0 : run.units;
            add_cycles(job,
                       AccessRules::row_id(bank, run.slice.stream, span.start.y,
                                           rules.row_in_line()[to_size(run.column)]),
                       reads + writes);
            totals_.reads += reads;
            totals_.writes += writes;
            job.drawn.add({.reads = reads, .writes = writes});
        });
    }

    /// Each bank has a copy of the textures.
    void add_texture_words(EngineJob& job, std::int64_t address, std::int64_t words,
                           Direction direction) {
        (direction == Direction::read ? totals_.reads : totals_.writes) += words;
        (direction == Direction::read ? job.drawn.reads : job.drawn.writes) += words;
        for_each_texture_row(address, words, row_words_,
                             [&](RowId row, int count) { add_cycles(job, row, count); });
    }

    /// How often a job has gone on to another row, in all jobs so far.
    [[nodiscard]] std::int64_t rows_listed() const { return rows_listed_; }

private:
    void add_cycles(EngineJob& job, RowId row, int cycles) {
        rows_listed_ -= std::ssize(job.accesses);
        job.add(row, cycles);
        rows_listed_ += std::ssize(job.accesses);
    }
    AccessRules& rules_of(Surface surface) {
        if (surface == Surface::picture) return picture_;
        return surface == Surface::depth ? depth_ : scratch_;
    }

    AccessRules picture_;
    AccessRules scratch_;
    AccessRules depth_;
    int row_words_;
    ProcessorCounters& totals_;
    std::int64_t rows_listed_ = 0;
};

}  // namespace rasterlab
