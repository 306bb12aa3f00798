#include "display/sprite_fetch.hpp"

namespace rasterlab {

SpriteFetch::SpriteFetch(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
                         Streams& streams)
    : Stream(streams),
      rules_(rules),
      map_(map),
      config_(config.sprites),
      row_words_(WordLayout::of_sprites(config).words_per_line()),
      sprites_(to_size(config_.count)) {
    for (Frame& frame : frames_) frame.shown.resize(to_size(rules.beam.scans()));
    begin_line();
}

Instant SpriteFetch::due() const {
    return rules_.beam.frame_start(frame_) + course().column_due(line_, 0);
}

void SpriteFetch::begin_line() {
    while (line_ == course().lines()) {
        line_ = 0;
        field_ = (field_ + 1) % rules_.beam.fields().size();
        if (field_ == 0) ++frame_;
    }
    const Beam& beam = rules_.beam;
    want(beam.frame_start(frame_) + beam.line_start(beam.line_of(course().scan_of(line_))), due());
}

void SpriteFetch::find_sprites() {
    const int y = rules_.beam.row_of(course().scan_of(line_)) / rules_.scale_y;
    for (int number = 0; number < config_.count; ++number) {
        const auto& [position, pattern] = sprites_[to_size(number)];
        if (y < position.y || y >= position.y + config_.height || pattern == nullptr ||
            position.x <= -config_.width || position.x >= rules_.picture.width)
            continue;
        if (int_size(unread_) < config_.per_line) {
            unread_.push_back({number, position.x, y - position.y, pattern});
        } else {
            dropped_ += rules_.shape.repeats;
        }
    }
    std::ranges::reverse(unread_);
}

void SpriteFetch::leave_out(const SpriteRow& row, std::int64_t frame, int scan) {
    const Rect visible = intersect({row.x, 0, config_.width, 1}, rules_.picture);
    const int ticks = rules_.shape.pixel_ticks;
    const Rect late{visible.x * ticks, scan, visible.width * ticks, rules_.shape.repeats};
    frames_[to_size(frame & 1)].late.push_back(late);
    late_pixels_ += std::int64_t{late.width} * late.height;
}

void SpriteFetch::take_turn(Instant now, Controller& controller) {
    const int scan = course().scan_of(line_);
    if (unread_.empty()) find_sprites();
    if (now >= due()) {
        for (const SpriteRow& row : unread_) leave_out(row, frame_, scan);
        unread_.clear();
    }
    if (!unread_.empty()) {
        SpriteRow& row = unread_.back();
        const std::int64_t address =
            map_.patterns(PatternKind::sprite).line_address(row.number * config_.height + row.row);
        if (const Instant end = read_in_turn(controller, map_, address, row_words_); end <= due()) {
            frames_[to_size(frame_ & 1)].shown[to_size(scan)].push_back(std::move(row));
            last_shown_ = {{now, end}, frame_, scan};
        } else {
            leave_out(row, frame_, scan);
        }
        unread_.pop_back();
    }
    if (!unread_.empty()) return;
    ++line_;
    begin_line();
}

void SpriteFetch::spoil(Interval time) {
    if (!time.overlaps(last_shown_.read)) return;
    const auto [read, frame, scan] = std::exchange(last_shown_, {});
    std::vector<SpriteRow>& rows = frames_[to_size(frame & 1)].shown[to_size(scan)];
    leave_out(rows.back(), frame, scan);
    rows.pop_back();
}

std::span<const SpriteRow> SpriteFetch::shown_on(std::int64_t frame, int scan) const {
    const Course& own = rules_.course_on(scan);
    return frames_[to_size(frame & 1)].shown[to_size(own.scan_of(own.line_on(scan)))];
}

std::int64_t SpriteFetch::end_frame(std::int64_t frame) {
    Frame& next = frames_[to_size((frame + 1) & 1)];
    for (std::vector<SpriteRow>& rows : next.shown) rows.clear();
    next.late.clear();
    return std::exchange(late_pixels_, 0);
}

}  // namespace rasterlab
