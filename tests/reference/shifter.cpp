#include "reference/shifter.hpp"

#include <algorithm>
#include <utility>

namespace rasterlab::reference {

Shifter::Shifter(const MachineConfig& config, const Raster& raster, const Scene& scene, int layer)
    : config_(config),
      raster_(raster),
      scene_(scene),
      format_(config, layer),
      line_buffer_(to_size(config.picture_width())) {}

std::int64_t Shifter::serial_of(std::int64_t frame, std::size_t scan, int x) const {
    return (frame * std::ssize(raster_.scans) + static_cast<std::int64_t>(scan)) *
               config_.picture_width() +
           x;
}

void Shifter::read(Column& column, const LineSource& line, int stream, int word) const {
    const int left = format_.first_pixel(word);
    if (format_.layer.kind == LayerKind::cells || format_.wiring.crosses_words()) {
        if (column.words_missing > 0) return;
        for (int i = 0; i < std::min(int_size(column.pixels), line.width - left); ++i)
            column.pixels[to_size(i)] = scene_.pixel(line, left + i);
        return;
    }
    for (int x = left; x < std::min(left + format_.column_pixels(), line.width); ++x) {
        const Point from{(line.origin.x + x) % format_.layer.width, line.origin.y};
        for (int plane = 0; plane < format_.layer.planes; ++plane) {
            const Wiring::Bit at = format_.wiring.locate(x, plane);
            if (at.stream == stream && at.word == word && scene_.banks[line.bank].bit(from, plane))
                column.pixels[to_size(x - left)] |= 1U << plane;
        }
    }
}

void Shifter::deliver(const Words& words, const LineSource& line, Instant arrival) {
    const int column_words = format_.column_words;
    for (int word = words.first; word < words.first + words.count; ++word) {
        const int first_of_column = word / column_words * column_words;
        const std::int64_t serial = serial_of(words.frame, words.scan, format_.first_pixel(word));
        auto column = std::ranges::lower_bound(fifo_, serial, {}, &Column::serial);
        if (column == fifo_.end() || column->serial != serial) {
            const int needed =
                std::min(column_words, format_.words_for(line.width) - first_of_column);
            column =
                fifo_.insert(column, {serial, std::vector<Pixel>(to_size(format_.column_pixels())),
                                      format_.wiring.streams() * needed});
        }
        --column->words_missing;
        read(*column, line, words.stream, word);
        column->ready = arrival;
        if (!format_.is_serial) continue;
        const Instant first_due =
            raster_.start_of(words.frame) +
            raster_.due(words.scan, line.left + format_.first_pixel(words.first));
        const int words_before = std::max(0, first_of_column - words.first);
        column->ready = std::max(arrival, first_due) +
                        words_before * config_.memory.serial_cycle / config_.memory.serial_banks;
    }
}

void Shifter::deliver(std::int64_t frame, std::size_t scan, std::span<const Run> runs,
                      Instant arrival) {
    Column column{serial_of(frame, scan, runs.front().start), {}, 0, arrival};
    for (const Run& run : runs)
        column.pixels.insert(column.pixels.end(), to_size(run.length), run.value);
    fifo_.push_back(column);
}

void Shifter::spoil(const Words& words) {
    for (int word = words.first; word < words.first + words.count; ++word)
        spoilt_.insert(serial_of(words.frame, words.scan, format_.first_pixel(word)));
}

void Shifter::begin_field() {
    latch_ = {.pixels = std::vector<Pixel>(to_size(format_.column_pixels()))};
    field_begins_ = true;
}

/// Takes the newest column that has arrived and is not ahead of the beam.
void Shifter::load_latch(Instant now, std::int64_t own) {
    if (std::exchange(field_begins_, false)) {
        while (!fifo_.empty() && fifo_.front().serial < own) fifo_.pop_front();
    }
    for (auto column = fifo_.begin(); column != fifo_.end() && column->serial <= own; ++column) {
        if (column->words_missing == 0 && column->ready <= now) latch_ = *column;
    }
    while (!fifo_.empty() && fifo_.front().serial <= latch_.serial) fifo_.pop_front();
}

Shifter::Output Shifter::next_from_fifo(std::int64_t own, int x, Instant now) {
    if (format_.layer.kind == LayerKind::runs) {
        load_latch(now, own);
        const Pixel inverted = spoilt_.contains(latch_.serial) ? low_bits(format_.layer.planes) : 0;
        if (latch_.serial < 0 || own - latch_.serial >= std::ssize(latch_.pixels))
            return {latch_.pixels.back() ^ inverted, true};
        return {latch_.pixels[to_size(own - latch_.serial)] ^ inverted, inverted != 0};
    }
    const int in_column = x % format_.column_pixels();
    if (in_column == 0) load_latch(now, own);
    const Pixel value = latch_.pixels[to_size(in_column)];
    if (spoilt_.contains(latch_.serial)) return {value ^ low_bits(format_.layer.planes), true};
    return {value, latch_.serial != own - in_column};
}

Shifter::Output Shifter::shift(std::int64_t frame, std::size_t scan, int x, Instant now) {
    Output& kept = line_buffer_[to_size(x)];
    if (!repeats_row(config_, raster_, scan))
        kept = next_from_fifo(serial_of(frame, scan, x), x, now);
    return kept;
}

}  // namespace rasterlab::reference
