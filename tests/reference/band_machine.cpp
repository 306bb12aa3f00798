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

void BandMachine::book_words(int y, std::int64_t words) {
    bucket_of(y).time += words * config_.processor.time_for(Step::band_word);
}

int BandMachine::tiles_of(Point start, int width) const {
    const int tile = config_.rasterizer.engines_x;
    return (start.x + width - 1) / tile - start.x / tile + 1;
}

void BandMachine::list_write(const SpanWrite& span) {
    Bucket::Write write{{span.surface, span.start, span.width, span.paint}, {}, {}};
    if (span.values != nullptr) write.values.assign(span.values, span.values + span.width);
    if (span.coverage != nullptr) write.coverage.assign(span.coverage, span.coverage + span.width);
    bucket_of(span.start.y).writes.push_back(write);
}

void BandMachine::write_span(Duration work, const SpanWrite& span) {
    spend(book(work, span.start.y));
    if (has_processor(bucket_of(span.start.y))) write_streams(span);
}

void BandMachine::write_fragments(Duration work, const FragmentSpan& fragments) {
    spend(book(work, fragments.start.y));
    if (!has_processor(bucket_of(fragments.start.y))) return;
    Duration& time = bucket_of(fragments.start.y).time;
    const Duration shaded = time + tiles_of(fragments.start, fragments.width) * fragments.shading;
    access_fragments(fragments);
    time = std::max(time, shaded);
}

void BandMachine::read_texels(const FragmentSpan& fragments) {
    const std::int64_t words = std::ssize(fragments.texels) * fragments.texel_words;
    totals_.reads += words;
    book_words(fragments.start.y, ceil_div(words, config_.rasterizer.engines_x));
}

void BandMachine::write_texture(Duration work, std::int64_t /*address*/, std::int64_t words) {
    totals_.writes += words;
    spend(work + words * config_.processor.time_for(Step::band_word));
}

void BandMachine::read_span(Duration work, Surface surface, Point start, Pixel planes,
                            std::span<Pixel> pixels) {
    ReferenceMachine::read_span(book(work, start.y), surface, start, planes, pixels);
}

void BandMachine::write_words(const SpanWrite& span, int stream) {
    const bool in_tiles = config_.rasterizer.has_engines();
    if (stream == 0 && span.surface == Surface::picture) list_write(span);
    if (stream == 0 && in_tiles)
        book_words(span.start.y, std::int64_t{tiles_of(span.start, span.width)} *
                                     (depends_on_destination(span.paint.op) ? 2 : 1));
    for (int word = 0; word < scene_.banks[bank_of(span.surface)].wiring().words; ++word) {
        const Reach reach = wide_reach_of(span, stream, word);
        if (!reach.touched) continue;
        totals_.reads += reach.needs_read ? 1 : 0;
        ++totals_.writes;
        if (!in_tiles) book_words(span.start.y, reach.needs_read ? 2 : 1);
        change_word(span, stream, word);
    }
}

void BandMachine::read_words(const SpanWrite& span, int stream) {
    const bool in_tiles = config_.rasterizer.has_engines();
    if (stream == 0 && in_tiles) book_words(span.start.y, tiles_of(span.start, span.width));
    for (int word = 0; word < scene_.banks[bank_of(span.surface)].wiring().words; ++word) {
        if (!wide_reach_of(span, stream, word).touched) continue;
        ++totals_.reads;
        if (!in_tiles) book_words(span.start.y, 1);
    }
}

bool BandMachine::list_instruction(Duration decoding) {
    for (const int band : touched_) {
        list_[band].time += decoding;
        if (!has_processor(list_[band])) ++list_[band].dropped;
        if (!cleared_) ++list_[band].primitives;
        spend(config_.processor.time_for(Step::sort_step));
    }
    cleared_ = false;
    return !std::exchange(touched_, {}).empty();
}

void BandMachine::swap() {
    engine_.show(now_.time_since_epoch() / raster_.period + 1, std::exchange(list_, {}));
    ReferenceMachine::swap();
    begin_list();
}

void BandMachine::begin_list() {
    for (const Surface surface : {Surface::picture, Surface::depth}) {
        WordMemory& next = scene_.banks[bank_of(surface)];
        next = WordMemory(next.wiring(), next.rows());
    }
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
