// What the display has read of one layer, as it was when it was read.
//
// A line is copied whole as its fetch begins. Only if the processor then writes to that row are
// the words that are read later copied again.
#pragma once

#include "controller/line_shape.hpp"
#include "surfaces/frame_buffer.hpp"

namespace rasterlab {

/// Says where a fetched line came from. Equal sources mean equal pixels.
struct LineSource {
    int buffer = -1;
    Point origin;
    int width = 0;
    Instant changed_at;
    bool raced = false;  ///< written while being read; then `changed_at` is a write's time

    friend bool operator==(const LineSource&, const LineSource&) = default;
};

class FetchedLines {
public:
    /// The lines of one frame, each at the first scan that shows it, padded to whole columns.
    struct Frame {
        PixelStore pixels;
        std::vector<LineSource> sources;
    };

    /// `whole` is the layer's widest line.
    FetchedLines(const MachineConfig& config, int layer, const LineShape& whole, int scans,
                 const FrameBuffer& memory);

    /// Makes this the current line: `width` pixels of the shown buffer, from `origin`.
    void begin_line(std::int64_t frame, int scan, Point origin, int width, int eye = 0) {
        eye_ = eye;
        parity_ = to_size(frame & 1);
        scan_ = scan;
        const LineSource source{store_.shown_index(eye), origin, width,
                                store_.shown(eye).changed_at(origin.y)};
        LineSource& held = frames_[parity_].sources[to_size(scan)];
        if (held == source) return;
        held = source;
        copy_line();
    }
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
    void copy_line();
    void copy_pixels(int left, int right, Pixel planes);

    LineShape whole_;
    WordLayout layout_;
    bool words_hold_planes_;  ///< if not, a column is as it was when its last word was read
    const LayerStore& store_;
    std::array<Frame, 2> frames_;
    std::size_t parity_ = 0;
    int scan_ = 0;
    int eye_ = 0;
};

}  // namespace rasterlab
