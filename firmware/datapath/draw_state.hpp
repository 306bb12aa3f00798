// The registers that the state instructions set, with their values at reset.
#pragma once

#include <optional>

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

/// In the order of `DepthTest`.
inline constexpr std::array<std::string_view, 7> depth_test_names{
    "off", "less", "less_equal", "greater", "greater_equal", "equal", "always"};

enum class Compose : std::uint8_t {
    off,
    clear,
    src,
    dst,
    src_over,
    dst_over,
    src_in,
    dst_in,
    src_out,
    dst_out,
    src_atop,
    dst_atop,
    exclusive_or
};

/// In the order of `Compose`.
inline constexpr std::array<std::string_view, 13> compose_names{
    "off",    "clear",   "src",     "dst",      "src_over", "dst_over", "src_in",
    "dst_in", "src_out", "dst_out", "src_atop", "dst_atop", "xor"};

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
    std::optional<Pixel> window{};  ///< the only window ID in which the picture is written

    // Only fragments are dithered and textured.
    bool dither = false;
    std::shared_ptr<const TextureMap> texture{};  ///< null for none
    TextureFilter filter = TextureFilter::nearest;
};

/// The 4 by 4 ordered-dither thresholds, by row.
inline constexpr std::array<std::array<int, 4>, 4> dither_matrix{
    {{0, 8, 2, 10}, {12, 4, 14, 6}, {3, 11, 1, 9}, {15, 7, 13, 5}}};

}  // namespace rasterlab
