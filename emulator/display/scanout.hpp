// The display side of the machine, from fetch to DAC. It follows the processor lazily: whatever
// would change what it shows first brings it up to that instant.
#pragma once

#include <functional>
#include <memory>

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
    Scanout(const MachineConfig& config, Fetch& fetch, const FrameBuffer& memory);

    /// Begins to produce pixels; call between frames, once. A mode without blanking fetches a
    /// frame's first words in the frame before, so there the first frame may show a newer write.
    void start_output(OutputLevel level);
    [[nodiscard]] bool has_output() const { return pixels_ != nullptr; }
    [[nodiscard]] const VideoOutput& output() const { return pixels_->output; }
    [[nodiscard]] const LookupTable& table() const { return table_; }
    [[nodiscard]] Point scroll() const { return fetch_.scroll(); }

    /// Catches up with `time`, which is in the current frame or at its end.
    void advance(Instant time);
    /// At the end of a frame, after `advance`.
    void end_frame();

    void write_table(Instant time, Pixel index, DacCodes codes);
    void set_scroll(Instant time, Point origin);

    [[nodiscard]] std::int64_t underflow_pixels() const { return underflow_pixels_; }
    [[nodiscard]] std::int64_t torn_frames() const { return fetch_.torn_frames(frame_); }
    /// The fewest words that the FIFO has held under the picture; nothing if there is no FIFO, or
    /// it holds a whole field.
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const {
        return fetch_.fifo_least_words();
    }
    /// Calls `visit(scan, left, right)` for each column of `frame`, the current or the last one,
    /// that is late or spoilt.
    void for_each_underflow(std::int64_t frame,
                            const std::function<void(int, int, int)>& visit) const {
        fetch_.for_each_underflow(frame, visit);
    }

private:
    struct PixelPath {
        FetchedLines lines;
        VideoOutput output;
    };

    [[nodiscard]] Instant frame_start() const { return fetch_.rules().beam.frame_start(frame_); }

    const MachineConfig& config_;
    Fetch& fetch_;
    const FrameBuffer& memory_;
    LookupTable table_;
    std::unique_ptr<PixelPath> pixels_;
    std::int64_t frame_ = 0;
    std::int64_t underflow_pixels_ = 0;
};

}  // namespace rasterlab
