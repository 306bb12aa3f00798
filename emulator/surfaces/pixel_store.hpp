#pragma once

#include <variant>
#include <vector>

#include "support/grid.hpp"
#include "support/vector_unit.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

/// The contents of a buffer, a cell for each pixel. The layout decides what an access costs and
/// which bits it reaches, but not how they are kept: so no layout needs its planes gathered.
class PixelStore {
public:
    PixelStore() = default;
    PixelStore(int width, int height, int planes, VectorUnit unit = best_vector_unit());

    /// Calls `function` with the grid, whose cells are as narrow as the planes allow.
    template <typename Function>
    decltype(auto) visit(Function&& function) {
        return std::visit(std::forward<Function>(function), cells_);
    }
    template <typename Function>
    decltype(auto) visit(Function&& function) const {
        return std::visit(std::forward<Function>(function), cells_);
    }

    /// The grid, for a caller that knows the type of its cells.
    template <typename Cell>
    [[nodiscard]] const Grid<Cell>& cells() const {
        return std::get<Grid<Cell>>(cells_);
    }

    [[nodiscard]] Rect bounds() const {
        return visit([](const auto& grid) { return grid.bounds(); });
    }
    [[nodiscard]] Pixel all_planes() const { return all_planes_; }
    [[nodiscard]] Pixel at(Point pixel) const {
        return visit([&](const auto& grid) -> Pixel { return grid[pixel]; });
    }

    /// Applies the part of `span` from x = `left` up to `right` to `planes`, at `time`.
    void write(const SpanWrite& span, int left, int right, Pixel planes, Instant time);
    /// Writes a whole span with values. Its values and flags can be read on to the end of a
    /// `pixel_block`.
    void write_blocks(const SpanWrite& span, Pixel planes, Instant time);
    void read(Point start, Pixel planes, std::span<Pixel> pixels) const;

    /// When a row last changed. Scan-out skips rows for which this is the same as before.
    [[nodiscard]] Instant changed_at(int y) const { return changed_at_[to_size(y)]; }
    [[nodiscard]] std::span<Instant> change_times() { return changed_at_; }

private:
    std::variant<Grid<std::uint8_t>, Grid<std::uint16_t>, Grid<std::uint32_t>> cells_;
    [[maybe_unused]] int width_ = 0;
    [[maybe_unused]] VectorUnit unit_ = VectorUnit::base;
    Pixel all_planes_ = 0;
    std::vector<Instant> changed_at_;
};

}  // namespace rasterlab
