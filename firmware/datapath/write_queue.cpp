#include "datapath/write_queue.hpp"

#include <bit>
#include <cstring>

#include "datapath/pixel_path.hpp"
#include "datapath/stages/clip.hpp"
#include "datapath/stages/once.hpp"
#include "datapath/stages/raster_op.hpp"
#include "datapath/stages/window.hpp"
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

bool WriteQueue::needs_stages() const {
    return is_arithmetic(context_.state.rop) || context_.state.blend != Compose::off ||
           tests_window(context_) || context_.layer.has_cells();
}

bool WriteQueue::write_at_once(std::span<const Point> pixels, Duration work_for_each) {
    if (context_.once || needs_stages() || !lie_within(pixels, context_.clip)) return false;
    flush();
    context_.hardware.write_pixels(context_.take_work() + work_for_each, pixels, work_for_each,
                                   paint_of(context_.state, context_.state.color));
    return true;
}

[[gnu::noinline]] void WriteQueue::add_span_slowly(Point start, int width, Pixel value) {
    SpanWrite span{Surface::picture, start, width, paint_of(context_.state, value)};
    if (!clip_span(span, context_.clip)) return;
    if (pixel_count_ > 0 || span_count_ == spans_.size() || span.paint != span_paint_) flush();
    if (context_.once || needs_stages()) {
        pass_span(context_, span);
        return;
    }
    span_paint_ = span.paint;
    spans_[span_count_++] = {context_.take_work(), span.start, span.width};
}

/// Gives how many of the first `count` pixels are left. The work before a dropped pixel goes to the
/// next.
template <typename Keeps>
std::size_t WriteQueue::sift_pixels(std::size_t count, const Keeps& keeps) {
    std::size_t kept = 0;
    Duration carried{};
    for (std::size_t i = 0; i < count; ++i) {
        carried += pixel_work_[i];
        if (!keeps(pixels_[i])) continue;
        pixels_[kept] = pixels_[i];
        pixel_work_[kept++] = std::exchange(carried, {});
    }
    context_.work += carried;
    return kept;
}

[[gnu::noinline]] void WriteQueue::flush_pixels() {
    std::size_t count = std::exchange(pixel_count_, 0);
    flush();  // the spans, which came first
    if (!lie_within({pixels_.data(), count}, context_.clip))
        count = sift_pixels(count, [this](Point pixel) { return context_.clip.contains(pixel); });
    const Paint paint = paint_of(context_.state, context_.state.color);
    if (needs_stages()) {
        const Duration later = context_.take_work();
        for (std::size_t i = 0; i < count; ++i) {
            context_.work += pixel_work_[i];
            pass_span(context_, {Surface::picture, pixels_[i], 1, paint});
        }
        context_.work += later;
        return;
    }
    if (context_.once) {
        count = sift_pixels(count, [this](Point pixel) {
            if (!set_mark(context_.changed[pixel], context_.layer.number)) return false;
            context_.changed_spans.push_back({pixel.x, pixel.y, 1, 1});
            return true;
        });
    }
    for (std::size_t first = 0, end = 0; first < count; first = end) {
        const Duration between = pixel_work_[std::min(first + 1, count - 1)];
        for (end = first + 1; end < count && pixel_work_[end] == between;) ++end;
        context_.hardware.write_pixels(pixel_work_[first], {&pixels_[first], end - first}, between,
                                       paint);
    }
}

}  // namespace rasterlab
