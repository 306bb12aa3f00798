// The display side of the machine, from fetch to DAC. It follows the processor lazily: whatever
// would change what it shows first brings it up to that instant.
#pragma once

#include <functional>
#include <memory>

#include "display/tear_detector.hpp"
#include "display/video_output.hpp"

namespace rasterlab {

/// How much of the video signal a run produces. Timing and counters are the same at every level.
enum class OutputLevel : std::uint8_t {
    timing,   ///< no pixels
    picture,  ///< 8 bits a gun
    signal,   ///< also pixel values and DAC codes
};

class Scanout {
public:
    Scanout(const MachineConfig& config, const BusPlan& plan, const FrameBuffer& memory);

    /// Begins to produce pixels; call between frames, once. A mode without blanking fetches a
    /// frame's first words in the frame before, so there the first frame may show a newer write.
    void start_output(OutputLevel level);
    [[nodiscard]] bool has_output() const { return pixels_ != nullptr; }
    [[nodiscard]] const VideoOutput& output() const { return pixels_->output; }
    [[nodiscard]] const LookupTable& table() const { return table_; }
    [[nodiscard]] Point scroll() const { return scroll_; }

    /// Catches up with `time`, which is in the current frame or at its end.
    void advance(Instant time);
    /// At the end of a frame, after `advance`.
    void end_frame();

    void write_table(Instant time, Pixel index, DacCodes codes);
    void set_scroll(Instant time, Point origin);
    /// A drawing cycle has taken the port from the display.
    void spoil(Instant from, Instant to) { snow_.spoil(from, to); }

    /// Call before a write to `row` of the shown buffer lands at `time`.
    void before_write(int row, Instant time) {
        if (time >= tears_.quiet_until()) tears_.note_write(time, on_show(row));
        if (pixels_) pixels_->fetcher.before_write(row, time);
    }
    /// Writes that end before this time need no `before_write`, unless to `row_being_read()`.
    [[nodiscard]] Instant quiet_until() const {
        return std::min(tears_.quiet_until(), pixels_ ? pixels_->fetcher.next_line_at() : never);
    }
    [[nodiscard]] int row_being_read() const {
        return pixels_ ? pixels_->fetcher.row_being_read() : -1;
    }

    [[nodiscard]] std::int64_t underflow_pixels() const { return underflow_pixels_; }
    [[nodiscard]] std::int64_t torn_frames() const { return tears_.count(frame_); }
    /// Calls `visit(scan, left, right)` for each column of `frame`, the current or the last one,
    /// that is late or spoilt.
    void for_each_underflow(std::int64_t frame,
                            const std::function<void(int, int, int)>& visit) const;

private:
    struct PixelPath {
        Fetcher fetcher;
        VideoOutput output;
    };

    [[nodiscard]] bool on_show(int row) const {
        return wrap(row - scroll_.y, config_.buffer_rows()) < config_.timing.height();
    }
    [[nodiscard]] std::int64_t count_underflow(std::int64_t frame) const;

    const MachineConfig& config_;
    const BusPlan& plan_;
    const FrameBuffer& memory_;
    LookupTable table_;
    Snow snow_;
    TearDetector tears_;
    std::unique_ptr<PixelPath> pixels_;
    Point scroll_;
    std::int64_t frame_ = 0;
    std::int64_t late_pixels_per_frame_ = 0;
    std::int64_t underflow_pixels_ = 0;
};

}  // namespace rasterlab
