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
    Scanout(const MachineConfig& config, const DisplaySources& sources, const FrameBuffer& memory);

    /// Begins to produce pixels; call between frames, once. A mode without blanking fetches a
    /// frame's first words in the frame before, so there the first frame may show a newer write.
    void start_output(OutputLevel level);
    [[nodiscard]] bool has_output() const { return output_ != nullptr; }
    [[nodiscard]] const VideoOutput& output() const { return *output_; }
    [[nodiscard]] const DisplaySources& sources() const { return sources_; }
    [[nodiscard]] const LookupTables& tables() const { return tables_; }
    /// The picture's table.
    [[nodiscard]] const LookupTable& table() const { return tables_.of_layer(0); }
    /// The picture's scroll.
    [[nodiscard]] Point scroll() const { return sources_.picture().scroll(); }

    /// Catches up with `time`, which is in the current frame or at its end.
    void advance(Instant time);
    /// At the end of a frame, after `advance`.
    void end_frame();

    void write_table(Instant time, Pixel window, Pixel index, DacCodes codes);
    /// The picture and its window IDs scroll together.
    void set_scroll(Instant time, int layer, Point origin);

    /// A pixel counts once for each layer or sprite that is late there.
    [[nodiscard]] std::int64_t underflow_pixels() const { return underflow_pixels_; }
    [[nodiscard]] std::int64_t torn_frames() const {
        return sources_.picture().torn_frames(frame_);
    }
    /// The fewest words that any FIFO has held under the picture; nothing if there is no FIFO, or
    /// it holds a whole field.
    [[nodiscard]] std::optional<std::int64_t> fifo_least_words() const;
    /// Calls `visit(scan, left, right)` for each stretch of `frame`, the current or the last one,
    /// that is late or spoilt.
    void for_each_underflow(std::int64_t frame,
                            const std::function<void(int, int, int)>& visit) const;

private:
    [[nodiscard]] Instant frame_start() const {
        return sources_.picture().rules().beam.frame_start(frame_);
    }

    const MachineConfig& config_;
    DisplaySources sources_;
    const FrameBuffer& memory_;
    LookupTables tables_;
    std::unique_ptr<VideoOutput> output_;
    std::int64_t frame_ = 0;
    std::int64_t underflow_pixels_ = 0;
};

}  // namespace rasterlab
