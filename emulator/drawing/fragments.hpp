// The accesses for a span of fragments, whose results the processor has worked out already. In
// order: the z of all of it is read; then texels; then, of the part that passed, the colour is
// read, z is written and the colour is written. The steps that shade it run meanwhile, and it is
// done when both are.
#pragma once

#include "surfaces/paint.hpp"

namespace rasterlab {

struct TexelRead {
    int x;                 ///< of the pixel that needs it
    std::int64_t address;  ///< in words, from the first texture's start
};

struct FragmentSpan {
    Point start;
    int width = 0;
    Duration shading{};  ///< for each pixel
    bool reads_depth = false;
    std::span<const TexelRead> texels{};
    int texel_words = 1;

    /// From the first pixel that passed to the last; of no width if none did. Its values and flags,
    /// and the depths, can be read on to the end of a `pixel_block`.
    SpanWrite color{};
    bool reads_color = false;
    bool early_color = false;       ///< that read is of all the span, and does not wait for z
    const Pixel* depths = nullptr;  ///< for those pixels, if z is written

    [[nodiscard]] SpanWrite depth_read() const { return {Surface::depth, start, width}; }
    /// Of no width if there is none.
    [[nodiscard]] SpanWrite color_read() const {
        if (!reads_color) return {};
        if (early_color) return {Surface::picture, start, width};
        return {Surface::picture, color.start, color.width};
    }
    [[nodiscard]] SpanWrite depth_write() const {
        return {Surface::depth, color.start, color.width, {}, depths, color.coverage};
    }
};

/// What the processor hands to its engines at a time: an instruction, or a triangle of one.
enum class PrimitiveKind : std::uint8_t {
    other,
    triangle,
    clear,  ///< each whole renderer does it to its own buffers
};

}  // namespace rasterlab
