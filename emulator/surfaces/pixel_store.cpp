#include "surfaces/pixel_store.hpp"

#include <atomic>

namespace rasterlab {
namespace {

// Arguments are by value: a byte store could alias a reference, which would stop vectorisation.

template <typename Cell>
void write_covered(std::span<Cell> cells, Blend blend, const std::uint8_t* coverage) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
        const auto mask = static_cast<Cell>(coverage[i] != 0 ? ~Pixel{0} : 0);
        cells[i] ^= static_cast<Cell>((blend.applied_to(cells[i]) ^ cells[i]) & mask);
    }
}

template <typename Cell>
void copy_values(std::span<Cell> cells, const Pixel* values, Pixel planes) {
    for (std::size_t i = 0; i < cells.size(); ++i) cells[i] = static_cast<Cell>(values[i] & planes);
}

template <typename Cell>
void write_values(std::span<Cell> cells, Paint paint, const Pixel* values,
                  const std::uint8_t* coverage) {
    // What a source bit of 0 and of 1 does; each pixel's bits choose between the two.
    const Blend zeros = Blend::of({0, paint.op, paint.planes});
    const Blend ones = Blend::of({~Pixel{0}, paint.op, paint.planes});
    const auto painted = [=](Cell cell, Pixel source) {
        return static_cast<Cell>((ones.applied_to(cell) & source) |
                                 (zeros.applied_to(cell) & ~source));
    };
    if (coverage == nullptr) {
        std::transform(cells.begin(), cells.end(), values, cells.begin(), painted);
        return;
    }
    for (std::size_t i = 0; i < cells.size(); ++i)
        cells[i] = coverage[i] != 0 ? painted(cells[i], values[i]) : cells[i];
}

/// Rewrites the rest of the last block as it is.
template <typename Cell, typename IsCovered>
void copy_blocks(Cell* __restrict cells, const Pixel* __restrict values, int width, Pixel planes,
                 IsCovered is_covered) {
    for (int first = 0; first < width; first += pixel_block) {
#pragma GCC unroll 1
        for (int n = 0; n < pixel_block; ++n) {
            const std::size_t i = to_size(first) + to_size(n);
            const Pixel mask = (n < width - first ? planes : 0) & (is_covered(i) ? planes : 0);
            cells[i] = static_cast<Cell>((values[i] & mask) | (cells[i] & ~mask));
        }
    }
}

}  // namespace

PixelStore::PixelStore(int width, int height, int planes)
    : all_planes_(low_bits(planes)), changed_at_(to_size(height)) {
    if (planes <= 8) {
        cells_ = Grid<std::uint8_t>(width, height);
    } else if (planes <= 16) {
        cells_ = Grid<std::uint16_t>(width, height);
    } else {
        cells_ = Grid<std::uint32_t>(width, height);
    }
}

void PixelStore::write(const SpanWrite& span, int left, int right, Pixel planes, Instant time) {
    changed_at_[to_size(span.start.y)] = time;
    const Paint paint{span.paint.color, span.paint.op, planes};
    const int skipped = left - span.start.x;
    const std::uint8_t* coverage = span.coverage != nullptr ? span.coverage + skipped : nullptr;
    visit([&](auto& grid) {
        const auto cells = grid.row(span.start.y).subspan(to_size(left), to_size(right - left));
        if (span.values != nullptr && coverage == nullptr && paint.op == op_copy &&
            planes == all_planes_) {
            copy_values(cells, span.values + skipped, planes);
        } else if (span.values != nullptr) {
            write_values(cells, paint, span.values + skipped, coverage);
        } else if (coverage != nullptr) {
            write_covered(cells, Blend::of(paint), coverage);
        } else {
            Blend::of(paint).apply_to_all(cells, all_planes_);
        }
    });
}

void PixelStore::write_blocks(const SpanWrite& span, Pixel planes, Instant time) {
    const int right = span.start.x + span.width;
    visit([&](auto& grid) {
        if (span.paint.op != op_copy || right + pixel_block > grid.width()) {
            write(span, span.start.x, right, planes, time);
            return;
        }
        changed_at_[to_size(span.start.y)] = time;
        const std::uint8_t* __restrict const flags = span.coverage;
        if (flags == nullptr) {
            copy_blocks(&grid[span.start], span.values, span.width, planes,
                        [](std::size_t /*i*/) { return true; });
        } else {
            copy_blocks(&grid[span.start], span.values, span.width, planes,
                        [flags](std::size_t i) { return flags[i] != 0; });
        }
    });
}

void PixelStore::prefetch(Rect box) const {
    visit([&](const auto& grid) {
        for (int y = box.top(); y < box.bottom(); ++y) {
            __builtin_prefetch(&grid[{box.left(), y}], 1);
            __builtin_prefetch(&grid[{box.left() + box.width / 2, y}], 1);
            __builtin_prefetch(&grid[{std::min(box.right() + pixel_block, grid.width()) - 1, y}],
                               1);
            // GCC drops a loop that does nothing else.
            std::atomic_signal_fence(std::memory_order_seq_cst);
        }
    });
}

void PixelStore::read(Point start, Pixel planes, std::span<Pixel> pixels) const {
    visit([&](const auto& grid) {
        const auto cells = grid.row(start.y).subspan(to_size(start.x), pixels.size());
        std::ranges::transform(cells, pixels.begin(),
                               [planes](Pixel cell) { return cell & planes; });
    });
}

}  // namespace rasterlab
