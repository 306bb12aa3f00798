#pragma once

#include <map>

#include "rasterlab/datapath.hpp"

namespace rasterlab {

/// Applies the dash and the line width to a path of pixels. A wide path is what a round pen
/// covers when it is put down on each pixel; a dash's bits are each as long as the pen is wide.
class Stroke {
public:
    explicit Stroke(Datapath& datapath);

    [[nodiscard]] Datapath& datapath() { return datapath_; }
    /// Whether `plot` is just `write_pixel`.
    [[nodiscard]] bool plain() const { return plain_; }
    /// Pixels of the path outside this leave no mark.
    [[nodiscard]] Rect reach() const { return reach_; }

    /// The next pixel of the path.
    void plot(Point pixel) {
        if (plain_) {
            datapath_.write_pixel(pixel);
        } else {
            plot_styled(pixel);
        }
    }
    /// The next pixels, each at the price of a `step`.
    void plot(std::span<const Point> pixels, Step step);
    /// The next pixels, at the prices of Bresenham's line, which has come from the pixel `before`.
    void plot_line(Point before, std::span<const Point> pixels);
    /// Moves the dash on past pixels that are out of reach.
    void skip(std::int64_t pixels) { position_ += pixels; }
    /// Writes what a wide pen has covered.
    void finish();

private:
    struct Interval {
        int left;
        int right;
    };

    void plot_styled(Point pixel);

    Datapath& datapath_;
    int width_;
    bool plain_;
    Rect reach_;
    std::int64_t position_ = 0;
    std::vector<Interval> pen_;                  ///< for each of its rows, from the path's pixel
    std::map<int, std::vector<Interval>> rows_;  ///< covered so far
};

}  // namespace rasterlab
