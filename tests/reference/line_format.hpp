// What the words of a layer's line stand for.
#pragma once

#include "reference/wiring.hpp"

namespace rasterlab::reference {

struct LineFormat {
    LineFormat(const MachineConfig& config, int number)
        : layer(config.layer(number)),
          unit_pixels(layer.kind == LayerKind::cells ? config.framebuffer.cell_width : 1),
          unit_rows(layer.kind == LayerKind::cells ? config.framebuffer.cell_height : 1),
          wiring(config.memory, static_cast<int>(ceil_div(layer.width, unit_pixels)),
                 unit_bits(config, number),
                 layer.kind == LayerKind::cells || layer.kind == LayerKind::runs
                     ? Layout::packed
                     : config.framebuffer.layout),
          is_serial(config.memory.kind == MemoryKind::vram && config.is_linear(number)),
          column_words(wiring.column_words) {
        if (layer.kind == LayerKind::cells && !config.is_linear(number))
            column_words +=
                wiring.column_pixels *
                Wiring(config.memory, unit_pixels, config.tile_planes(), Layout::tight).words;
    }

    /// Of runs, at most.
    [[nodiscard]] int words_for(int pixels) const {
        if (wiring.crosses_words()) return wiring.words_for(pixels);
        return static_cast<int>(ceil_div(pixels, column_pixels())) * column_words;
    }
    /// The pixels that are due together.
    [[nodiscard]] int column_pixels() const { return wiring.column_pixels * unit_pixels; }
    [[nodiscard]] int first_pixel(int word) const { return word / column_words * column_pixels(); }
    [[nodiscard]] int fifo_depth(const MachineConfig& config) const {
        const int line = words_for(std::min(layer.width, config.picture_width()));
        if (!config.framebuffer.line_buffer) return config.memory.fifo_words;
        return std::max({config.memory.fifo_words, line, config.memory.burst_words});
    }

    Layer layer;
    int unit_pixels;  ///< a unit is a pixel, a cell or a run
    int unit_rows;
    Wiring wiring;  ///< of units
    bool is_serial;
    int column_words;  ///< with the rows of its tiles, if those are fetched

private:
    static int unit_bits(const MachineConfig& config, int number) {
        const Layer own = config.layer(number);
        if (own.kind == LayerKind::cells) {
            const int bits = config.cell_bits(number);
            if (bits <= 8) return 8;
            return bits <= 16 ? 16 : 32;
        }
        if (own.kind == LayerKind::runs && own.planes <= 8) return 16;
        if (own.kind == LayerKind::runs) return own.planes <= 24 ? 32 : 64;
        return own.planes;
    }
};

}  // namespace rasterlab::reference
