// Sends the single pixels and solid spans that instructions have queued, a batch at a time.
#include <bit>
#include <cstring>
#include <utility>

#include "datapath/full_datapath.hpp"
#include "support/vector_unit.hpp"

namespace rasterlab {
namespace {

/// Outside the box, a distance to one of its sides is negative. Both of a pixel's coordinates go
/// as one number: the lower borrows from the higher only if it is negative itself.
[[gnu::always_inline]] inline bool all_lie_within(std::span<const Point> pixels, Rect box) {
    const auto first = std::bit_cast<std::uint64_t>(Point{box.left(), box.top()});
    const auto last = std::bit_cast<std::uint64_t>(Point{box.right() - 1, box.bottom() - 1});
    std::uint64_t signs = 0;
    for (const Point& pixel : pixels) {
        std::uint64_t both = 0;
        std::memcpy(&both, &pixel, sizeof both);
        signs |= (both - first) | (last - both);
    }
    return (signs & 0x8000000080000000U) == 0 && !box.empty();
}

RASTERLAB_FOR_AVX2 bool lie_within_by_avx2(std::span<const Point> pixels, Rect box) {
    return all_lie_within(pixels, box);
}

bool lie_within(std::span<const Point> pixels, Rect box) {
    return best_vector_unit() == VectorUnit::base ? all_lie_within(pixels, box)
                                                  : lie_within_by_avx2(pixels, box);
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
