// One pixel of each layer and of the sprites, through their tables, to the DAC's codes.
#pragma once

#include <optional>

#include "reference/colors.hpp"

namespace rasterlab::reference {

class Mixer {
public:
    /// Nothing where a layer or sprite does not lie.
    struct Inputs {
        std::array<std::optional<Pixel>, layer_count> layers{};
        std::optional<Pixel> sprite{};
    };

    explicit Mixer(const MachineConfig& config)
        : config_(config),
          tables_(std::size_t{1} << config.framebuffer.window_bits,
                  Colors(config, config.table_planes())) {}

    [[nodiscard]] Colors& table(Pixel window) { return tables_[window]; }

    [[nodiscard]] DacCodes mix(const Inputs& inputs) const {
        DacCodes codes =
            tables_[inputs.layers[window_layer].value_or(0)].codes(inputs.layers[0].value_or(0));
        for (int number = 1; number <= overlay_count; ++number) {
            if (const std::optional<Pixel> pixel = inputs.layers[to_size(number)])
                lay_over(config_.layer(number), *pixel, codes);
        }
        return inputs.sprite ? tables_[0].codes(*inputs.sprite) : codes;
    }

private:
    static int alpha_of(const Layer& layer, Pixel pixel) {
        if (layer.blend == Mixing::opaque) return 255;
        if (pixel == 0) return 0;
        if (layer.blend == Mixing::key) return 255;
        return layer.planes == 32 ? static_cast<int>(pixel >> 24U) : layer.alpha;
    }

    void lay_over(const Layer& layer, Pixel pixel, DacCodes& under) const {
        const DacCodes over = config_.color.lut == LutKind::indexed
                                  ? tables_[0].codes(pixel)
                                  : Colors(config_, layer.planes).codes(pixel);
        const int alpha = alpha_of(layer, pixel);
        for (std::size_t gun = 0; gun < under.size(); ++gun)
            under[gun] = static_cast<std::uint16_t>(
                std::lround((over[gun] * alpha + under[gun] * (255 - alpha)) / 255.0));
    }

    const MachineConfig& config_;
    std::vector<Colors> tables_;  ///< by window ID
};

}  // namespace rasterlab::reference
