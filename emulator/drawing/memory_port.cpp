#include "drawing/memory_port.hpp"

#include "controller/fetch_rules.hpp"

namespace rasterlab {

MemoryPort::MemoryPort(const MachineConfig& config, FrameBuffer& memory, Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      in_cycles_(config.draws_in_cycles()),
      longest_burst_(in_cycles_ ? config.memory.row_words : drawing_burst_words(config)),
      posts_writes_(config.memory.rule().unit != DrawingUnit::slot),
      fill_price_(config.processor.time_for(Step::fill_word)),
      read_price_(config.processor.time_for(Step::read_word)),
      modify_price_(config.processor.time_for(Step::modify_word)),
      merge_price_(config.processor.cycles_for(Step::merge_word) > 0
                       ? config.processor.time_for(Step::merge_word)
                       : modify_price_),
      store_price_(config.processor.time_for(Step::store_word)),
      run_price_(config.processor.time_for(Step::encode_run)),
      new_row_(config.buffer_width(), 1, config.framebuffer.planes) {}

void MemoryPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                              const Paint& paint) {
    rules_.picture.prepare(paint);
    const Purpose purpose =
        config_.processor.read_pixels_first ? Purpose::write_after_reading : Purpose::write;
    for (const Point pixel : pixels) {
        timeline_.work(std::exchange(work, work_between));
        access({Surface::picture, pixel, 1, paint}, purpose);
    }
}

void MemoryPort::write_span(const SpanWrite& span) {
    rules_.of(span.surface).prepare(span.paint);
    access(span, Purpose::write);
}

[[gnu::flatten]] void MemoryPort::access(const SpanWrite& span, Purpose purpose) {
    const AccessRules& rules = rules_.of(span.surface);
    if (rules.slices().empty()) return;
    if (config_.framebuffer.kind == LayerKind::runs && span.surface == Surface::picture &&
        memory_.selected() == 0) {
        purpose == Purpose::read ? read_runs(span) : rewrite_runs(span);
        return;
    }
    for_each_run(span, rules, purpose, [&](const WordRun& run) { perform(span, run); });
}

[[gnu::noinline, gnu::flatten]] void MemoryPort::perform(const SpanWrite& span,
                                                         const WordRun& whole) {
    WordRun run = whole.front(whole.units);
    const std::int64_t line = line_address(span, run.slice.stream);
    while (run.units > 0) {
        const WordRun burst = run.take_burst(map_, line, longest_burst_);
        if (in_cycles_) {
            perform_in_cycles(span, burst, line);
            continue;
        }
        if (run.kind != RunKind::write) move_burst(span, burst, line, Direction::read);
        if (run.kind != RunKind::read) move_burst(span, burst, line, Direction::write);
    }
}

/// The processor's work before it reads or writes a word of such a run.
Duration MemoryPort::price_of(const SpanWrite& span, RunKind kind, Direction direction) const {
    if (direction == Direction::write) {
        if (kind == RunKind::read) return {};
        return kind == RunKind::write && span.values == nullptr ? fill_price_ : store_price_;
    }
    if (kind == RunKind::read_modify_write)
        return span.values != nullptr ? merge_price_ : modify_price_;
    return kind == RunKind::read ? read_price_ : Duration{};
}

/// The read and the write of a word that is changed are handed over together.
[[gnu::noinline, gnu::flatten]] void MemoryPort::perform_in_cycles(const SpanWrite& span,
                                                                   const WordRun& whole,
                                                                   std::int64_t line) {
    WordRun run = whole.front(whole.units);
    const Duration price =
        price_of(span, run.kind, Direction::read) + price_of(span, run.kind, Direction::write);
    const int posted = run.kind == RunKind::read ? 0 : 1;
    while (run.units > 0) {
        timeline_.work(price);
        timeline_.settle();
        // With no work between them, the processor does nothing but wait for these words.
        const bool back_to_back = price == Duration::zero() && run.units > posted;
        take_cycles(span, run.take_front(back_to_back ? run.units - posted : 1), line,
                    back_to_back || posted == 0);
    }
}

/// A pixel changes as the cycle with its last word ends.
void MemoryPort::take_cycles(const SpanWrite& span, const WordRun& run, std::int64_t line,
                             bool processor_waits) {
    const int pair_shift = run.kind == RunKind::read_modify_write ? 1 : 0;
    const bool only_reads = run.kind == RunKind::read;
    const int shown_row = !only_reads && is_shown(span.surface) ? span.start.y : -1;
    for (int done = 0; done < run.units << pair_shift;) {
        const int first_unit = done >> pair_shift;
        const Grant& grant =
            take({line + run.word_after(first_unit), (run.units << pair_shift) - done,
                  only_reads ? Direction::read : Direction::write},
                 shown_row);
        done += grant.words;
        const int writes = only_reads ? 0 : (done >> pair_shift) - first_unit;
        timeline_.totals.writes += writes;
        timeline_.totals.reads += grant.words - writes;
        const int left = x_at(span, run.word_after(first_unit));
        const int right = x_at(
            span,
            run.word_after(writes > 0 ? first_unit + writes : (done + pair_shift) >> pair_shift));
        if (writes > 0 && left < right) change(span, run, left, right, grant.end);
        if (processor_waits) timeline_.settle();
        if (observer_ != nullptr)
            report({grant.start, grant.end, grant.words - writes, writes, grant.row_was_open}, span,
                   run, left, right);
    }
}

/// A pixel changes as the burst with its last word is granted. Bursts are in order, so nothing can
/// read it between then and its end.
void MemoryPort::move_burst(const SpanWrite& span, const WordRun& run, std::int64_t line,
                            Direction direction) {
    const bool writes = direction == Direction::write;
    timeline_.work(run.units * price_of(span, run.kind, direction));
    for (int done = 0; done < run.units;) {
        timeline_.settle();
        const Grant& grant = take({line + run.word_after(done), run.units - done, direction});
        (writes ? timeline_.totals.writes : timeline_.totals.reads) += grant.words;
        const int left = x_at(span, run.word_after(done));
        done += grant.words;
        const int right = x_at(span, run.word_after(done));
        if (writes && left < right) change(span, run, left, right, grant.end);
        wait_for_end(grant, direction);
        if (observer_ != nullptr)
            report({grant.start, grant.end, writes ? 0 : grant.words, writes ? grant.words : 0,
                    grant.row_was_open},
                   span, run, left, right);
    }
}

void MemoryPort::change(const SpanWrite& span, const WordRun& run, int left, int right,
                        Instant time) {
    if (is_shown(span.surface)) before_write(span.start.y, time);
    store(span, run, left, right, time);
}

void MemoryPort::move_texture_words(std::int64_t address, std::int64_t words, Direction direction) {
    wait_for_end(
        move_up_to_last(map_.first_texture_word() + address, static_cast<int>(words), direction),
        direction);
    timeline_.settle();
}

void MemoryPort::store_words(std::int64_t address, int words) {
    wait_for_end(move_up_to_last(address, words, Direction::write), Direction::write);
}

const Grant& MemoryPort::move_up_to_last(std::int64_t address, int words, Direction direction) {
    const bool reads = direction == Direction::read;
    const Duration price = reads ? read_price_ : store_price_;
    for (int in_burst = 0;;) {
        if (in_burst == 0) {
            // Single cycles go many at a time, unless the processor has work to do before one.
            const int most = price > Duration::zero() || words == 1 ? 1 : words - 1;
            in_burst = map_.burst_from(address, in_cycles_ ? most : words, longest_burst_);
            timeline_.work(in_burst * price);
        }
        timeline_.settle();
        const Grant& grant = take({address, in_burst, direction});
        (reads ? timeline_.totals.reads : timeline_.totals.writes) += grant.words;
        if (observer_ != nullptr && address >= map_.first_texture_word())
            observer_->on_access({grant.start, grant.end, reads ? grant.words : 0,
                                  reads ? 0 : grant.words, grant.row_was_open, Surface::texture});
        address += grant.words;
        in_burst -= grant.words;
        words -= grant.words;
        if (words == 0) return grant;
        wait_for_end(grant, direction);
    }
}

/// Returns as a burst is granted, but as single cycles end.
const Grant& MemoryPort::take(Access access, int shown_row) {
    if (!in_cycles_) return wait_for_grant(access, shown_row);
    timeline_.reach(timeline_.now);
    if (observer_ != nullptr && observer_->wants_single_cycles()) access.words = 1;
    const Grant& grant = wait_for_grant(access, shown_row);
    timeline_.port_free = grant.end;
    timeline_.reach(grant.end);
    return grant;
}

void MemoryPort::wait_for_end(const Grant& grant, Direction direction) {
    timeline_.port_free =
        another_read_follows_ && !in_cycles_ ? std::min(grant.until, grant.end) : grant.end;
    timeline_.reach(timeline_.port_free);
    if (direction == Direction::read || !posts_writes_) timeline_.settle();
}

}  // namespace rasterlab
