#include "drawing/burst_port.hpp"

#include "drawing/tight_runs.hpp"

namespace rasterlab {

BurstPort::BurstPort(const MachineConfig& config, const MemoryMap& map, Controller& controller,
                     const DisplaySources& sources, FrameBuffer& memory, Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      config_(config),
      map_(map),
      controller_(controller),
      sources_(sources),
      longest_burst_(drawing_burst_words(config)),
      posts_writes_(config.memory.arbitration != Arbitration::slots),
      fill_price_(config.processor.time_for(Step::fill_word)),
      read_price_(config.processor.time_for(Step::read_word)),
      modify_price_(config.processor.time_for(Step::modify_word)),
      merge_price_(config.processor.cycles_for(Step::merge_word) > 0
                       ? config.processor.time_for(Step::merge_word)
                       : modify_price_),
      store_price_(config.processor.time_for(Step::store_word)),
      run_price_(config.processor.time_for(Step::encode_run)),
      new_row_(config.buffer_width(), 1, config.framebuffer.planes) {}

void BurstPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                             const Paint& paint) {
    picture_rules_.prepare(paint);
    for (const Point pixel : pixels) {
        timeline_.work(std::exchange(work, work_between));
        access({Surface::picture, pixel, 1, paint},
               config_.processor.read_pixels_first ? Purpose::write_after_reading : Purpose::write);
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
    access(span, Purpose::write);
}

void BurstPort::access(const SpanWrite& span, Purpose purpose) {
    const AccessRules& rules = rules_for(span.surface);
    const bool reading = purpose == Purpose::read;
    if (rules.slices().empty()) return;
    if (config_.framebuffer.kind == LayerKind::runs && span.surface == Surface::picture &&
        memory_.selected() == 0) {
        reading ? read_runs(span) : rewrite_runs(span);
    } else if (rules.layout().tight()) {
        std::vector<TightRun> runs = tight_runs(span, rules, reading);
        if (purpose == Purpose::write_after_reading)  // of one pixel, and now all of one kind
            runs = {{RunKind::read_modify_write, runs.front().first, runs.back().end}};
        for (const TightRun& run : runs)
            perform_on(span, {rules.slices().front(), run.kind}, run.first, run.end);
    } else {
        for_each_run(span, rules, reading, [&](WordRun run) {
            if (run.kind == RunKind::untouched) return;
            if (purpose == Purpose::write_after_reading) run.kind = RunKind::read_modify_write;
            perform(span, run);
        });
    }
}

std::int64_t BurstPort::line_address(const SpanWrite& span, int stream) const {
    if (span.surface == Surface::scratch) return map_.scratch().line_address(span.start.y);
    if (span.surface == Surface::depth) return map_.depth().line_address(span.start.y);
    const int layer = memory_.layer_of(span.surface);
    return map_.layer(layer).line_address(span.start.y, memory_.layer(layer).drawn_index(), stream);
}

void BurstPort::perform(const SpanWrite& span, WordRun run) {
    const int per_column = rules_for(span.surface).layout().words_per_column();
    perform_on(span, run, run.column * per_column, (run.column + run.units) * per_column);
}

void BurstPort::perform_on(const SpanWrite& span, const WordRun& run, int first_word,
                           int end_word) {
    for (Words words{line_address(span, run.slice.stream), first_word, 0}; words.first < end_word;
         words.first += words.count) {
        words.count = map_.burst_from(words.line_address + words.first, end_word - words.first,
                                      longest_burst_);
        const Duration before_change = span.values != nullptr ? merge_price_ : modify_price_;
        if (run.kind != RunKind::write)
            move(span, run, words, Direction::read,
                 run.kind == RunKind::read ? read_price_ : before_change);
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
    const auto x_after = [&](int word) {
        return std::clamp(layout.pixels_within(word), span.start.x, span.start.x + span.width);
    };
    const bool writes = direction == Direction::write;
    timeline_.work(words.count * price);
    while (words.count > 0) {
        const auto [granted, service] =
            wait_for_grant({words.line_address + words.first, words.count, direction});
        const int left = x_after(words.first);
        const int right = x_after(words.first + granted);
        if (writes && left < right) change(span, run, left, right, service.words.end);
        wait_for_end(service, direction);
        if (observer_ != nullptr) {
            report({service.start, service.words.end, writes ? 0 : granted, writes ? granted : 0,
                    !service.row_miss},
                   span, run, left, right);
        }
        words.first += granted;
        words.count -= granted;
    }
}

void BurstPort::change(const SpanWrite& span, const WordRun& run, int left, int right,
                       Instant time) {
    if (is_shown(span.surface))
        sources_.layers[to_size(memory_.selected())]->before_change(span.start.y, time);
    store(span, run, left, right, time);
}

void BurstPort::move_texture_words(std::int64_t address, std::int64_t words, Direction direction) {
    const Duration price = direction == Direction::read ? read_price_ : store_price_;
    wait_for_end(move_up_to_last(map_.first_texture_word() + address, static_cast<int>(words),
                                 direction, price),
                 direction);
    timeline_.settle();
}

void BurstPort::write_pattern(PatternKind kind, int number) {
    const bool is_tile = kind == PatternKind::tile;
    if (is_tile && config_.framebuffer.tile_memory == TileMemory::own) return;
    const MemoryMap::Extent& extent = map_.patterns(kind);
    const int rows = is_tile ? config_.framebuffer.cell_height : config_.sprites.height;
    wait_for_end(
        move_up_to_last(extent.line_address(number * rows),
                        static_cast<int>(rows * extent.line_words), Direction::write, store_price_),
        Direction::write);
}

Service BurstPort::move_up_to_last(std::int64_t address, int words, Direction direction,
                                   Duration price) {
    for (int in_burst = 0;;) {
        if (in_burst == 0) {
            in_burst = map_.burst_from(address, words, longest_burst_);
            timeline_.work(in_burst * price);
        }
        const auto [granted, service] = wait_for_grant({address, in_burst, direction});
        address += granted;
        in_burst -= granted;
        words -= granted;
        if (words == 0) return service;
        wait_for_end(service, direction);
    }
}

Controller::Granted BurstPort::wait_for_grant(Access access) {
    timeline_.settle();
    controller_.ask_for_drawing(access, timeline_.now);
    for (;;) {
        const auto granted = controller_.advance(timeline_.deadline);
        timeline_.in_flight = controller_.drawing_waits();
        if (granted) {
            ProcessorCounters& totals = timeline_.totals;
            (access.direction == Direction::write ? totals.writes : totals.reads) += granted->words;
            return *granted;
        }
        timeline_.port_free = never;
        timeline_.reach(timeline_.deadline + Duration{1});
    }
}

void BurstPort::wait_for_end(const Service& service, Direction direction) {
    timeline_.port_free =
        another_read_follows_ ? std::min(service.until, service.words.end) : service.words.end;
    timeline_.reach(timeline_.port_free);
    if (direction == Direction::read || !posts_writes_) timeline_.settle();
}

}  // namespace rasterlab
