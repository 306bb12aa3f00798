// For speed only: single pixels and solid spans reach the hardware in batches, at the same
// simulated times. Flush the queue before any other access, and before the drawing state changes.
#pragma once

#include "datapath/span_context.hpp"

namespace rasterlab {

class WriteQueue {
public:
    explicit WriteQueue(SpanContext& context) : context_(context) {}

    /// In the current colour.
    void add_pixel(Point pixel) {
        pixels_[pixel_count_] = pixel;
        pixel_work_[pixel_count_] = context_.take_work();
        if (++pixel_count_ == pixels_.size()) flush_pixels();
    }
    /// Gives false, and does nothing, unless all the pixels can go to the hardware as they are.
    bool write_at_once(std::span<const Point> pixels, Duration work_for_each);
    void add_span(Point start, int width, Pixel value) {
        const Rect clip = context_.clip;
        if (span_count_ == 0 || span_count_ == spans_.size() || pixel_count_ > 0 ||
            value != span_paint_.color || !clip.contains(start) || width <= 0 ||
            width > clip.right() - start.x) {
            add_span_slowly(start, width, value);
            return;
        }
        spans_[span_count_++] = {context_.take_work(), start, width};
    }
    void flush() {
        if (span_count_ > 0)
            context_.hardware.write_spans({spans_.data(), std::exchange(span_count_, 0)},
                                          span_paint_);
        if (pixel_count_ > 0) flush_pixels();
    }
    void drop_pixels() { pixel_count_ = 0; }

private:
    /// Whether a write needs more of the pixel path than its clip and once stages.
    [[nodiscard]] bool needs_stages() const;
    void add_span_slowly(Point start, int width, Pixel value);
    void flush_pixels();
    template <typename Keeps>
    std::size_t sift_pixels(std::size_t count, const Keeps& keeps);

    SpanContext& context_;
    std::size_t span_count_ = 0;  ///< they are clipped, and came before any of `pixels_`
    std::size_t pixel_count_ = 0;
    Paint span_paint_;
    std::array<SolidSpan, 128> spans_{};
    std::array<Point, 1024> pixels_{};
    std::array<Duration, 1024> pixel_work_{};  ///< of the processor, before each pixel
};

}  // namespace rasterlab
