// What the display has read from memory, as it was when it was read.
//
// A line is copied whole as its fetch begins. Only if the processor then writes to that row are
// the words that are read later copied again.
#pragma once

#include "controller/fetch_rules.hpp"
#include "surfaces/frame_buffer.hpp"

namespace rasterlab {

/// Says where a fetched line came from. Equal sources mean equal pixels.
struct LineSource {
    int buffer = -1;
    Point origin;
    Instant changed_at;
    bool raced = false;  ///< written while being read; then `changed_at` is a write's time

    friend bool operator==(const LineSource&, const LineSource&) = default;
};

class FetchedLines {
public:
    /// The lines of one frame, by scan, padded to whole columns.
    struct Frame {
        PixelStore pixels;
        std::vector<LineSource> sources;
    };

    FetchedLines(const FetchRules& rules, const FrameBuffer& memory, int planes);

    /// Makes this the current line. `origin` is the pixel of the shown buffer at its left.
    void begin_line(std::int64_t frame, int scan, Point origin);
    [[nodiscard]] const LineSource& current() const {
        return frames_[parity_].sources[to_size(scan_)];
    }
    void mark_raced(Instant time);
    void copy_word_again(int stream, int word);

    /// Fetch can run a frame ahead of output, so consecutive frames have lines of their own.
    [[nodiscard]] const Frame& of_frame(std::int64_t frame) const {
        return frames_[to_size(frame & 1)];
    }

private:
    void copy_pixels(int left, int right, Pixel planes);

    const WordLayout& layout_;
    const FrameBuffer& memory_;
    std::array<Frame, 2> frames_;
    std::size_t parity_ = 0;
    int scan_ = 0;
};

}  // namespace rasterlab
