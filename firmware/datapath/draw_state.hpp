// The registers that the state instructions set, with their values at reset.
#pragma once

#include "datapath/stages/blend.hpp"
#include "datapath/texture_map.hpp"
#include "program/resources.hpp"
#include "surfaces/paint.hpp"

namespace rasterlab {

/// 0 to 15 are the Boolean operations, by their truth tables; the rest work on whole values.
enum class RasterOp : std::uint8_t { copy = 3, add = 16, sub = 17, min = 18, max = 19 };

/// In the order of `RasterOp`.
inline constexpr std::array<std::string_view, 20> raster_op_names{
    "clear", "and",   "and_reverse", "copy",       "and_inverted",  "noop",        "xor",  "or",
    "nor",   "equiv", "invert",      "or_reverse", "copy_inverted", "or_inverted", "nand", "set",
    "add",   "sub",   "min",         "max"};

/// The result of one of the operations on whole values, where `top` is all ones.
inline Pixel combined(RasterOp op, Pixel source, Pixel destination, Pixel top) {
    switch (op) {
        case RasterOp::add: return source > top - destination ? top : destination + source;
        case RasterOp::sub: return destination - std::min(source, destination);
        case RasterOp::min: return std::min(source, destination);
        default: return std::max(source, destination);
    }
}

/// In the order of `DepthTest`.
inline constexpr std::array<std::string_view, 7> depth_test_names{
    "off", "less", "less_equal", "greater", "greater_equal", "equal", "always"};

struct DrawState : Style {
    Pixel color = 0;
    Pixel background = 0;
    RasterOp rop = RasterOp::copy;
    Pixel plane_mask = 0;
    std::shared_ptr<const Bitmap> pattern{};  ///< null for solid
    bool pattern_transparent = false;
    std::shared_ptr<const Font> font{};  ///< null for the built-in one

    Compose blend = Compose::off;
    Pixel alpha = full_alpha;
    // These only for fragments.
    bool dither = false;
    std::shared_ptr<const TextureMap> texture{};  ///< null for none
    TextureFilter filter = TextureFilter::nearest;
};

/// The 4 by 4 ordered-dither thresholds, by row.
inline constexpr std::array<std::array<int, 4>, 4> dither_matrix{
    {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};

}  // namespace rasterlab
