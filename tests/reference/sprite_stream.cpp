#include "reference/sprite_stream.hpp"

namespace rasterlab::reference {

std::deque<SpriteStream::Found> SpriteStream::unread() const {
    if (!unread_.empty()) return unread_;
    const SpritesConfig& sprites = wires_.config.sprites;
    std::deque<Found> found;
    for (int number = 0; number < sprites.count; ++number) {
        const Sprite& sprite = wires_.scene.sprites[to_size(number)];
        const Rect box{sprite.position.x, sprite.position.y, sprites.width, sprites.height};
        if (sprite.pattern && !intersect(box, {0, row(), wires_.config.picture_width(), 1}).empty())
            found.push_back({number, sprite});
    }
    return found;
}

std::vector<Burst> SpriteStream::wanted(Instant now) const {
    const std::deque<Found> found = unread();
    std::vector<Burst> bursts;
    if (found.empty() || now >= next_due()) return bursts;
    const Addresses& addresses = wires_.addresses;
    const auto& [number, sprite] = found.front();
    addresses.add_whole_read(
        addresses.pattern_row(PatternKind::sprite, number, row() - sprite.position.y),
        addresses.patterns(PatternKind::sprite).row_words, bursts);
    return bursts;
}

std::vector<std::size_t> SpriteStream::scans_shown() const {
    std::vector<std::size_t> scans{scan_};
    while (scans.back() + 1 < wires_.raster.scans.size() &&
           repeats_row(wires_.config, wires_.raster, scans.back() + 1))
        scans.push_back(scans.back() + 1);
    return scans;
}

std::int64_t SpriteStream::pixels_of_first() const {
    const MachineConfig& config = wires_.config;
    const Rect visible = intersect({unread_.front().sprite.position.x, 0, config.sprites.width, 1},
                                   {0, 0, config.picture_width(), 1});
    return std::int64_t{visible.width} * wires_.raster.scale_x * int_size(scans_shown());
}

void SpriteStream::leave_out_first() {
    wires_.screen.sprites.late_pixels += pixels_of_first();
    unread_.pop_front();
}

void SpriteStream::spoil(Span time) {
    if (time.start >= last_read_.end || time.end <= last_read_.start) return;
    last_read_ = {};
    wires_.screen.sprites.late_pixels += last_pixels_;
    wires_.screen.sprites.take_back_row();
}

void SpriteStream::take(Instant /*grant*/, const std::vector<Served>& bursts) {
    SpriteLines& lines = wires_.screen.sprites;
    unread_ = unread();
    for (; int_size(unread_) > wires_.config.sprites.per_line; unread_.pop_back())
        lines.dropped += int_size(scans_shown());
    if (bursts.empty()) {
        while (!unread_.empty()) leave_out_first();
    } else if (bursts.back().end > next_due()) {
        leave_out_first();
    } else {
        last_read_ = {bursts.front().start, bursts.back().end};
        last_pixels_ = pixels_of_first();
        lines.begin_row();
        for (const std::size_t scan : scans_shown())
            lines.add({frame_, scan}, row(), unread_.front().sprite);
        unread_.pop_front();
    }
    if (!unread_.empty()) return;
    scan_ = (scans_shown().back() + 1) % wires_.raster.scans.size();
    if (scan_ == 0) ++frame_;
}

}  // namespace rasterlab::reference
