#include "drawing/band_port.hpp"

namespace rasterlab {

BandPort::BandPort(const MachineConfig& config, BandCosts& costs, FrameBuffer& memory,
                   Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      costs_(costs),
      band_rows_(config.framebuffer.band_rows),
      engines_(config.rasterizer.engines_x),
      processors_(config.rasterizer.primitive_processors),
      primitives_(to_size(config.band_count())),
      word_price_(config.processor.time_for(Step::band_word)),
      sort_price_(config.processor.time_for(Step::sort_step)),
      is_touched_(to_size(config.band_count())) {
    costs.fill({std::vector<Duration>(is_touched_.size())});
}

void BandPort::write_span(const SpanWrite& span) {
    if (is_full(span.start.y / band_rows_)) return;
    rules_.of(span.surface).prepare(span.paint);
    access(span, Purpose::write);
}

/// Engines in lock step take one access for each tile, and two if they must read what they write.
void BandPort::access(const SpanWrite& span, Purpose purpose) {
    for_each_run(span, rules_.of(span.surface), purpose,
                 [&](const WordRun& run) { perform(span, run); });
    if (engines_ == 1) return;
    const int each = purpose == Purpose::write && span.paint.op.reads_destination() ? 2 : 1;
    work_before(tiles_in(span.start.x, span.width) * each * word_price_, span.start.y);
}

void BandPort::write_fragments(const FragmentSpan& fragments) {
    const int y = fragments.start.y;
    if (is_full(y / band_rows_)) return;
    const Duration shaded =
        cost_of_row(y) + tiles_in(fragments.start.x, fragments.width) * fragments.shading;
    const std::int64_t texel_words = std::ssize(fragments.texels) * fragments.texel_words;
    timeline_.totals.reads += texel_words;
    work_before(ceil_div(texel_words, engines_) * word_price_, y);
    FragmentSpan rest = fragments;
    rest.texels = {};
    rest.shading = {};
    DrawingPort::write_fragments(rest);
    work_before(std::max(Duration{}, shaded - cost_of_row(y)), y);
}

/// The processor stores a texture on the chip.
void BandPort::move_texture_words(std::int64_t /*address*/, std::int64_t words,
                                  Direction /*direction*/) {
    timeline_.totals.writes += words;
    timeline_.work(words * word_price_);
}

void BandPort::charge(int band, Duration time) {
    if (processors_ > 0) return;
    list().bands[to_size(band)] += time;
    rasterizer_.band_work += time;
}

void BandPort::work_before(Duration work, int row) {
    const int band = row / band_rows_;
    if (touched_.empty()) {
        timeline_.work(work);
    } else {
        charge(band, work);
    }
    if (!is_touched_[to_size(band)]) touched_.push_back(band);
    is_touched_[to_size(band)] = true;
    // Listing takes no time of its own, but a user's instruction that never ends must be stoppable.
    since_pause_ += work;
    if (since_pause_ < std::chrono::seconds{1}) return;
    timeline_.work(std::exchange(since_pause_, {}));
    timeline_.reach(timeline_.now);
}

void BandPort::perform(const SpanWrite& span, const WordRun& run) {
    const int words = run.units;
    const int reads = run.kind == RunKind::write ? 0 : words;
    const int writes = run.kind == RunKind::read ? 0 : words;
    if (engines_ == 1) work_before((reads + writes) * word_price_, span.start.y);
    timeline_.totals.reads += reads;
    timeline_.totals.writes += writes;
    const int left = x_at(span, run.word);
    const int right = x_at(span, run.word_after(words));
    if (writes > 0) store(span, run, left, right, timeline_.now);
    if (observer_ != nullptr)
        report({timeline_.now, timeline_.now, reads, writes, true}, span, run, left, right);
}

void BandPort::end_primitive(Duration work, PrimitiveKind kind) {
    is_clear_ |= kind == PrimitiveKind::clear;  // which needs no processor
    DrawingPort::end_primitive(work, kind);
}

bool BandPort::list_instruction(Duration decoding) {
    since_pause_ = {};
    const bool is_clear = std::exchange(is_clear_, false);
    if (touched_.empty()) return false;
    for (const int band : touched_) {
        charge(band, decoding);
        list().dropped += is_full(band) ? 1 : 0;
        primitives_[to_size(band)] += is_clear ? 0 : 1;
        is_touched_[to_size(band)] = false;
    }
    timeline_.work(std::ssize(touched_) * sort_price_);
    touched_.clear();
    return true;
}

void BandPort::begin_list() {
    list() = {std::vector<Duration>(primitives_.size())};
    std::ranges::fill(primitives_, 0);
    for (const Surface surface : {Surface::picture, Surface::depth}) {
        PixelStore& pixels = memory_.store(surface);
        const Rect bounds = pixels.bounds();
        for (int y = 0; y < bounds.height; ++y)
            pixels.write({.start = {0, y}, .width = bounds.width}, 0, bounds.width,
                         pixels.all_planes(), timeline_.now);
    }
}

}  // namespace rasterlab
