#include "surfaces/pixel_store.hpp"

#include <cstring>

#ifdef __x86_64__
#include <immintrin.h>
#endif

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

template <typename Cell>
[[gnu::noinline]] void read_cells(const Cell* cells, Pixel planes, std::span<Pixel> pixels) {
    for (std::size_t i = 0; i < pixels.size(); ++i) pixels[i] = cells[i] & planes;
}

#ifdef __x86_64__
template <typename Cell>
RASTERLAB_FOR_AVX2 inline __m256i load_block(const Cell* cells) {
    if constexpr (sizeof(Cell) == 1) return _mm256_cvtepu8_epi32(_mm_loadu_si64(cells));
    if constexpr (sizeof(Cell) == 2)
        return _mm256_cvtepu16_epi32(_mm_loadu_si128(reinterpret_cast<const __m128i*>(cells)));
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(cells));
}

/// Each value fits a cell.
template <typename Cell>
RASTERLAB_FOR_AVX2 inline void store_block(Cell* cells, __m256i values) {
    if constexpr (sizeof(Cell) == 4) {
        std::memcpy(cells, &values, sizeof values);
    } else {
        __m128i narrow =
            _mm_packus_epi32(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
        if constexpr (sizeof(Cell) == 1) narrow = _mm_packus_epi16(narrow, narrow);
        std::memcpy(cells, &narrow, sizeof(Cell) * pixel_block);
    }
}

/// Has the host's cache fetch the ends of the span that probably comes next, in a triangle.
template <typename Cell>
[[gnu::always_inline]] inline void expect_row_below(const Grid<Cell>& grid, Point start,
                                                    int width) {
    if (start.y + 2 >= grid.height()) return;
    const Cell* const below = &grid[start] + grid.width();
    __builtin_prefetch(below - 1, 1);
    __builtin_prefetch(below + width, 1);
}

/// Rewrites the rest of the last block as it is.
template <typename Cell>
RASTERLAB_FOR_AVX2 void copy_blocks(Grid<Cell>& grid, const SpanWrite& span, Pixel planes) {
    Cell* const cells = &grid[span.start];
    const Pixel* const values = span.values;
    const std::uint8_t* const flags = span.coverage;
    const int width = span.width;
    expect_row_below(grid, span.start, (width | (pixel_block - 1)) + 1);
    const __m256i places = _mm256_setr_epi32(0, 1, 2, 3, 4, 5, 6, 7);
    for (int at = 0; at < width; at += pixel_block) {
        __m256i mask = _mm256_cmpgt_epi32(_mm256_set1_epi32(width - at), places) &
                       _mm256_set1_epi32(static_cast<int>(planes));
        if (flags != nullptr) mask &= _mm256_cmpgt_epi32(load_block(flags + at), __m256i{});
        store_block(cells + at,
                    (load_block(values + at) & mask) | (load_block(cells + at) & ~mask));
    }
}

template <typename Cell>
RASTERLAB_FOR_AVX2 [[gnu::flatten]] void blend_by_avx2(std::span<Cell> cells, Blend blend,
                                                       Pixel all_planes) {
    blend.apply_to_all(cells, all_planes);
}

template <typename Cell>
RASTERLAB_FOR_AVX2 void read_blocks(const Grid<Cell>& grid, Point start, Pixel planes,
                                    std::span<Pixel> pixels) {
    const Cell* const cells = &grid[start];
    expect_row_below(grid, start, int_size(pixels));
    for (std::size_t at = 0; at < pixels.size(); at += pixel_block)
        store_block(&pixels[at],
                    load_block(cells + at) & _mm256_set1_epi32(static_cast<int>(planes)));
}
#endif

}  // namespace

PixelStore::PixelStore(int width, int height, int planes, VectorUnit unit)
    : width_(width), unit_(unit), all_planes_(low_bits(planes)), changed_at_(to_size(height)) {
    if (planes <= 8) {
        cells_ = Grid<std::uint8_t>(width, height);
    } else if (planes <= 16) {
        cells_ = Grid<std::uint16_t>(width, height);
    } else {
        cells_ = Grid<std::uint32_t>(width, height);
    }
}

[[gnu::noinline]] void PixelStore::write(const SpanWrite& span, int left, int right, Pixel planes,
                                         Instant time) {
    changed_at_[to_size(span.start.y)] = time;
    const Paint paint{span.paint.color, span.paint.op, planes};
    if (right - left == 1 && span.values == nullptr && span.coverage == nullptr) {
        visit([&](auto& grid) {
            auto& cell = grid[{left, span.start.y}];
            cell = Blend::of(paint).applied_to(cell);
        });
        return;
    }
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
#ifdef __x86_64__
        } else if (unit_ >= VectorUnit::avx2) {
            blend_by_avx2(cells, Blend::of(paint), all_planes_);
#endif
        } else {
            Blend::of(paint).apply_to_all(cells, all_planes_);
        }
    });
}

void PixelStore::write_blocks(const SpanWrite& span, Pixel planes, Instant time) {
    const int right = span.start.x + span.width;
#ifdef __x86_64__
    if (unit_ >= VectorUnit::avx2 && span.paint.op == op_copy && right + pixel_block <= width_) {
        changed_at_[to_size(span.start.y)] = time;
        visit([&](auto& grid) { copy_blocks(grid, span, planes & all_planes_); });
        return;
    }
#endif
    write(span, span.start.x, right, planes, time);
}

void PixelStore::read(Point start, Pixel planes, std::span<Pixel> pixels) const {
#ifdef __x86_64__
    if (unit_ >= VectorUnit::avx2 && pixels.size() % pixel_block == 0) {
        visit([&](const auto& grid) { read_blocks(grid, start, planes, pixels); });
        return;
    }
#endif
    visit([&](const auto& grid) { read_cells(&grid[start], planes, pixels); });
}

}  // namespace rasterlab
