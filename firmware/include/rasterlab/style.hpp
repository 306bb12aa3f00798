// What the state instructions set and an instruction applies itself, and its shapes. Public API.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// What `.bitmap` defines: a byte for each pixel, 1 for `#` and 0 for `.`.
struct Bitmap {
    int width = 0;
    int height = 0;
    std::vector<std::uint8_t> bits{};

    [[nodiscard]] std::span<const std::uint8_t> row(int y) const {
        const auto length = static_cast<std::size_t>(width);
        return std::span(bits).subspan(static_cast<std::size_t>(y) * length, length);
    }

    friend bool operator==(const Bitmap&, const Bitmap&) = default;
};

struct Glyph {
    Bitmap shape;
    Point offset;  ///< of its top left, from the pen on the baseline
    int advance = 0;

    friend bool operator==(const Glyph&, const Glyph&) = default;
};

struct Dash {
    std::uint32_t bits = 1;
    int length = 1;  ///< 1 to 32

    [[nodiscard]] bool solid() const { return bits == ~std::uint32_t{0} >> (32 - length); }
    /// Read as a binary number is written: from the highest bit.
    [[nodiscard]] bool on_at(std::int64_t step) const {
        return (bits >> (length - 1 - step % length) & 1U) != 0;
    }
};

enum class FillRule : std::uint8_t { even_odd, nonzero };

struct TextStyle {
    enum Flag : std::uint8_t { bold = 1, italic = 2, opaque = 4 };

    int flags = 0;
    int quarter_turns = 0;  ///< clockwise
    int scale = 1;

    [[nodiscard]] bool has(Flag flag) const { return (flags & flag) != 0; }
};

enum class DepthTest : std::uint8_t {
    off,
    less,
    less_equal,
    greater,
    greater_equal,
    equal,
    always
};

/// What `uv` gives a corner of a triangle.
struct TexturePlace {
    Point texel;
    int w = 1;
};

/// With its values at reset. Releases add members.
struct Style {
    Dash dash{};
    int line_width = 1;
    FillRule fill_rule = FillRule::even_odd;
    TextStyle text{};
    DepthTest depth_test = DepthTest::off;  ///< the datapath does the test
    int subpixel_bits = 0;
    std::array<TexturePlace, 3> texture_places{};
    bool affine = false;  ///< a texture is mapped without perspective
};

}  // namespace rasterlab
