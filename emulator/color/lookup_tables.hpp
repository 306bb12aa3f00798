#pragma once

#include <optional>

#include "color/lookup_table.hpp"

namespace rasterlab {

/// A table for each window ID. An overlay shares the first if that is indexed, and otherwise drives
/// the guns directly.
class LookupTables {
public:
    explicit LookupTables(const MachineConfig& config)
        : windows_(std::size_t{1} << config.framebuffer.window_bits,
                   LookupTable(ColorWiring(config))) {
        for (int layer = 1; layer <= overlay_count; ++layer) {
            if (config.layer(layer).exists() && config.color.lut != LutKind::indexed)
                overlays_[to_size(layer - 1)].emplace(ColorWiring(config, layer));
        }
    }

    [[nodiscard]] const LookupTable& of_window(Pixel id) const { return windows_[id]; }
    /// The picture's is that of window 0, which the sprites use too.
    [[nodiscard]] const LookupTable& of_layer(int layer) const {
        if (layer == 0 || layer > overlay_count) return windows_.front();
        const std::optional<LookupTable>& own = overlays_[to_size(layer - 1)];
        return own ? *own : windows_.front();
    }

    void write(Pixel window, Pixel index, DacCodes codes) {
        LookupTable& table = windows_[window];
        version_ -= table.version();
        table.write(index, codes);
        version_ += table.version();
    }
    /// Changes whenever an entry does.
    [[nodiscard]] std::int64_t version() const { return version_; }

private:
    std::vector<LookupTable> windows_;
    std::array<std::optional<LookupTable>, overlay_count> overlays_;
    std::int64_t version_ = 0;
};

}  // namespace rasterlab
