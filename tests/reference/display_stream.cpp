#include "reference/display_stream.hpp"

#include <algorithm>

namespace rasterlab::reference {

DisplayStream::DisplayStream(const MachineConfig& config, const Raster& raster,
                             const Timetable& timetable, Wires wires)
    : config_(config),
      raster_(raster),
      timetable_(timetable),
      wires_(wires),
      wiring_(wires.banks[0].wiring()),
      vram_(config.memory.kind == MemoryKind::vram) {}

Instant DisplayStream::due(std::size_t scan, int word) const {
    return raster_.start_of(frame_) +
           raster_.scans[scan].pixel_times[to_size(wiring_.first_pixel(word))];
}

int DisplayStream::words_to_ask_for() const {
    const MemoryConfig& memory = config_.memory;
    const int row = memory.row_words * (vram_ ? memory.serial_banks : 1);
    const int words = std::min(vram_ ? row : longest_burst_of(memory), wiring_.words - word_);
    return memory.is_clocked() ? words : std::min(words, row - word_ % row);
}

Instant DisplayStream::asks_at() const {
    const Instant opens = raster_.start_of(frame_) + timetable_.windows[field()].start;
    if (vram_) return std::max(opens, due(scan_, word_) - timetable_.transfer_lead);
    const int must_leave = int_size(fifo_) + words_to_ask_for() - config_.memory.fifo_words;
    return must_leave > 0 ? std::max(opens, fifo_[to_size(must_leave - 1)]) : opens;
}

Instant DisplayStream::closes_at() const {
    return raster_.start_of(frame_) + timetable_.windows[field()].end;
}

void DisplayStream::drop_field() {
    has_dropped_ = true;
    scan_ = raster_.fields[field()].end_scan - 1;
    begin_next_field();
}

void DisplayStream::begin_next_field() {
    scan_ = (scan_ + 1) % raster_.scans.size();
    if (scan_ == 0) ++frame_;
    word_ = 0;
    fifo_.clear();
}

Point DisplayStream::line_origin() const {
    return word_ == 0 ? wires_.registers.origin_of(raster_.scans[scan_], config_) : line_origin_;
}

std::vector<Burst> DisplayStream::wanted() const {
    std::vector<Burst> bursts;
    for (int stream = 0; stream < wiring_.streams(); ++stream) {
        Burst burst = wires_.addresses.at(wires_.registers.shown, stream, line_origin().y, word_);
        burst.alone = true;
        if (!vram_) burst.words = words_to_ask_for();
        if (config_.memory.is_clocked()) {
            burst.words = std::min(burst.words, wires_.addresses.words_to_cut(
                                                    burst, longest_burst_of(config_.memory)));
        }
        bursts.push_back(burst);
    }
    return bursts;
}

void DisplayStream::push(Instant leaves, Instant arrives) {
    const Raster::Field& own = raster_.fields[field()];
    if (arrives > due(own.first_scan, 0)) {
        const std::int64_t held = fifo_.end() - std::ranges::lower_bound(fifo_, arrives);
        least_words_ = std::min(least_words_.value_or(held), held);
    }
    fifo_.push_back(leaves);
}

void DisplayStream::take(Instant grant, const std::vector<Served>& bursts) {
    line_origin_ = line_origin();
    const int steps = int_size(bursts[0].arrivals);
    const int words_in_step = vram_ ? words_to_ask_for() : 1;
    while (!fifo_.empty() && fifo_.front() <= grant) fifo_.pop_front();
    for (int step = 0; step < steps; ++step, word_ += words_in_step) {
        for (int stream = 0; stream < wiring_.streams(); ++stream) {
            wires_.screen.deliver({frame_, scan_, stream, word_, words_in_step},
                                  wires_.banks[wires_.registers.shown], line_origin_,
                                  bursts[to_size(stream)].arrivals[to_size(step)]);
        }
        if (!vram_) push(due(scan_, word_), bursts.back().arrivals[to_size(step)]);
    }

    if (word_ == wiring_.words && scan_ + 1 == raster_.fields[field()].end_scan) {
        begin_next_field();
    } else if (word_ == wiring_.words) {
        word_ = 0;
        ++scan_;
    }
}

void DisplayStream::note_write(std::size_t bank, int y) {
    const bool scanning = word_ != 0 || scan_ != raster_.fields[field()].first_scan;
    if (scanning && wires_.registers.shows(bank, y, config_)) torn_frames_.insert(frame_);
}

}  // namespace rasterlab::reference
