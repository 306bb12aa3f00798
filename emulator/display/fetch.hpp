// The display's reading of the memory, as its output sees it: by a plan or by bursts.
#pragma once

#include <optional>

#include "display/fetched_lines.hpp"

namespace rasterlab {

/// What went wrong with the fetch of one frame.
struct Damage {
    std::span<const int> shown;  ///< see `LateColumns::shown`
    /// If not null, a flag for each column of each scan whose fetch drawing ran over.
    const std::vector<bool>* spoilt = nullptr;

    [[nodiscard]] bool any() const { return !shown.empty() || spoilt != nullptr; }
};

class Fetch {
public:
    Fetch(const MachineConfig& config, const FetchRules& rules)
        : rules_(rules), buffer_{0, 0, config.timing.width(), config.buffer_rows()} {}
    Fetch(const Fetch&) = delete;
    Fetch& operator=(const Fetch&) = delete;
    virtual ~Fetch() = default;

    /// Fills `lines` from `frame` on, which is about to begin.
    virtual void start_pixels(FetchedLines& lines, std::int64_t frame) = 0;
    /// Catches up with `time`, which is in the current frame or at its end.
    virtual void advance(Instant time) = 0;
    /// After `advance` to its end. Gives its pixels that were late or spoilt.
    virtual std::int64_t end_frame(std::int64_t frame) = 0;

    /// Of the current frame so far, or of the last one.
    [[nodiscard]] virtual Damage damage(std::int64_t frame) const = 0;
    /// Among the first `frames`, which have just ended.
    [[nodiscard]] virtual std::int64_t torn_frames(std::int64_t frames) const = 0;
    /// The least `fifo_level` of any burst. Nothing on VRAM, or if there was none.
    [[nodiscard]] virtual std::optional<std::int64_t> fifo_least_words() const = 0;

    /// From the next line on; `advance` first.
    void set_scroll(Point origin) {
        scroll_ = {wrap(origin.x, buffer_.width), wrap(origin.y, buffer_.height)};
    }
    [[nodiscard]] Point scroll() const { return scroll_; }
    [[nodiscard]] const FetchRules& rules() const { return rules_; }

    /// Calls `visit(scan, left, right)` for each column of `frame` that is late or spoilt.
    template <typename Visit>
    void for_each_underflow(std::int64_t frame, const Visit& visit) const {
        const Damage found = damage(frame);
        const WordLayout& layout = rules_.layout;
        for (int scan = 0; found.any() && scan < rules_.beam.scans(); ++scan) {
            for (int column = 0; column < layout.columns(); ++column) {
                const int own = scan * layout.columns() + column;
                const bool late = !found.shown.empty() && found.shown[to_size(own)] != own;
                if (late || (found.spoilt != nullptr && (*found.spoilt)[to_size(own)])) {
                    visit(scan, layout.first_pixel_of(column),
                          std::min(layout.first_pixel_of(column + 1), layout.width()));
                }
            }
        }
    }

protected:
    [[nodiscard]] std::int64_t count_underflow(std::int64_t frame) const {
        std::int64_t pixels = 0;
        for_each_underflow(frame,
                           [&](int /*scan*/, int left, int right) { pixels += right - left; });
        return pixels;
    }
    /// The pixel of the buffer that `scan` begins with.
    [[nodiscard]] Point origin_of(int scan) const {
        const int row = rules_.beam.row_of(scan) + scroll_.y;
        return {scroll_.x, row < buffer_.height ? row : row - buffer_.height};
    }
    [[nodiscard]] bool on_show(int row) const {
        return wrap(row - scroll_.y, buffer_.height) < rules_.beam.timing().height();
    }

private:
    const FetchRules& rules_;
    Rect buffer_;
    Point scroll_;
};

}  // namespace rasterlab
