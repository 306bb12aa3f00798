// Tiles and sprites, and the cells that show tiles.
#pragma once

#include <memory>
#include <vector>

#include "description/config.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// The pixels of a tile or a sprite, row by row, at its whole size. A tile that is all clear may be
/// empty.
struct Pattern {
    std::vector<std::uint8_t> opaque;
    std::vector<Pixel> values;  ///< empty for a tile that takes the colour of its cell

    friend bool operator==(const Pattern&, const Pattern&) = default;
};

/// How a picture is mirrored, as a sum of these. The diagonal, which swaps x and y, comes first.
namespace flip {
inline constexpr unsigned x = 1;
inline constexpr unsigned y = 2;
inline constexpr unsigned diagonal = 4;
}  // namespace flip

/// The pixel of a picture of `size` that shows at `at`. Only a square has a diagonal.
constexpr Point before_flips(Point at, Point size, unsigned flips) {
    const Point mirrored{(flips & flip::x) != 0 ? size.x - 1 - at.x : at.x,
                         (flips & flip::y) != 0 ? size.y - 1 - at.y : at.y};
    return (flips & flip::diagonal) != 0 ? Point{mirrored.y, mirrored.x} : mirrored;
}

struct Sprite {
    Point position;
    std::shared_ptr<const Pattern> pattern;  ///< null until it is first shown
};

struct MapCell {
    int tile = 0;
    Pixel color = 0;
    Pixel background = 0;  ///< where the tile is clear
    unsigned flips = 0;
};

/// How a cell lies in its map: from the lowest bit its tile, any flips, its colour and its
/// background.
class CellCode {
public:
    CellCode(const MachineConfig& config, int layer)
        : tile_bits_(config.tile_number_bits()),
          flip_bits_(config.cell_flip_bits()),
          planes_(config.layer(layer).planes) {}

    [[nodiscard]] Pixel pack(MapCell cell) const {
        return ((cell.background << planes_ | cell.color) << flip_bits_ | cell.flips)
                   << tile_bits_ |
               static_cast<Pixel>(cell.tile);
    }
    [[nodiscard]] MapCell unpack(Pixel bits) const {
        const Pixel colors = bits >> tile_bits_ >> flip_bits_;
        return {static_cast<int>(bits & low_bits(tile_bits_)), colors & low_bits(planes_),
                colors >> planes_, bits >> tile_bits_ & low_bits(flip_bits_)};
    }

private:
    int tile_bits_;
    int flip_bits_;
    int planes_;
};

}  // namespace rasterlab
