#pragma once

#include "color/dac.hpp"
#include "description/config.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// Which planes reach which gun.
struct ColorWiring {
    /// Adjacent planes, read as a number.
    struct Field {
        int shift = 0;
        int bits = 0;

        [[nodiscard]] constexpr Pixel of(Pixel pixel) const {
            return pixel >> shift & low_bits(bits);
        }
    };

    /// An indexed table is the same for all layers. Tables for each gun are the picture's alone.
    explicit ColorWiring(const MachineConfig& config, int layer = 0);

    /// Planes divided among three guns, red highest; a spare plane goes to green, a second to
    /// red. Of 32 planes the top 8 are not shown.
    static std::array<Field, 3> divide(int planes);

    /// Whether the guns have planes of their own.
    [[nodiscard]] bool divided() const { return fields[0].shift != 0; }
    /// Entries of the largest table; 0 without tables.
    [[nodiscard]] int table_entries() const {
        return lut == LutKind::none ? 0 : 1 << std::max(fields[0].bits, fields[1].bits);
    }

    /// The value that drives the guns as `value` does on the `other` wiring. Planes that are not
    /// shown are set.
    [[nodiscard]] Pixel value_like(Pixel value, const ColorWiring& other) const;

    int planes;
    int guns;
    LutKind lut;
    int dac_bits;
    std::array<Field, 3> fields;  ///< red, green, blue; all the planes in each, unless divided
};

}  // namespace rasterlab
