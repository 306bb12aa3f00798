// Choosing a picture's colours, and finding the nearest of them.
#pragma once

#include "pictures/picture.hpp"

namespace rasterlab {

// Each gives at most `count` colours for the opaque pixels: exactly theirs if they are that few.

/// Heckbert: halves the box of colours with the most spread, until there are enough boxes.
Palette median_cut_palette(const Picture& picture, int count);
/// The most frequent colours, counted at five bits a gun.
Palette popular_palette(const Picture& picture, int count);

/// A k-d tree over a palette.
class NearestColor {
public:
    using Color = std::array<double, 3>;

    explicit NearestColor(const Palette& palette);
    /// The lowest index of those that are nearest.
    [[nodiscard]] Pixel find(const Color& wanted) const;

private:
    struct Entry {
        DacCodes color;
        Pixel index;
        std::size_t gun = 0;  ///< that splits the entries around this one
    };
    using Match = std::pair<double, Pixel>;  ///< squared distance and index

    static void arrange(std::span<Entry> entries);
    static void search(std::span<const Entry> entries, const Color& wanted, Match& best);

    std::vector<Entry> entries_;
};

}  // namespace rasterlab
