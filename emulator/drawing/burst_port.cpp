#include "drawing/burst_port.hpp"

namespace rasterlab {

BurstPort::BurstPort(const MachineConfig& config, const MemoryMap& map, BurstController& controller,
                     BurstFetch& fetch, FrameBuffer& memory, Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      map_(map),
      controller_(controller),
      fetch_(fetch),
      longest_burst_(drawing_burst_words(config)),
      posts_writes_(config.memory.arbitration != Arbitration::slots),
      reads_pixels_first_(config.processor.read_pixels_first) {
    const Duration cycle = Frequency::from_mhz(config.processor.clock_mhz).edge(1);
    fill_price_ = config.processor.cycles_for(Step::fill_word) * cycle;
    read_price_ = config.processor.cycles_for(Step::read_word) * cycle;
    modify_price_ = config.processor.cycles_for(Step::modify_word) * cycle;
    store_price_ = config.processor.cycles_for(Step::store_word) * cycle;
}

void BurstPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                             const Paint& paint) {
    picture_rules_.prepare(paint);
    for (const Point pixel : pixels) {
        timeline_.work(std::exchange(work, work_between));
        const SpanWrite span{Surface::picture, pixel, 1, paint};
        for_each_run(span, picture_rules_, false, [&](WordRun run) {
            if (reads_pixels_first_) run.kind = RunKind::read_modify_write;
            perform(span, run);
        });
    }
}

void BurstPort::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    for (const SolidSpan& span : spans) {
        timeline_.work(span.work);
        write_span({Surface::picture, span.start, span.width, paint});
    }
}

void BurstPort::write_span(const SpanWrite& span) {
    rules_for(span.surface).prepare(span.paint);
    access_by_runs(span, false);
}

void BurstPort::perform(const SpanWrite& span, WordRun run) {
    const int per_column = rules_for(span.surface).layout().words_per_column();
    const int end = (run.column + run.units) * per_column;
    Words words{
        map_.line_address(span.surface, memory_.drawn_index(), run.slice.stream, span.start.y),
        run.column * per_column, 0};
    for (; words.first < end; words.first += words.count) {
        words.count =
            map_.burst_from(words.line_address + words.first, end - words.first, longest_burst_);
        if (run.kind != RunKind::write)
            move(span, run, words, Direction::read,
                 run.kind == RunKind::read ? read_price_ : modify_price_);
        const bool fills = run.kind == RunKind::write && span.values == nullptr;
        if (run.kind != RunKind::read)
            move(span, run, words, Direction::write, fills ? fill_price_ : store_price_);
    }
}

/// A pixel changes as the burst with its last word is granted. Bursts are in order, so nothing can
/// read it between then and its end.
void BurstPort::move(const SpanWrite& span, const WordRun& run, Words words, Direction direction,
                     Duration price) {
    const WordLayout& layout = rules_for(span.surface).layout();
    const bool writes = direction == Direction::write;
    timeline_.work(words.count * price);
    while (words.count > 0) {
        timeline_.settle();
        const auto [granted, service] =
            wait_for_grant({words.line_address + words.first, words.count, direction});
        const int left = x_at(span, layout.column_of_word(words.first));
        const int right = x_at(span, layout.column_of_word(words.first + granted));
        (writes ? timeline_.totals.writes : timeline_.totals.reads) += granted;
        if (writes && left < right) {
            if (is_shown(span.surface)) fetch_.note_write(span.start.y);
            store(span, run, left, right, service.words.end);
        }
        timeline_.port_free = service.words.end;
        timeline_.reach(timeline_.port_free);
        if (!writes || !posts_writes_) timeline_.settle();
        if (observer_ != nullptr) {
            report({service.start, service.words.end, writes ? 0 : granted, writes ? granted : 0,
                    !service.row_miss},
                   span, run, left, right);
        }
        words.first += granted;
        words.count -= granted;
    }
}

BurstController::Granted BurstPort::wait_for_grant(const Access& access) {
    controller_.ask_for_drawing(access, timeline_.now);
    for (;;) {
        const auto granted = controller_.advance(timeline_.deadline);
        timeline_.in_flight = controller_.drawing_waits();
        if (granted) return *granted;
        timeline_.port_free = never;
        timeline_.reach(timeline_.deadline + Duration{1});
    }
}

}  // namespace rasterlab
