#include "display/layer_fetch.hpp"

#include "display/linear_fetch.hpp"
#include "display/run_fetch.hpp"
#include "display/tile_fetch.hpp"

namespace rasterlab {

std::unique_ptr<LayerFetch> LayerFetch::of(const Parts& parts, int layer) {
    std::unique_ptr<LayerFetch> fetch;
    const Reading reading = Source::of(parts.config, layer)->reading();
    if (reading == Reading::words) {
        fetch = std::make_unique<LinearFetch>(parts, layer);
    } else if (reading == Reading::words_and_tiles) {
        fetch = std::make_unique<TileFetch>(parts, layer);
    } else {
        fetch = std::make_unique<RunFetch>(parts);
    }
    fetch->go_to_field({});
    return fetch;
}

LayerFetch::LayerFetch(const Parts& parts, int layer)
    : Fetch(parts.config, parts.rules, layer),
      Stream(parts.streams),
      map_(parts.map),
      config_(parts.config),
      store_(parts.memory.layer(layer)),
      is_steady_(parts.config.display_is_steady()),
      has_rivals_(!parts.config.has_one_stream()),
      keeps_turns_(is_steady_ || parts.config.makes_snow()),
      late_(frames_held, {whole(), parts.rules.beam.scans(), parts.config.memory}) {
    for (std::int64_t frame = 0; frame <= last_frame_held(); ++frame) set_courses(frame);
}

void LayerFetch::set_courses(std::int64_t frame) {
    LateColumns& late = late_[slot_of(frame)];
    late.reset();
    spoilt_[slot_of(frame)].clear();
    for (std::size_t field = 0; field < rules().beam.fields().size(); ++field)
        late.set_course(field, course_at(field, position_));
}

LayerFetch::Cursor LayerFetch::field_after(Cursor cursor) const {
    if (cursor.field + 1 < rules().beam.fields().size()) return {cursor.frame, cursor.field + 1};
    return {cursor.frame + 1};
}

/// Or to the first after it in which the layer shows. If none that is held has it, this rests.
void LayerFetch::go_to_field(Cursor cursor) {
    for (at_ = cursor; at_.frame <= last_frame_held(); at_ = field_after(at_)) {
        LateColumns& late = late_[slot_of(at_.frame)];
        field_ = {&late, &late.course(at_.field), rules().beam.frame_start(at_.frame)};
        if (course().lines() == 0) continue;
        line_words_ = course().shape().line_words;
        begin_field();
        ask();
        return;
    }
    want(never, never);
}

void LayerFetch::ask() {
    asked_ = request_time();
    want(field_.frame_start + asked_, field_.frame_start + (has_rivals_ ? due_time() : asked_));
}

void LayerFetch::set_position(Instant time, Point position) {
    position_ = position;
    Cursor first{frame_on_show_};
    while (rules().beam.frame_start(first.frame) + rules().windows[first.field].open < time)
        first = field_after(first);
    for (Cursor later = first; later.frame <= last_frame_held(); later = field_after(later))
        late_[slot_of(later.frame)].set_course(later.field, course_at(later.field, position));
    if (at_ >= first) go_to_field(first);
}

bool LayerFetch::drop_if_late(Instant start) {
    if (start >= never) return false;
    const Instant close = field_.frame_start + course().window().close;
    if (is_steady_ ? start + rules().burst_time(whole().burst_at(at_.word)) <= close
                   : start < close)
        return false;
    go_to_field(field_after(at_));
    return true;
}

/// Only the picture has a buffer for each eye.
int LayerFetch::eye_of(Cursor cursor) const {
    return layer() == 0 ? config_.eye_of(cursor.frame, static_cast<int>(cursor.field)) : 0;
}

void LayerFetch::take_line(std::int64_t frame, const Course& own, int scan) {
    origin_ = origin_of(own, scan);
    eye_ = eye_of({frame, to_size(rules().beam.field_of(scan))});
    buffer_ = store_.shown_index(eye_);
    if (lines_ != nullptr) lines_->begin_line(frame, scan, origin_, own.shape().width, eye_);
}

void LayerFetch::take_turn(Instant now, Controller& controller) {
    if (is_steady_) {
        take_words_done_by(now);
    } else if (drop_if_late(now)) {
        return;
    } else if (at_.word == 0) {
        take_line(at_.frame, course(), course().scan_of(at_.line));
        begin_line();
    }
    turn_.start = now;
    at_.word += read(controller);
    if (at_.word == line_words_) {
        at_.word = 0;
        if (++at_.line == course().lines()) {
            go_to_field(field_after(at_));
            return;
        }
    }
    ask();
}

WordTimes LayerFetch::in_frame(WordTimes times) const {
    for (Instant* time : {&times.first, &times.second, &times.end})
        *time -= field_.frame_start.time_since_epoch();
    return times;
}

/// Whether the words are sure to be on time, and to leave the FIFO above its lowest level so far.
bool LayerFetch::is_harmless(int words, const WordTimes& times) const {
    // No word is later than if all came at full speed up to the end.
    const Instant first = times.end + (1 - times.steps_for(words - 1)) * times.step;
    return first - field_.frame_start - asked_ <= field_.harmless_delay &&
           asked_ > course().window().open &&
           whole().column_words * times.step <= times.words_per_step * course().least_column_time();
}

void LayerFetch::note_words(int words, const WordTimes& times, Duration stream_time) {
    if (!is_steady_ && line_is_raced()) {
        for (int stream = 0; stream < whole().streams; ++stream) {
            for (int word = at_.word; word < at_.word + words; ++word)
                lines_->copy_word_again(stream, word);
        }
    }
    note_turn(words, times, stream_time);
    if (!is_harmless(words, times) || !field_.late->note_on_time(at_.field, at_.word, words))
        hold_against_beam({course().scan_of(at_.line), at_.word, words, in_frame(times)});
}

[[gnu::noinline]] void LayerFetch::hold_against_beam(const FetchedBurst& burst) {
    field_.late->note(at_.field, burst);
    if (whole().serial) return;
    fifo_least_ = fifo_level(course(), burst, fifo_least_);
    if (fifo_least_) field_.harmless_delay = harmless_delay(course(), *fifo_least_);
}

void LayerFetch::note_turn(int words, const WordTimes& times, Duration stream_time) {
    if (keeps_turns_)
        turn_ = {at_, course().scan_of(at_.line), turn_.start, words, times, stream_time};
    if (watcher_ != nullptr)
        watcher_->on_fetch(at_.frame,
                           {course().scan_of(at_.line), at_.word, words, in_frame(times)});
}

void LayerFetch::note_columns(int count, Instant ready_in_frame) {
    late_[slot_of(at_.frame)].note_columns(at_.field, count, ready_in_frame);
}

void LayerFetch::note_fifo_level(std::int64_t words) {
    fifo_least_ = std::min(words, fifo_least_.value_or(words));
}

/// Whether pixels are wanted, and the row has been written since the line began.
bool LayerFetch::line_is_raced() {
    if (lines_ == nullptr) return false;
    const Instant changed_at = store_.shown(eye_).changed_at(origin_.y);
    if (!lines_->current().raced && lines_->current().changed_at == changed_at) return false;
    lines_->mark_raced(changed_at);
    return true;
}

/// Of a steady display.
void LayerFetch::take_words_done_by(Instant time) {
    const int words = turn_.words;
    const int all = words * whole().streams;
    const auto next_is_done = [&] {
        return turn_.words_taken < all &&
               word_done(turn_.words_taken / words, turn_.words_taken % words) <= time;
    };
    if (!next_is_done()) return;
    const Cursor field{turn_.at.frame, turn_.at.field};
    const bool goes_on_with_field = std::exchange(last_taken_, field) == field;
    if (std::exchange(written_since_, false) && goes_on_with_field) note_torn(field.frame);
    if (turn_.words_taken == 0 && turn_.at.word == 0)
        take_line(field.frame, rules().courses[field.field], turn_.scan);
    const bool is_raced = line_is_raced();
    if (!is_raced && turn_.times.end <= time) turn_.words_taken = all;
    for (; next_is_done(); ++turn_.words_taken) {
        if (is_raced)
            lines_->copy_word_again(turn_.words_taken / words,
                                    turn_.at.word + turn_.words_taken % words);
    }
}

void LayerFetch::spoil(Interval time) {
    if (turn_.words == 0 || !time.overlaps({turn_.start, turn_.times.end})) return;
    std::vector<std::uint8_t>& spoilt = spoilt_[slot_of(turn_.at.frame)];
    spoilt.resize(to_size(rules().beam.scans()) * to_size(whole().columns));
    const auto line = spoilt.begin() + std::ptrdiff_t{turn_.scan} * whole().columns;
    for (int stream = 0; stream < whole().streams; ++stream) {
        // The words of a transfer, or of a turn with tiles, are all read at once.
        Instant start = turn_.start + stream * turn_.stream_time;
        for (int word = 0; word < turn_.words; ++word) {
            const auto [first, end] = columns_needing(turn_.at.word + word);
            if (time.overlaps({start, word_done(stream, word)}))
                std::fill(line + first, line + end, 1);
            if (turn_.times.step != Duration::zero()) start = word_done(stream, word);
        }
    }
}

Damage LayerFetch::damage(std::int64_t frame) const {
    const std::vector<std::uint8_t>& spoilt = spoilt_[slot_of(frame)];
    return {late(frame).shown(), spoilt.empty() ? nullptr : &spoilt};
}

/// What a mode without blanking has fetched of `frame` already is taken as it is now.
void LayerFetch::start_pixels(FetchedLines& lines, std::int64_t frame) {
    lines_ = &lines;
    for (std::size_t field = 0; field < rules().beam.fields().size(); ++field) {
        const Course& own = late(frame).course(field);
        for (int line = 0; line < own.lines() && Cursor{frame, field, line} < at_; ++line) {
            const int scan = own.scan_of(line);
            lines.begin_line(frame, scan, origin_of(own, scan), own.shape().width,
                             eye_of({frame, field}));
        }
    }
    if (at_.word > 0)
        lines.begin_line(at_.frame, course().scan_of(at_.line), origin_, course().shape().width,
                         eye_of(at_));
}

void LayerFetch::advance(Instant time) {
    if (is_steady_) take_words_done_by(time);
    late_[slot_of(frame_on_show_)].pass(Instant{time - rules().beam.frame_start(frame_on_show_)});
}

std::int64_t LayerFetch::end_frame(std::int64_t frame) {
    const bool rests = at_.frame > last_frame_held();
    frame_on_show_ = frame + 1;
    set_courses(last_frame_held());
    if (rests) go_to_field(at_);
    if (!late(frame).shown().empty() && !whole().serial) fifo_least_ = 0;
    return count_underflow(frame);
}

void LayerFetch::note_torn(std::int64_t frame) {
    if (std::exchange(torn_frame_, frame) != frame) streams().note_torn(frame);
}

void LayerFetch::before_change(int row, Instant time) {
    if (is_steady_) {
        // That tears the frame only if the field has a further word to read.
        take_words_done_by(time);
        written_since_ |=
            eye_of(last_taken_) == store_.drawn_eye() && on_show(rules().courses[0], row);
    } else if (at_.frame != torn_frame_ && (at_.word != 0 || at_.line != 0) &&
               eye_of(at_) == store_.drawn_eye() && on_show(course(), row)) {
        note_torn(at_.frame);
    }
}

}  // namespace rasterlab
