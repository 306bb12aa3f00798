#pragma once

#include <fmt/format.h>

#include "surfaces/source.hpp"

namespace rasterlab {

/// A map of cells, each of which names a tile and two colours.
class CellSource final : public Source {
public:
    using Source::Source;

    [[nodiscard]] Unit unit() const override {
        return {"cell",
                config().cell_bits(number()),
                {config().framebuffer.cell_width, config().framebuffer.cell_height}};
    }
    [[nodiscard]] WordLayout drawn_layout() const override {
        constexpr unsigned least_bits = 8;
        const Unit cell = unit();
        return {
            static_cast<int>(ceil_div(layer().width, cell.pixels.x)),
            static_cast<int>(ceil_div(layer().rows, cell.pixels.y)),
            static_cast<int>(std::max(least_bits, std::bit_ceil(static_cast<unsigned>(cell.bits)))),
            Layout::packed, config().memory.bus_bits};
    }

    [[nodiscard]] Reading reading() const override {
        return config().is_linear(number()) ? Reading::words : Reading::words_and_tiles;
    }
    [[nodiscard]] Column column(Content content) const override {
        Column all = Source::column(content);
        if (reading() == Reading::words_and_tiles)
            all.words += drawn_layout().pixels_per_column() *
                         WordLayout::of_tiles(config()).words_per_line();
        return all;
    }

    [[nodiscard]] std::string summary() const override {
        return fmt::format("cells of {}x{}", unit().pixels.x, unit().pixels.y);
    }
    [[nodiscard]] std::string describe(const LayerStore& store, int buffer,
                                       Point pixel) const override {
        const Point place{pixel.x / unit().pixels.x, pixel.y / unit().pixels.y};
        const MapCell cell = store.cell(buffer, place);
        return fmt::format("cell     {}, {}: tile {}{}, colour {} on {}\n", place.x, place.y,
                           cell.tile, cell.flips != 0 ? ", flipped" : "", cell.color,
                           cell.background);
    }
};

}  // namespace rasterlab
