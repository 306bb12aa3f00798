// A frame against the picture that it should be.
#pragma once

#include <optional>

#include "color/dac.hpp"
#include "support/grid.hpp"

namespace rasterlab {

struct FrameComparison {
    /// `mask` has the bits of a colour that count. An unknown pixel always differs, and so does one
    /// that only one of the pictures has.
    FrameComparison(const Grid<Rgb>& own, const Grid<Rgb>& expected, Rgb mask = 0xFFFFFF,
                    const std::vector<bool>& unknown = {});

    std::int64_t differing = 0;
    Point first;
    /// If the frame is right but for its place: how far it lies to the right, and down.
    std::optional<Point> shift;
    /// The expected picture in dim grey, and red where the frame differs.
    Grid<Rgb> picture;
};

}  // namespace rasterlab
