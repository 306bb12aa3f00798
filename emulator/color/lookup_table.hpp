// The lookup tables between the planes and the DAC. Without tables, the wiring is kept as tables
// that cannot be written.
#pragma once

#include <span>
#include <vector>

#include "color/byte_table.hpp"
#include "color/color_wiring.hpp"

namespace rasterlab {

class LookupTable {
public:
    explicit LookupTable(const ColorWiring& wiring, VectorUnit unit = best_vector_unit());

    [[nodiscard]] const ColorWiring& wiring() const { return wiring_; }
    /// Changes whenever an entry does.
    [[nodiscard]] std::int64_t version() const { return version_; }

    /// `index` wraps at the largest table; a gun whose table is shorter keeps what it has.
    /// One gun takes the colour's grey.
    void write(Pixel index, DacCodes codes);

    [[nodiscard]] DacCodes codes(Pixel pixel) const;

    /// What `write` at `index` would replace; a gun whose table is shorter wraps.
    [[nodiscard]] DacCodes entry(Pixel index) const;

    /// Pixels to colours of 8 bits a gun.
    template <typename Cell>
    void convert(std::span<const Cell> pixels, Rgb* colors) const;

private:
    [[nodiscard]] bool tabulated() const { return !entries_[0].empty(); }
    void store(std::size_t gun, Pixel index, std::uint16_t code);

    ColorWiring wiring_;
    std::array<std::vector<std::uint16_t>, 3> entries_;  ///< empty for one field of over 16 planes
    /// `entries_`, scaled and shifted into place. Guns that share their planes share the first.
    std::array<std::vector<Rgb>, 3> colors_;
    ByteTable bytes_;  ///< a copy of `colors_`, for undivided pixels
    VectorUnit unit_;
    std::int64_t version_ = 0;
};

}  // namespace rasterlab
