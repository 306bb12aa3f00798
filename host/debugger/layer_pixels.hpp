// Between the screen, in the mode's pixels, and the layers, in their own.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "machine/machine.hpp"

namespace rasterlab {

struct LayerPixel {
    int layer = 0;
    Point at;

    friend bool operator==(const LayerPixel&, const LayerPixel&) = default;
};

/// "6, 2", or "6, 2 of layer 1".
std::string pixel_name(LayerPixel pixel);
/// What drawing writes to change it: the pixel itself, or its cell.
Point written_place(const MachineConfig& config, LayerPixel pixel);
/// The table that it goes through; for the picture, that of its window ID.
const LookupTable& table_of(const Machine& machine, LayerPixel pixel);

/// What gives a point of the screen its colour, where the layers and sprites were as the beam last
/// passed, and with their pixels and scroll as they are now.
struct PixelSource {
    LayerPixel pixel;  ///< of the top layer that is not clear there
    int alpha = full_alpha;
    struct SpriteDot {
        int number;
        Point at;
        Pixel value;
    };
    std::optional<SpriteDot> sprite{};  ///< the front one, if any covers that
};

/// For each column and row of the screen, that of the picture's `written_place` that lies there,
/// under any other layer; or -1.
struct PicturePlaces {
    std::vector<int> columns;
    std::vector<int> rows;
};

PicturePlaces picture_places(const Machine& machine);
PixelSource source_at(const Machine& machine, Point on_screen);
/// The middle of where it shows, if it does.
std::optional<Point> screen_point_of(const Machine& machine, LayerPixel pixel);

}  // namespace rasterlab
