// The lookup tables and the DAC's inputs, a gun at a time.
#pragma once

#include <map>

#include "color/reset_palette.hpp"

namespace rasterlab::reference {

class Colors {
public:
    Colors(const MachineConfig& config, int planes) : config_(config) {
        bits_.fill(planes);
        if (config.color.lut == LutKind::indexed || config.color.guns == 1 || planes < 3) return;
        // Dealt out like cards: to green, red, blue in turn.
        bits_ = {};
        for (int plane = 0; plane < (planes == 32 ? 24 : planes); ++plane)
            ++bits_[std::array<std::size_t, 3>{1, 0, 2}[to_size(plane % 3)]];
        shifts_ = {bits_[1] + bits_[2], bits_[2], 0};
    }

    void write(Pixel index, DacCodes codes) {
        if (config_.color.lut == LutKind::none) return;
        if (config_.color.guns == 1)
            codes.fill(static_cast<std::uint16_t>(
                (299 * codes[0] + 587 * codes[1] + 114 * codes[2] + 500) / 1000));
        written_[index & low_bits(bits_[1])] = codes;
    }

    [[nodiscard]] DacCodes codes(Pixel pixel) const {
        DacCodes result{};
        for (std::size_t gun = 0; gun < result.size(); ++gun) {
            const Pixel index = pixel >> shifts_[gun] & low_bits(bits_[gun]);
            if (const auto entry = written_.find(index); entry != written_.end()) {
                result[gun] = entry->second[gun];
            } else if (config_.color.lut == LutKind::indexed && config_.color.guns == 3) {
                result[gun] = scaled(channel(reset_palette_entry(index, bits_[gun]), gun), 8);
            } else {
                result[gun] = scaled(index, bits_[gun]);
            }
        }
        return result;
    }

private:
    [[nodiscard]] std::uint16_t scaled(Pixel value, int bits) const {
        return static_cast<std::uint16_t>(
            std::lround(static_cast<double>(value) * low_bits(config_.dac.bits) / low_bits(bits)));
    }

    const MachineConfig& config_;
    std::array<int, 3> bits_{};
    std::array<int, 3> shifts_{};
    std::map<Pixel, DacCodes> written_;
};

}  // namespace rasterlab::reference
