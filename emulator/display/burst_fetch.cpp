#include "display/burst_fetch.hpp"

namespace rasterlab {

BurstFetch::BurstFetch(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
                       const FrameBuffer& memory)
    : Fetch(config, rules),
      map_(map),
      memory_(memory),
      clocked_(config.memory.is_clocked()),
      keeps_to_plan_(config.memory.never_delays_display()),
      late_{{{rules, config.memory}, {rules, config.memory}, {rules, config.memory}}} {
    ask();
}

void BurstFetch::ask() {
    want_at(rules().beam.frame_start(frame_) + rules().request_time(field_, scan_, word_));
}

void BurstFetch::begin_next_field() {
    do {
        field_ = (field_ + 1) % rules().beam.fields().size();
        if (field_ == 0) ++frame_;
    } while (field().scans == 0);
    scan_ = field().first_scan;
    word_ = 0;
}

void BurstFetch::begin_line() {
    origin_ = origin_of(scan_);
    buffer_ = memory_.shown_index();
    if (lines_ != nullptr) lines_->begin_line(frame_, scan_, origin_);
}

void BurstFetch::take_turn(Instant now, int most_words, BurstController& controller) {
    const FetchRules& rules = this->rules();
    const Instant close = rules.beam.frame_start(frame_) + rules.windows[field_].close;
    if (keeps_to_plan_ ? now + rules.burst_time(rules.burst_at(word_)) > close : now >= close) {
        begin_next_field();
        ask();
        return;
    }
    if (word_ == 0) begin_line();
    const auto address = [&](int stream) {
        return map_.line_address(Surface::picture, buffer_, stream, origin_.y) + word_;
    };
    FetchedBurst burst{scan_, word_, std::min(rules.burst_at(word_), most_words), {}};
    if (clocked_) burst.words = map_.burst_from(address(0), burst.words, rules.burst_words);
    for (int stream = 0; stream < rules.layout.streams(); ++stream) {
        burst.times = controller
                          .read_for_display({address(stream), rules.vram ? 1 : burst.words,
                                             Direction::read, true})
                          .words;
    }
    if (lines_ != nullptr) copy_if_raced(burst.words);
    note_arrival(burst);
    word_ += burst.words;
    if (word_ == rules.layout.words_per_line()) {
        word_ = 0;
        if (++scan_ == field().end_scan()) begin_next_field();
    }
    ask();
}

void BurstFetch::copy_if_raced(int words) {
    const Instant changed_at = memory_.shown().changed_at(origin_.y);
    if (!lines_->current().raced && lines_->current().changed_at == changed_at) return;
    lines_->mark_raced(changed_at);
    for (int stream = 0; stream < rules().layout.streams(); ++stream) {
        for (int word = word_; word < word_ + words; ++word) lines_->copy_word_again(stream, word);
    }
}

void BurstFetch::note_arrival(FetchedBurst burst) {
    const Duration frame_start = rules().beam.frame_start(frame_).time_since_epoch();
    for (Instant* time : {&burst.times.first, &burst.times.second, &burst.times.end})
        *time -= frame_start;
    late_[slot_of(frame_)].note(burst);
    if (watcher_ != nullptr) watcher_->on_fetch(frame_, burst);
    if (!rules().vram) fifo_least_ = fifo_level(rules(), burst, fifo_least_);
}

/// What a mode without blanking has fetched of `frame` already is taken as it is now.
void BurstFetch::start_pixels(FetchedLines& lines, std::int64_t frame) {
    lines_ = &lines;
    if (word_ > 0 && frame_ != frame) lines.begin_line(frame_, scan_, origin_);
    for (int scan = 0; frame_ == frame && scan < scan_ + (word_ > 0 ? 1 : 0); ++scan)
        lines.begin_line(frame, scan, scan == scan_ ? origin_ : origin_of(scan));
}

void BurstFetch::advance(Instant time) {
    late_[slot_of(frame_on_show_)].pass(Instant{time - rules().beam.frame_start(frame_on_show_)});
}

std::int64_t BurstFetch::end_frame(std::int64_t frame) {
    frame_on_show_ = frame + 1;
    late_[slot_of(frame + 2)].reset();
    const std::int64_t pixels = count_underflow(frame);
    if (pixels > 0 && !rules().vram) fifo_least_ = 0;
    return pixels;
}

void BurstFetch::note_write(int row) {
    const bool scanning = word_ > 0 || scan_ > field().first_scan;
    if (scanning && on_show(row) && std::exchange(last_torn_, frame_) != frame_) ++torn_;
}

}  // namespace rasterlab
