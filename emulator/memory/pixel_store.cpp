#include "memory/pixel_store.hpp"

namespace rasterlab {
namespace {

// Arguments are by value: a byte store could alias a reference, which would stop vectorisation.

template <typename Cell>
void write_solid(std::span<Cell> cells, Blend blend, Pixel all_planes) {
    if ((blend.keep & all_planes) == 0) {
        std::fill(cells.begin(), cells.end(), static_cast<Cell>(blend.flip));
        return;
    }
    for (Cell& cell : cells) cell = blend.applied_to(cell);
}

template <typename Cell>
void write_covered(std::span<Cell> cells, Blend blend, const std::uint8_t* coverage) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
        cells[i] = coverage[i] != 0 ? blend.applied_to(cells[i]) : cells[i];
    }
}

template <typename Cell>
void write_values(std::span<Cell> cells, Paint paint, const Pixel* values,
                  const std::uint8_t* coverage) {
    for (std::size_t i = 0; i < cells.size(); ++i) {
        if (coverage != nullptr && coverage[i] == 0) continue;
        const Pixel old = cells[i];
        cells[i] = static_cast<Cell>(old ^ ((old ^ paint.op.apply(values[i], old)) & paint.planes));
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
        if (span.values != nullptr) {
            write_values(cells, paint, span.values + skipped, coverage);
        } else if (coverage != nullptr) {
            write_covered(cells, Blend::of(paint), coverage);
        } else {
            write_solid(cells, Blend::of(paint), all_planes_);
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
