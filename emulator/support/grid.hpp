#pragma once

#include <span>
#include <vector>

#include "rasterlab/geometry.hpp"
#include "support/large_pages.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

/// A rectangle of values, stored row by row.
template <typename T>
class Grid {
public:
    Grid() = default;
    Grid(int width, int height, T value = T{})
        : width_(width), height_(height), cells_(to_size(width) * to_size(height), value) {}

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    [[nodiscard]] Rect bounds() const { return {0, 0, width_, height_}; }
    [[nodiscard]] bool empty() const { return cells_.empty(); }

    [[nodiscard]] T& operator[](Point p) { return cells_[offset(p)]; }
    [[nodiscard]] const T& operator[](Point p) const { return cells_[offset(p)]; }
    [[nodiscard]] std::span<T> row(int y) {
        return {cells_.data() + offset({0, y}), to_size(width_)};
    }
    [[nodiscard]] std::span<const T> row(int y) const {
        return {cells_.data() + offset({0, y}), to_size(width_)};
    }
    [[nodiscard]] std::span<T> cells() { return cells_; }
    [[nodiscard]] std::span<const T> cells() const { return cells_; }

    friend bool operator==(const Grid&, const Grid&) = default;

private:
    [[nodiscard]] std::size_t offset(Point p) const {
        return to_size(p.y) * to_size(width_) + to_size(p.x);
    }

    int width_ = 0;
    int height_ = 0;
    std::vector<T, LargePages<T>> cells_;
};

}  // namespace rasterlab
