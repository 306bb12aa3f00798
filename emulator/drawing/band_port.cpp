#include "drawing/band_port.hpp"

namespace rasterlab {

BandPort::BandPort(const MachineConfig& config, BandCosts& costs, FrameBuffer& memory,
                   Timeline& timeline)
    : DrawingPort(config, memory, timeline),
      costs_(costs),
      band_rows_(config.framebuffer.band_rows),
      word_price_(config.processor.time_for(Step::band_word)),
      sort_price_(config.processor.time_for(Step::sort_step)),
      is_touched_(to_size(config.band_count())) {
    costs.fill(std::vector<Duration>(is_touched_.size()));
}

void BandPort::write_pixels(Duration work, std::span<const Point> pixels, Duration work_between,
                            const Paint& paint) {
    for (const Point pixel : pixels) {
        work_before(std::exchange(work, work_between), pixel.y);
        write_span({Surface::picture, pixel, 1, paint});
    }
}

void BandPort::write_spans(std::span<const SolidSpan> spans, const Paint& paint) {
    for (const SolidSpan& span : spans) {
        work_before(span.work, span.start.y);
        write_span({Surface::picture, span.start, span.width, paint});
    }
}

void BandPort::write_span(const SpanWrite& span) {
    picture_rules_.prepare(span.paint);
    access_by_runs(span, false);
}

void BandPort::work_before(Duration work, int row) {
    const int band = row / band_rows_;
    if (touched_.empty()) {
        timeline_.work(work);
    } else {
        costs_[to_size(memory_.drawn_index())][to_size(band)] += work;
    }
    if (!is_touched_[to_size(band)]) touched_.push_back(band);
    is_touched_[to_size(band)] = true;
    // Listing takes no time of its own, but a user's instruction that never ends must be stoppable.
    since_pause_ += work;
    if (since_pause_ < std::chrono::seconds{1}) return;
    timeline_.work(std::exchange(since_pause_, {}));
    timeline_.reach(timeline_.now);
}

void BandPort::perform(const SpanWrite& span, WordRun run) {
    const int words = run.units * picture_rules_.layout().words_per_column();
    const int reads = run.kind == RunKind::write ? 0 : words;
    const int writes = run.kind == RunKind::read ? 0 : words;
    work_before((reads + writes) * word_price_, span.start.y);
    timeline_.totals.reads += reads;
    timeline_.totals.writes += writes;
    const int left = x_at(span, run.column);
    const int right = x_at(span, run.column + run.units);
    if (writes > 0) store(span, run, left, right, timeline_.now);
    if (observer_ != nullptr)
        report({timeline_.now, timeline_.now, reads, writes, true}, span, run, left, right);
}

bool BandPort::list_instruction(Duration decoding) {
    since_pause_ = {};
    if (touched_.empty()) return false;
    std::vector<Duration>& costs = costs_[to_size(memory_.drawn_index())];
    for (const int band : touched_) {
        costs[to_size(band)] += decoding;
        is_touched_[to_size(band)] = false;
    }
    timeline_.work(std::ssize(touched_) * sort_price_);
    touched_.clear();
    return true;
}

void BandPort::begin_list() {
    std::ranges::fill(costs_[to_size(memory_.drawn_index())], Duration{});
    PixelStore& pixels = memory_.store(Surface::picture);
    const Rect bounds = pixels.bounds();
    for (int y = 0; y < bounds.height; ++y)
        pixels.write({.start = {0, y}, .width = bounds.width}, 0, bounds.width, pixels.all_planes(),
                     timeline_.now);
}

}  // namespace rasterlab
