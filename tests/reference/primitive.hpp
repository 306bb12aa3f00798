// What the processor hands to its engines, and the parts of it that each of them gets.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "drawing/fragments.hpp"

namespace rasterlab::reference {

/// A read or a write of some pixels of a row. Their values do not matter to the time.
struct Pass {
    std::size_t bank = 0;
    Paint paint{};
    bool is_solid = false;  ///< one colour and no mask, as a block write needs
    std::vector<int> xs{};  ///< rising; none if there is no such access
};

/// A span, with all its accesses.
struct Stroke {
    enum Kind : std::uint8_t {
        window_read,
        depth_read,
        scratch_read,
        color_read,
        depth_write,
        scratch_write,
        color_write,
        kinds
    };

    Duration edge_work{};  ///< before it
    int y = 0;
    std::vector<int> xs{};
    std::optional<Duration> shading{};  ///< for each of those, if they are fragments
    std::vector<TexelRead> texels{};
    int texel_words = 1;
    std::array<Pass, kinds> passes{};
};

struct Primitive {
    Duration set_up{};
    std::vector<Stroke> strokes;

    /// Between its spans.
    [[nodiscard]] Duration edge_work() const;
    [[nodiscard]] Rect box() const;
    /// For lock step: those of a kind get the paint of the last, and are solid only if all are.
    void make_passes_alike();
};

/// The pixels of `area` that lie on a grid of `pitch` from its corner, each at its place in that
/// grid. A span's edge work goes with its first pixel.
std::vector<Stroke> part_of(const std::vector<Stroke>& strokes, Rect area, Point pitch);

/// As an array in lock step sees them: a stroke for each row of tiles, whose pixels are tiles.
struct TileVisits {
    TileVisits(const std::vector<Stroke>& strokes, Point tile);

    /// For a pixel cache, whose one rasterizer shades each pixel and reads its texels.
    void take_pixels_in_turn(const std::vector<Stroke>& strokes, Point tile, Duration access_time);
    /// For a bank that holds one tile.
    void move_to_origin();

    Duration shading{};
    Stroke texels;
    std::map<int, Stroke> rows;
};

}  // namespace rasterlab::reference
