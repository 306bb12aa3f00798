#pragma once

#include <array>
#include <span>

#include "color/dac.hpp"
#include "support/vector_unit.hpp"

namespace rasterlab {

/// The colours of pixels of one byte, kept a gun apart, as vector instructions can look them up.
class ByteTable {
public:
    void set(std::uint8_t pixel, Rgb color) {
        for (std::size_t part = 0; part < parts_.size(); ++part)
            parts_[part][pixel] = static_cast<std::uint8_t>(color >> 8 * part);
    }

    /// Converts as many of the first pixels as `unit` is quick for, and gives that number.
    std::size_t convert_blocks(std::span<const std::uint8_t> pixels, Rgb* colors,
                               VectorUnit unit) const;

private:
    std::array<std::array<std::uint8_t, 256>, 3> parts_{};  ///< from a colour's lowest byte
};

}  // namespace rasterlab
