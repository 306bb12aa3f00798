#pragma once

#include "rasterlab/datapath.hpp"
#include "support/grid.hpp"

namespace rasterlab {

/// Bitmaps that are drawn as one, in the current text style. They are merged in the processor's
/// own memory first, so that glyphs may overlap and each pixel is still written once.
///
/// Positions are before scaling and turning, from the origin about which both are done.
class StyledMask {
public:
    explicit StyledMask(Datapath& datapath) : datapath_(datapath), style_(datapath.style().text) {}

    /// How much wider the style makes each glyph.
    [[nodiscard]] int extra_width() const { return style_.has(TextStyle::bold) ? 1 : 0; }

    /// `shape` must outlive this. Italics lean about the row above `baseline`.
    void add(const Bitmap& shape, Point top_left, int baseline);
    /// A box that opaque text fills with the background.
    void add_cell(Rect cell);

    void draw(Point origin);

private:
    struct Stamp {
        const Bitmap* shape;
        Point top_left;
        int baseline;
    };

    [[nodiscard]] int lean(int y, int baseline) const;
    void include(Rect box);
    [[nodiscard]] Grid<std::uint8_t> compose(Rect window) const;
    void write_row(Point start, std::span<std::uint8_t> dots);

    Datapath& datapath_;
    TextStyle style_;
    std::vector<Stamp> stamps_;
    std::vector<Rect> cells_;
    Rect extent_;
    std::vector<Pixel> values_;
};

}  // namespace rasterlab
