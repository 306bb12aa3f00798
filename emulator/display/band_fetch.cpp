#include "display/band_fetch.hpp"

namespace rasterlab {

BandFetch::BandFetch(const MachineConfig& config, const FetchRules& rules,
                     const FrameBuffer& memory, const BandCosts& costs)
    : Fetch(config, rules, 0),
      memory_(memory),
      costs_(costs),
      band_lines_(config.band_lines()),
      late_(2, {whole(), rules.beam.scans(), config.memory}) {}

void BandFetch::advance(Instant time) {
    if (is_drawn_ || time <= rules().beam.frame_start(frame_) + rules().windows[0].open) return;
    is_drawn_ = true;
    draw_frame();
}

void BandFetch::draw_frame() {
    const Beam& beam = rules().beam;
    const Course course = course_at(0, {});
    LateColumns& late = late_[to_size(frame_ & 1)];
    late.reset();
    late.set_course(0, course);
    bands_.clear();
    Duration may_begin = rules().windows[0].open;
    const ListCosts& list = costs_[to_size(memory_.shown_index())];
    counters_.dropped += list.dropped;
    for (const Duration cost : list.bands) {
        const int first = int_size(bands_) * band_lines_;
        const Duration end = may_begin + cost;
        bands_.push_back({may_begin, end, end > course.column_due(first, 0)});
        account(int_size(bands_) - 1, bands_.back());
        late.note_columns(0, std::min(band_lines_, course.lines() - first) * whole().columns,
                          Instant{end});
        may_begin = std::max(end, beam.line_start(beam.line_of(first)));
    }
    for (int scan = 0; lines_ != nullptr && scan < course.lines(); ++scan)
        lines_->begin_line(frame_, scan, origin_of(course, scan), whole().width);
}

/// The engine stops as the frame ends.
void BandFetch::account(int number, const Band& band) {
    counters_.late += band.late ? 1 : 0;
    if (band.end - band.start > counters_.worst_time) {
        counters_.worst = number;
        counters_.worst_time = band.end - band.start;
    }
    const Beam& beam = rules().beam;
    const Instant start = beam.frame_start(frame_) + band.start;
    const Instant end = beam.frame_start(frame_) + std::min(band.end, beam.frame_period());
    if (end <= start) return;
    drawing_time_ += end - start;
    if (watcher_ != nullptr)
        watcher_->on_burst(BusOwner::drawing, {.direction = Direction::write},
                           {start, end, start, {end, end}, {.data = end - start}});
}

std::int64_t BandFetch::end_frame(std::int64_t frame) {
    frame_ = frame + 1;
    is_drawn_ = false;
    return count_underflow(frame);
}

}  // namespace rasterlab
