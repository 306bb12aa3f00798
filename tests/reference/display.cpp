#include "reference/display.hpp"

namespace rasterlab::reference {

Display::Display(const MachineConfig& config, const Raster& raster, const Controller& controller,
                 const WordMemory& shown_at_reset)
    : shown(&shown_at_reset),
      colors(config),
      config_(config),
      raster_(raster),
      controller_(controller),
      wiring_(shown_at_reset.wiring()) {}

std::int64_t Display::serial_of(std::int64_t frame, std::size_t scan, int x) const {
    return (frame * std::ssize(raster_.scans) + static_cast<std::int64_t>(scan)) * wiring_.width +
           x / wiring_.pixels_in_word();
}

void Display::run_to(Instant time) {
    const auto& fetches = controller_.fetches;
    for (;;) {
        const Instant pixel_due = start_of(frame_) + raster_.scans[scan_].pixel_times[to_size(x_)];
        if (!fetches.empty() &&
            start_of(fetch_frame_) + fetches[next_fetch_].end <= std::min(time, pixel_due)) {
            const Controller::Fetch& fetch = fetches[next_fetch_];
            read_words(fetch);
            next_fetch_ = (next_fetch_ + 1) % fetches.size();
            if (next_fetch_ == 0) ++fetch_frame_;
            scanning_ = next_fetch_ != 0 && raster_.scans[fetches[next_fetch_].scan].field ==
                                                raster_.scans[fetch.scan].field;
        } else if (pixel_due < time) {
            put_out_pixel(pixel_due);
        } else {
            return;
        }
    }
}

void Display::read_words(const Controller::Fetch& fetch) {
    const Raster::Scan& scan = raster_.scans[fetch.scan];
    if (fetch.first_word == 0 && fetch.stream == 0)
        line_origin_ = {scroll.x, (scan.row + scroll.y) % config_.buffer_rows()};
    for (int word = fetch.first_word; word < fetch.first_word + fetch.words; ++word) {
        const int left = wiring_.first_pixel(word);
        const std::int64_t serial = serial_of(fetch_frame_, fetch.scan, left);
        if (fifo_.empty() || fifo_.back().serial < serial) {
            fifo_.push_back({serial, std::vector<Pixel>(to_size(wiring_.pixels_in_word())),
                             wiring_.streams() * wiring_.words_in_pixel()});
        }
        Column& column = *std::ranges::lower_bound(fifo_, serial, {}, &Column::serial);
        wiring_.for_each_bit(fetch.stream, word, [&](int x, int plane, int /*bit*/) {
            if (shown->bit({(x + line_origin_.x) % wiring_.width, line_origin_.y}, plane))
                column.pixels[to_size(x - left)] |= 1U << plane;
        });
        --column.words_missing;
        column.ready = start_of(fetch_frame_) + fetch.end;
        if (config_.memory.kind == MemoryKind::dram) continue;
        const Instant first_due = start_of(fetch_frame_) +
                                  scan.pixel_times[to_size(wiring_.first_pixel(fetch.first_word))];
        const int words_before =
            (word - fetch.first_word) / wiring_.words_in_pixel() * wiring_.words_in_pixel();
        column.ready = std::max(column.ready, first_due) +
                       words_before * config_.memory.serial_cycle / config_.memory.serial_banks;
    }
}

/// Takes the newest column that has arrived and is not ahead of the beam.
void Display::load_latch(Instant now, std::int64_t own) {
    if (x_ == 0 && scan_ == raster_.fields[to_size(raster_.scans[scan_].field)].first_scan) {
        latch_ = {.pixels = std::vector<Pixel>(to_size(wiring_.pixels_in_word()))};
        while (!fifo_.empty() && fifo_.front().serial < own) fifo_.pop_front();
    }
    for (auto column = fifo_.begin(); column != fifo_.end() && column->serial <= own; ++column) {
        if (column->words_missing == 0 && column->ready <= now) latch_ = *column;
    }
    while (!fifo_.empty() && fifo_.front().serial <= latch_.serial) fifo_.pop_front();
}

void Display::put_out_pixel(Instant now) {
    const std::int64_t own = serial_of(frame_, scan_, x_);
    if (x_ % wiring_.pixels_in_word() == 0) load_latch(now, own);
    const bool spoilt = spoilt_.contains(latch_.serial);
    if (latch_.serial != own || spoilt) ++underflow_pixels;
    if (std::ssize(frames) == frame_) frames.emplace_back(wiring_.width, config_.timing.height());
    const Pixel value = latch_.pixels[to_size(x_ % wiring_.pixels_in_word())];
    frames.back()[{x_, raster_.scans[scan_].row}] =
        colors.codes(spoilt ? value ^ low_bits(wiring_.planes) : value);

    x_ = (x_ + 1) % wiring_.width;
    if (x_ == 0) scan_ = (scan_ + 1) % raster_.scans.size();
    if (x_ == 0 && scan_ == 0) ++frame_;
}

void Display::note_write(int row) {
    const int rows = config_.buffer_rows();
    if (scanning_ && (row - scroll.y + rows) % rows < config_.timing.height())
        torn_frames.insert(fetch_frame_);
}

void Display::spoil(Instant from, Instant to) {
    for (std::int64_t frame = fetch_frame_; start_of(frame) + controller_.origin < to; ++frame) {
        for (const Controller::Fetch& fetch : controller_.fetches) {
            if (start_of(frame) + fetch.start >= to || start_of(frame) + fetch.end <= from)
                continue;
            for (int i = 0; i < fetch.words; ++i)
                spoilt_.insert(
                    serial_of(frame, fetch.scan, wiring_.first_pixel(fetch.first_word + i)));
        }
    }
}

}  // namespace rasterlab::reference
