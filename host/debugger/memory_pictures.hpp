// What the memory holds, as pictures, through the tables as they are now.
#pragma once

#include <optional>
#include <string>

#include "machine/machine.hpp"

namespace rasterlab {

/// Window IDs have a false colour each.
Grid<Rgb> layer_picture(const Machine& machine, int layer, int buffer);
/// A pixel for each cell of the map on show, in a false colour for its tile; tile 0 is black.
Grid<Rgb> map_picture(const Machine& machine, int layer);

/// All tiles, or all sprites, in rows with a line between them.
class PatternSheet {
public:
    /// Tiles take the table of `layer`. The sheet is about `aspect` times as wide as high.
    PatternSheet(const Machine& machine, PatternKind kind, int layer, double aspect);

    [[nodiscard]] Grid<Rgb> picture() const;
    /// Some lines on the pattern at that point of the picture, if there is one.
    [[nodiscard]] std::optional<std::string> describe(Point point) const;

private:
    /// Null for a sprite that has not been shown.
    [[nodiscard]] const Pattern* pattern(int number) const;
    [[nodiscard]] Rgb color_of(const Pattern* pattern, Point dot) const;

    const Machine& machine_;
    bool of_tiles_;
    int layer_;
    int count_;
    Point size_;
    int across_;
};

}  // namespace rasterlab
