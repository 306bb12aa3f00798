// What a write asks of the memory.
#pragma once

#include <span>

#include "rasterlab/geometry.hpp"
#include "rasterlab/time.hpp"

namespace rasterlab {

/// One of the 16 Boolean functions of source and destination, as its truth table: bits 0 to 3
/// are the results for (source, destination) = (1, 1), (1, 0), (0, 1), (0, 0), as in X11.
struct BooleanOp {
    std::uint8_t table = 3;

    [[nodiscard]] constexpr bool reads_destination() const {
        return ((table ^ table >> 1U) & 5U) != 0;
    }
    [[nodiscard]] constexpr Pixel apply(Pixel source, Pixel destination) const {
        const auto when = [this](unsigned bit) { return Pixel{0} - (Pixel{table} >> bit & 1U); };
        return (source & destination & when(0)) | (source & ~destination & when(1)) |
               (~source & destination & when(2)) | (~source & ~destination & when(3));
    }

    friend constexpr bool operator==(BooleanOp, BooleanOp) = default;
};

inline constexpr BooleanOp op_copy{3};
inline constexpr BooleanOp op_xor{6};

struct Paint {
    Pixel color = 0;
    BooleanOp op{};
    Pixel planes = ~Pixel{0};  ///< the writable ones

    friend constexpr bool operator==(const Paint&, const Paint&) = default;
};

/// With a fixed source, any paint is `pixel & keep ^ flip`.
struct Blend {
    Pixel keep;
    Pixel flip;

    static constexpr Blend of(const Paint& paint) {
        const Pixel on_zeros = paint.op.apply(paint.color, 0);
        const Pixel on_ones = paint.op.apply(paint.color, ~Pixel{0});
        return {(on_zeros ^ on_ones) | ~paint.planes, on_zeros & paint.planes};
    }
    template <typename Cell>
    [[nodiscard]] constexpr Cell applied_to(Cell cell) const {
        return static_cast<Cell>((cell & keep) ^ flip);
    }
    /// `all_planes` are those that the cells have.
    template <typename Cell>
    void apply_to_all(std::span<Cell> cells, Pixel all_planes) const {
        const Blend blend =
            *this;  // a store to a byte could alias a member, which stops vectorisation
        if ((keep & all_planes) == 0) {
            std::fill(cells.begin(), cells.end(), static_cast<Cell>(blend.flip));
            return;
        }
        for (Cell& cell : cells) cell = blend.applied_to(cell);
    }
};

/// Short spans are quickest in whole blocks of this many pixels: the host then predicts each loop.
inline constexpr int pixel_block = 8;

enum class Surface : std::uint8_t {
    picture,  ///< the buffer being drawn, of the layer that is selected
    scratch,  ///< one more plane of the same size, in the same memory, never shown
    windows,  ///< the window IDs, whichever layer is selected
    depth,    ///< the z-buffer, of the picture's size
    texture,  ///< only for an observer: textures are reached by their words
};

enum class PatternKind : std::uint8_t { tile, sprite };

/// One of several spans of one paint, in the picture.
struct SolidSpan {
    Duration work;  ///< of the processor, before it
    Point start;
    int width;
};

struct SpanWrite {
    Surface surface = Surface::picture;
    Point start{};
    int width = 0;
    Paint paint{};
    const Pixel* values = nullptr;  ///< if not null, a source for each pixel, for `paint.color`
    const std::uint8_t* coverage = nullptr;  ///< if not null, pixels with 0 here are left alone
};

}  // namespace rasterlab
