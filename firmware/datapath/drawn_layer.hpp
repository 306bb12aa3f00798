// The layer that drawing goes to.
#pragma once

#include "datapath/channels.hpp"
#include "rasterlab/instruction.hpp"
#include "surfaces/word_layout.hpp"

namespace rasterlab {

/// In the fault of whatever cannot be done in bands.
inline constexpr std::string_view needs_frame_buffer = "needs a frame buffer";

struct DrawnLayer : Layer {
    DrawnLayer(const MachineConfig& config, int layer)
        : Layer(config.layer(layer)),
          number(layer),
          layout(WordLayout::of_layer(config, layer)),
          channels(config, layer),
          wiring(config, layer) {}

    [[nodiscard]] Rect bounds() const { return {0, 0, width, rows}; }
    [[nodiscard]] Pixel all_planes() const { return low_bits(planes); }
    [[nodiscard]] bool has_cells() const { return kind == LayerKind::cells; }
    void require_pixels() const {
        if (!has_cells()) return;
        throw Fault(
            "layer " + std::to_string(number) +
            " has cells, not pixels: it takes 'cell', 'cell_text', 'cell_number' and 'clear'");
    }
    void require_frame_buffer(std::string_view for_what) const {
        if (kind != LayerKind::bands) return;
        throw Fault(std::string(for_what) + ' ' + std::string(needs_frame_buffer) +
                    ", and with framebuffer.kind = bands there is none");
    }

    int number;
    WordLayout layout;
    Channels channels;
    ColorWiring wiring;
};

}  // namespace rasterlab
