#include "reference/band_machine.hpp"

#include <utility>

namespace rasterlab::reference {

BandMachine::BandMachine(const MachineConfig& config)
    : ReferenceMachine(config), engine_(config, raster_, screen_) {
    scene_.fetch_starts = {engine_.first_band_begins()};
}

FrameCounters BandMachine::finish_frames(std::int64_t frames) {
    const Instant end = raster_.start_of(frames);
    engine_.run_to(end);
    return {.frames = frames,
            .bus = {.drawing = engine_.busy, .idle = end.time_since_epoch() - engine_.busy},
            .underflow_pixels = screen_.underflow_pixels(),
            .bands = engine_.counters};
}

Duration BandMachine::book(Duration work, int y) {
    if (!touched_.empty()) bucket_of(y).time += std::exchange(work, {});
    touched_.insert(y / config_.framebuffer.band_rows);
    return work;
}

void BandMachine::book_word(int y, std::int64_t& counter) {
    bucket_of(y).time += config_.processor.time_for(Step::band_word);
    ++counter;
}

void BandMachine::write_span(Duration work, const SpanWrite& span) {
    Bucket::Write write{{span.surface, span.start, span.width, span.paint}, {}, {}};
    if (span.values != nullptr) write.values.assign(span.values, span.values + span.width);
    if (span.coverage != nullptr) write.coverage.assign(span.coverage, span.coverage + span.width);
    bucket_of(span.start.y).writes.push_back(write);
    ReferenceMachine::write_span(book(work, span.start.y), span);
}

void BandMachine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                            std::span<Pixel> pixels) {
    ReferenceMachine::read_span(book(work, start.y), surface, start, planes, pixels);
}

void BandMachine::write_words(const SpanWrite& span, int stream) {
    for (int word = 0; word < scene_.banks[0].wiring().words; ++word) {
        const Reach reach = wide_reach_of(span, stream, word);
        if (!reach.touched) continue;
        if (reach.needs_read) book_word(span.start.y, totals_.reads);
        book_word(span.start.y, totals_.writes);
        change_word(span, stream, word);
    }
}

void BandMachine::read_words(const SpanWrite& span, int stream) {
    for (int word = 0; word < scene_.banks[0].wiring().words; ++word) {
        if (wide_reach_of(span, stream, word).touched) book_word(span.start.y, totals_.reads);
    }
}

bool BandMachine::list_instruction(Duration decoding) {
    for (const int band : touched_) {
        list_[band].time += decoding;
        spend(config_.processor.time_for(Step::sort_step));
    }
    return !std::exchange(touched_, {}).empty();
}

void BandMachine::swap() {
    engine_.show(now_.time_since_epoch() / raster_.period + 1, std::exchange(list_, {}));
    ReferenceMachine::swap();
    begin_list();
}

void BandMachine::begin_list() {
    WordMemory& next = scene_.banks[bank_of(Surface::picture)];
    next = WordMemory(next.wiring(), next.rows());
}

void BandMachine::end_list() {
    std::int64_t frame = 0;
    while (scene_.fetch_begins({frame, 0}) < now_) ++frame;
    engine_.show(frame, std::exchange(list_, {}));
    LayerState& picture = scene_.layer(0);
    picture.shown.set(scene_.fetch_begins({frame, 0}), picture.drawn);
    picture.drawn = 1 - picture.drawn;
    begin_list();
}

}  // namespace rasterlab::reference
