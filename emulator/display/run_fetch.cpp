#include "display/run_fetch.hpp"

namespace rasterlab {

RunFetch::RunFetch(const Parts& parts)
    : LayerFetch(parts, 0),
      code_(parts.config),
      busiest_(parts.config, 0),
      clocked_(parts.config.memory.is_clocked()),
      row_(to_size(parts.config.buffer_width())) {}

void RunFetch::begin_field() {
    field_words_ = 0;
    dues_.clear();
}

void RunFetch::begin_line() {
    store().shown().read({0, origin().y}, ~Pixel{0}, row_);
    std::ranges::rotate(row_, row_.begin() + origin().x);
    starts_.clear();
    code_.for_each_run(std::span<const Pixel>(row_).first(to_size(whole().width)),
                       [&](int x) { starts_.push_back(x); });
    set_line_words(code_.words_for(int_size(starts_)));
}

int RunFetch::next_burst() const {
    const int longest = busiest_.burst_at(at().word);
    return at().word == 0 ? longest : std::min(longest, line_words() - at().word);
}

int RunFetch::first_pixel_of(int word) const {
    const std::size_t run = to_size(word / code_.words_per_run()) * to_size(code_.runs_per_word());
    return run < starts_.size() ? starts_[run] : whole().width;
}

Duration RunFetch::request_time() const {
    const std::ptrdiff_t leaving = std::ssize(dues_) + next_burst() - 1 - busiest_.fifo_words;
    return leaving < 0 ? course().window().open : dues_[to_size(leaving)];
}

Duration RunFetch::due_time() const {
    return course().column_due(at().line, at().word == 0 ? 0 : first_pixel_of(at().word));
}

/// Exact as long as the FIFO has not run dry.
std::int64_t RunFetch::words_due_before(Instant time_in_frame) const {
    return field_words_ -
           (dues_.end() - std::ranges::lower_bound(dues_, time_in_frame.time_since_epoch()));
}

std::pair<int, int> RunFetch::columns_needing(int word) const {
    return {first_pixel_of(word), first_pixel_of(word + code_.words_per_run())};
}

int RunFetch::read(Controller& controller) {
    const int first = at().word;
    const std::int64_t address = map().layer(0).line_address(origin().y, buffer()) + first;
    int words = std::min({next_burst(), line_words() - first, controller.display_words(1)});
    if (clocked_) words = map().burst_from(address, words, busiest_.burst_words);
    const Service& service = controller.read_for_display({address, words, Direction::read, true});
    note_turn(words, service.words);
    const WordTimes times = in_frame(service.words);
    for (int i = 0; i < words; ++i) {
        const int x = first_pixel_of(first + i);
        if (const std::int64_t gone = words_due_before(times.of(i)); gone > 0)
            note_fifo_level(field_words_ - gone);
        note_columns(first_pixel_of(first + i + 1) - x, times.of(i));
        dues_.push_back(course().column_due(at().line, x));
        ++field_words_;
        if (std::ssize(dues_) > busiest_.fifo_words) dues_.pop_front();
    }
    return words;
}

}  // namespace rasterlab
