#include "reference/screen.hpp"

#include <algorithm>

namespace rasterlab::reference {

Screen::Screen(const MachineConfig& config, const Raster& raster, const Wiring& wiring)
    : colors(config), config_(config), raster_(raster), wiring_(wiring) {}

std::int64_t Screen::serial_of(std::int64_t frame, std::size_t scan, int x) const {
    return (frame * std::ssize(raster_.scans) + static_cast<std::int64_t>(scan)) * wiring_.width +
           x / wiring_.pixels_in_word();
}

void Screen::deliver(const Words& words, const WordMemory& memory, Point origin, Instant arrival) {
    for (int word = words.first; word < words.first + words.count; ++word) {
        const int left = wiring_.first_pixel(word);
        const std::int64_t serial = serial_of(words.frame, words.scan, left);
        auto column = std::ranges::lower_bound(fifo_, serial, {}, &Column::serial);
        if (column == fifo_.end() || column->serial != serial) {
            column =
                fifo_.insert(column, {serial, std::vector<Pixel>(to_size(wiring_.pixels_in_word())),
                                      wiring_.streams() * wiring_.words_in_pixel()});
        }
        wiring_.for_each_bit(words.stream, word, [&](int x, int plane, int /*bit*/) {
            if (memory.bit({(x + origin.x) % wiring_.width, origin.y}, plane))
                column->pixels[to_size(x - left)] |= 1U << plane;
        });
        --column->words_missing;
        column->ready = arrival;
        if (config_.memory.kind != MemoryKind::vram) continue;
        const Instant first_due =
            raster_.start_of(words.frame) +
            raster_.scans[words.scan].pixel_times[to_size(wiring_.first_pixel(words.first))];
        const int words_before =
            (word - words.first) / wiring_.words_in_pixel() * wiring_.words_in_pixel();
        column->ready = std::max(arrival, first_due) +
                        words_before * config_.memory.serial_cycle / config_.memory.serial_banks;
    }
}

void Screen::spoil(const Words& words) {
    for (int word = words.first; word < words.first + words.count; ++word)
        spoilt_.insert(serial_of(words.frame, words.scan, wiring_.first_pixel(word)));
}

/// Takes the newest column that has arrived and is not ahead of the beam.
void Screen::load_latch(Instant now, std::int64_t own) {
    if (x_ == 0 && scan_ == raster_.fields[to_size(raster_.scans[scan_].field)].first_scan) {
        latch_ = {.pixels = std::vector<Pixel>(to_size(wiring_.pixels_in_word()))};
        while (!fifo_.empty() && fifo_.front().serial < own) fifo_.pop_front();
    }
    for (auto column = fifo_.begin(); column != fifo_.end() && column->serial <= own; ++column) {
        if (column->words_missing == 0 && column->ready <= now) latch_ = *column;
    }
    while (!fifo_.empty() && fifo_.front().serial <= latch_.serial) fifo_.pop_front();
}

void Screen::put_out_pixel() {
    const std::int64_t own = serial_of(frame_, scan_, x_);
    if (x_ % wiring_.pixels_in_word() == 0) load_latch(next_pixel_due(), own);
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

}  // namespace rasterlab::reference
