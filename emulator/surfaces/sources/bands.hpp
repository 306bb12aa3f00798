#pragma once

#include <fmt/format.h>

#include "support/text.hpp"
#include "surfaces/source.hpp"

namespace rasterlab {

/// The part of the picture that a band covers.
inline Rect band_area(const MachineConfig& config, int band) {
    const int rows = config.framebuffer.band_rows;
    return {0, band * rows, config.picture_width(),
            std::min(rows, config.picture_height() - band * rows)};
}

/// "band 3 (rows 24 to 31)".
inline std::string band_name(const MachineConfig& config, int band) {
    const Rect area = band_area(config, band);
    return area.height == 1
               ? fmt::format("band {} (row {})", band, area.top())
               : fmt::format("band {} (rows {} to {})", band, area.top(), area.bottom() - 1);
}

/// No frame buffer: a buffer holds only a band of rows, which is drawn just before it shows.
class BandSource final : public Source {
public:
    using Source::Source;

    [[nodiscard]] WordLayout stored_layout(Content /*content*/) const override {
        return {layer().width, config().framebuffer.band_rows, layer().planes,
                config().framebuffer.layout, config().memory.bus_bits};
    }

    [[nodiscard]] Reading reading() const override { return Reading::nothing; }

    [[nodiscard]] std::string summary() const override {
        return "bands of " + counted(config().framebuffer.band_rows, "row");
    }
    [[nodiscard]] std::string describe(const LayerStore& /*store*/, int /*buffer*/,
                                       Point pixel) const override {
        return fmt::format("in       {}\n",
                           band_name(config(), pixel.y / config().framebuffer.band_rows));
    }
};

}  // namespace rasterlab
