#include "reference/band_engine.hpp"

#include <algorithm>

namespace rasterlab::reference {

Duration BandEngine::first_band_begins() const {
    const std::size_t first_line = raster_.fields[0].first_line;
    return raster_.line_starts[first_line - std::min(first_line, to_size(config_.band_lines()))];
}

WordMemory BandEngine::draw(const Bucket& bucket) const {
    const int rows = config_.framebuffer.band_rows;
    WordMemory buffer(LineFormat(config_, 0).wiring, rows);
    for (const Bucket::Write& write : bucket.writes) {
        SpanWrite span = write.span;
        if (!write.values.empty()) span.values = write.values.data();
        if (!write.coverage.empty()) span.coverage = write.coverage.data();
        for (int x = span.start.x; x < span.start.x + span.width; ++x)
            buffer.paint_pixel(span, x, span.start.y % rows);
    }
    return buffer;
}

void BandEngine::draw_frame() {
    BandList& list = std::prev(lists_.upper_bound(frames_drawn_))->second;
    const Instant start = raster_.start_of(frames_drawn_++);
    const Instant end = start + raster_.period;
    bands_.clear();
    Instant time = start + first_band_begins();
    for (int band = 0; band < config_.band_count(); ++band) {
        Bucket& bucket = list[band];
        if (config_.has_primitive_processors()) bucket.time = {};
        counters.dropped += bucket.dropped;
        const std::size_t scan = to_size(band) * to_size(config_.band_lines());
        busy += std::min(end, time + bucket.time) - std::min(end, time);
        time += bucket.time;
        bands_.push_back({time, draw(bucket)});
        if (time > start + raster_.due(scan, 0)) ++counters.late;
        if (bucket.time > counters.worst_time) {
            counters.worst = band;
            counters.worst_time = bucket.time;
        }
        time = std::max(time, start + raster_.line_starts[raster_.scans[scan].line]);
    }
}

void BandEngine::run_to(Instant time) {
    const int rows = config_.framebuffer.band_rows;
    for (Instant due; (due = screen_.next_pixel_due()) < time;) {
        if (due >= raster_.start_of(frames_drawn_)) draw_frame();
        const Point at = screen_.next_pixel();
        const std::size_t band = to_size(at.y / rows);
        if (bands_[band].done <= due) {
            screen_.put_out_pixel({bands_[band].buffer.pixel({at.x, at.y % rows}), false});
        } else {
            const Point last{config_.picture_width() - 1, rows - 1};
            std::size_t done = 0;
            while (bands_[done].done <= due) ++done;
            screen_.put_out_pixel({done == 0 ? 0 : bands_[done - 1].buffer.pixel(last), true});
        }
    }
}

}  // namespace rasterlab::reference
