#include "reference/display.hpp"

namespace rasterlab::reference {

void Display::run_to(Instant time) {
    const auto& fetches = controller_.fetches;
    for (;;) {
        const Instant pixel_due = screen_.next_pixel_due();
        if (!fetches.empty() &&
            raster_.start_of(frame_) + fetches[next_fetch_].end <= std::min(time, pixel_due)) {
            fetch_next();
        } else if (pixel_due < time) {
            screen_.put_out_pixel();
        } else {
            return;
        }
    }
}

void Display::fetch_next() {
    const auto& fetches = controller_.fetches;
    const Controller::Fetch& fetch = fetches[next_fetch_];
    const Raster::Scan& scan = raster_.scans[fetch.scan];
    if (fetch.first_word == 0 && fetch.stream == 0)
        line_ = scene_.line_of(0, {frame_, to_size(scan.field)}, scan.row);
    screen_.shifter(0).deliver({frame_, fetch.scan, fetch.stream, fetch.first_word, fetch.words},
                               line_, raster_.start_of(frame_) + fetch.end);
    next_fetch_ = (next_fetch_ + 1) % fetches.size();
    if (next_fetch_ == 0) ++frame_;
    scanning_ = next_fetch_ != 0 && raster_.scans[fetches[next_fetch_].scan].field == scan.field;
}

void Display::note_write(std::size_t bank, int y) {
    if (!scanning_) return;
    const int field = raster_.scans[controller_.fetches[next_fetch_].scan].field;
    if (scene_.shows(0, {frame_, to_size(field)}, bank, y)) torn_frames.insert(frame_);
}

void Display::spoil(Instant from, Instant to) {
    for (std::int64_t frame = frame_; raster_.start_of(frame) + controller_.origin < to; ++frame) {
        const Instant start = raster_.start_of(frame);
        for (const Controller::Fetch& fetch : controller_.fetches) {
            if (start + fetch.start < to && start + fetch.end > from)
                screen_.shifter(0).spoil(
                    {frame, fetch.scan, fetch.stream, fetch.first_word, fetch.words});
        }
    }
}

}  // namespace rasterlab::reference
