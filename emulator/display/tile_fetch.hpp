#pragma once

#include "display/layer_fetch.hpp"

namespace rasterlab {

/// Cells whose tiles lie in the same memory. A turn reads some words of the map, and then a row of
/// the tile of each cell in them. All of it enters the FIFO as the last ends.
class TileFetch final : public LayerFetch {
public:
    TileFetch(const Parts& parts, int layer)
        : LayerFetch(parts, layer),
          cells_(WordLayout::of_layer(parts.config, layer)),
          cell_size_{parts.config.framebuffer.cell_width, parts.config.framebuffer.cell_height},
          tile_words_(WordLayout::of_tiles(parts.config).words_per_line()) {}

private:
    int read(Controller& controller) override {
        const LineShape& shape = course().shape();
        const int words = shape.burst_at(at().word);
        const int first = shape.column_of_word(at().word);
        const int end = shape.column_of_word(at().word + words);
        const int row = origin().y / cell_size_.y;
        Instant done = read_in_turn(controller, map(),
                                    map().layer(layer()).line_address(row, buffer()) +
                                        std::int64_t{first} * cells_.words_per_column(),
                                    (end - first) * cells_.words_per_column());
        for (int cell = cells_.first_pixel_of(first); cell < cells_.first_pixel_of(end); ++cell) {
            const Point place{(origin().x / cell_size_.x + cell) % cells_.width(), row};
            const int tile_row =
                store().cell(buffer(), place).tile * cell_size_.y + origin().y % cell_size_.y;
            done =
                read_in_turn(controller, map(),
                             map().patterns(PatternKind::tile).line_address(tile_row), tile_words_);
        }
        note_words(words, {.first = done, .end = done, .head_words = words});
        return words;
    }

    WordLayout cells_;
    Point cell_size_;
    int tile_words_;  ///< of a row
};

}  // namespace rasterlab
