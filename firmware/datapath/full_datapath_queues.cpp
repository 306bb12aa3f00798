// Sends the single pixels and solid spans that instructions have queued, a batch at a time.
#include <cstring>
#include <utility>

#include "datapath/full_datapath.hpp"

namespace rasterlab {
namespace {

/// Two pixels at a time: outside the box, a distance to one of its sides is negative.
bool lie_within(std::span<const Point> pixels, Rect box) {
    using Pair [[gnu::vector_size(2 * sizeof(Point))]] = std::uint32_t;
    const auto twice = [](Point corner) { return std::bit_cast<Pair>(std::array{corner, corner}); };
    const Pair first = twice({box.left(), box.top()});
    const Pair last = twice({box.right() - 1, box.bottom() - 1});
    Pair signs{};
#pragma GCC unroll 4
    for (std::size_t i = 0; i + 1 < pixels.size(); i += 2) {
        Pair two;
        std::memcpy(&two, &pixels[i], sizeof two);
        signs |= (two - first) | (last - two);
    }
    return (signs[0] | signs[1] | signs[2] | signs[3]) >> 31U == 0 && box.contains(pixels.back());
}

}  // namespace

void FullDatapath::flush_spans() {
    if (spans_queued_ > 0)
        hardware_.write_spans(std::span(queued_spans_).first(std::exchange(spans_queued_, 0)),
                              span_paint_);
}

void FullDatapath::flush() {
    flush_spans();
    if (queued_ > 0) flush_pixels();
}

void FullDatapath::write_pixels(std::span<const Point> pixels, Step step) {
    if (pixels.empty()) return;
    if (!rewrites_spans() && lie_within(pixels, clip_)) {
        hardware_.write_pixels(take_work() + time_for(step), pixels, time_for(step),
                               paint_with(state.color));
        return;
    }
    for (const Point pixel : pixels) {
        spend(step);
        write_pixel(pixel);
    }
}

/// The work before a pixel that is dropped goes to the next.
template <typename Keeps>
std::size_t FullDatapath::sift_pixels(std::size_t count, const Keeps& keeps) {
    std::size_t kept = 0;
    Duration carried{};
    for (std::size_t i = 0; i < count; ++i) {
        carried += queued_work_[i];
        if (!keeps(queued_pixels_[i])) continue;
        queued_pixels_[kept] = queued_pixels_[i];
        queued_work_[kept++] = std::exchange(carried, {});
    }
    work_ += carried;
    return kept;
}

void FullDatapath::flush_pixels() {
    flush_spans();
    std::size_t count = std::exchange(queued_, 0);
    const auto pixels = std::span(queued_pixels_).first(count);
    const auto work = std::span(queued_work_).first(count);
    if (!lie_within(pixels, clip_))
        count = sift_pixels(count, [this](Point pixel) { return clip_.contains(pixel); });
    const Paint paint = paint_with(state.color);
    if (state.rop >= RasterOp::add || state.blend != Compose::off || checks_writes_) {
        const Duration later = std::exchange(work_, {});
        for (std::size_t i = 0; i < count; ++i) {
            work_ += work[i];
            write_unclipped({Surface::picture, pixels[i], 1, paint});
        }
        work_ += later;
        return;
    }
    if (once_) {
        count = sift_pixels(count, [this](Point pixel) {
            if (std::exchange(changed_[pixel], 1) != 0) return false;
            changed_spans_.push_back({pixel.x, pixel.y, 1, 1});
            return true;
        });
    }
    for (std::size_t first = 0, end = 0; first < count; first = end) {
        const Duration between = work[std::min(first + 1, count - 1)];
        for (end = first + 1; end < count && work[end] == between;) ++end;
        hardware_.write_pixels(work[first], pixels.subspan(first, end - first), between, paint);
    }
}

}  // namespace rasterlab
