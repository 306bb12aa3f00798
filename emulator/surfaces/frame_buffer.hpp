#pragma once

#include "surfaces/layer_store.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// The contents of all layers, the tiles, the z-buffer and the scratch plane. Drawing goes to one
/// layer at a time.
class FrameBuffer {
public:
    explicit FrameBuffer(const MachineConfig& config)
        : tiles_(config.has_cells() ? to_size(config.framebuffer.tiles) : 0) {
        const WordLayout scratch = WordLayout::of_scratch(config);
        scratch_ = PixelStore(scratch.width(), scratch.rows(), 1);
        if (const int bits = config.framebuffer.depth_bits; bits > 0)
            depth_ = PixelStore(config.buffer_width(), config.buffer_rows(), bits);
        for (int number = 0; number < layer_count; ++number) layers_.emplace_back(config, number);
    }

    [[nodiscard]] const LayerStore& layer(int number) const { return layers_[to_size(number)]; }
    [[nodiscard]] LayerStore& layer(int number) { return layers_[to_size(number)]; }

    // Of the picture.
    [[nodiscard]] int shown_index() const { return layer(0).shown_index(); }
    [[nodiscard]] int drawn_index() const { return layer(0).drawn_index(); }
    [[nodiscard]] const PixelStore& shown() const { return layer(0).shown(); }
    [[nodiscard]] const PixelStore& drawn() const { return layer(0).drawn(); }
    /// Empty if there is no z-buffer.
    [[nodiscard]] const PixelStore& depth() const { return depth_; }

    void select(int number) { selected_ = number; }
    [[nodiscard]] int selected() const { return selected_; }
    /// The layer that an access reaches, unless it goes to z or the scratch plane.
    [[nodiscard]] int layer_of(Surface surface) const {
        return surface == Surface::windows ? window_layer : selected_;
    }
    [[nodiscard]] PixelStore& store(Surface surface) {
        if (surface == Surface::depth) return depth_;
        return surface == Surface::scratch ? scratch_ : layer(layer_of(surface)).written();
    }

    [[nodiscard]] const Pattern& tile(int number) const { return tiles_[to_size(number)]; }
    /// The cells that show it must then be rendered again.
    void set_tile(int number, Pattern pattern) { tiles_[to_size(number)] = std::move(pattern); }

private:
    std::vector<LayerStore> layers_;
    std::vector<Pattern> tiles_;
    PixelStore depth_;
    PixelStore scratch_;
    int selected_ = 0;
};

}  // namespace rasterlab
