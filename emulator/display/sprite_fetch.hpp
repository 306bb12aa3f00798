// Sprites. As a line's blanking begins, those that show on it are found, and a row of each of the
// first few is read, one in a turn. A row that is not there when the line's first pixel is due is
// left out, and counts as underflow.
#pragma once

#include <memory>

#include "display/streams.hpp"
#include "surfaces/patterns.hpp"

namespace rasterlab {

/// One row of a sprite, on a scan.
struct SpriteRow {
    int number = 0;
    int x = 0;
    int row = 0;
    std::shared_ptr<const Pattern> pattern;

    friend bool operator==(const SpriteRow&, const SpriteRow&) = default;
};

class SpriteFetch final : public Stream {
public:
    /// The arguments must outlive this.
    SpriteFetch(const MachineConfig& config, const FetchRules& rules, const MemoryMap& map,
                Streams& streams);

    void take_turn(Instant now, Controller& controller) override;
    /// A row that is spoilt is left out.
    void spoil(Interval time) override;

    /// From the next line whose sprites are found.
    void set(int number, Sprite sprite) { sprites_[to_size(number)] = std::move(sprite); }
    [[nodiscard]] std::span<const Sprite> sprites() const { return sprites_; }
    /// Gives the frame's pixels that were left out for being late.
    std::int64_t end_frame(std::int64_t frame);
    /// Once for each sprite and scan, for being beyond the limit of a line.
    [[nodiscard]] std::int64_t dropped() const { return dropped_; }

    /// The front one first. `frame` is the current one or the last.
    [[nodiscard]] std::span<const SpriteRow> shown_on(std::int64_t frame, int scan) const;
    /// Calls `visit(scan, left, right)`, in ticks. `frame` is the current one or the last.
    template <typename Visit>
    void for_each_underflow(std::int64_t frame, const Visit& visit) const {
        for (const Rect late : frames_[to_size(frame & 1)].late) {
            for (int scan = late.top(); scan < late.bottom(); ++scan)
                visit(scan, late.left(), late.right());
        }
    }

private:
    struct Frame {
        std::vector<std::vector<SpriteRow>> shown;  ///< at the first scan of each line
        std::vector<Rect> late;                     ///< in ticks and scans
    };

    /// The latest row that came in time.
    struct ShownRow {
        Interval read{};
        std::int64_t frame = 0;
        int scan = 0;
    };

    [[nodiscard]] const Course& course() const { return rules_.courses[field_]; }
    [[nodiscard]] Instant due() const;
    void find_sprites();
    void leave_out(const SpriteRow& row, std::int64_t frame, int scan);
    void begin_line();

    const FetchRules& rules_;
    const MemoryMap& map_;
    SpritesConfig config_;
    int row_words_;
    std::vector<Sprite> sprites_;
    std::array<Frame, 2> frames_;

    std::int64_t frame_ = 0;
    std::size_t field_ = 0;
    int line_ = 0;
    std::vector<SpriteRow> unread_;  ///< of that line, the next one last

    ShownRow last_shown_;
    std::int64_t dropped_ = 0;
    std::int64_t late_pixels_ = 0;
};

}  // namespace rasterlab
