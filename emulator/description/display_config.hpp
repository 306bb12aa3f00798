// The description of what the display shows beside a plain bitmap. display_keys.cpp has the
// meaning of each member.
#pragma once

#include <cstdint>

namespace rasterlab {

enum class LayerKind : std::uint8_t { none, bitmap, cells, runs, bands };
enum class Mixing : std::uint8_t { key, opaque, alpha };
enum class TileMemory : std::uint8_t { own, shared };

/// Layer 0 is the picture, and the overlays follow. The window IDs are stored and fetched as one
/// more.
inline constexpr int overlay_count = 3;
inline constexpr int window_layer = overlay_count + 1;
inline constexpr int layer_count = window_layer + 1;

inline constexpr int max_buffers = 3;
inline constexpr int max_tiles = 4096;
inline constexpr int max_sprites = 1024;
inline constexpr int max_pattern_side = 256;  ///< of a tile or sprite
inline constexpr int max_window_bits = 4;
inline constexpr int max_listed_instructions = 65536;
inline constexpr int least_run_length_bits = 8;
inline constexpr int full_alpha = 255;

struct OverlayConfig {
    LayerKind kind{};
    int planes{};
    int width{};
    int height{};
    Mixing blend{};
    int alpha{};
};

struct SpritesConfig {
    int count{};
    int width{};
    int height{};
    int planes{};
    int per_line{};
};

/// What the keys make of any layer. Sizes are in its own pixels, before scaling.
struct Layer {
    LayerKind kind = LayerKind::none;
    int planes = 0;
    int width = 0;  ///< with what is off the screen
    int rows = 0;   ///< with what is off the screen
    int buffers = 1;
    Mixing blend = Mixing::opaque;
    int alpha = full_alpha;
    int eyes = 1;  ///< each has all the buffers

    [[nodiscard]] int all_buffers() const { return buffers * eyes; }
    [[nodiscard]] bool exists() const { return kind != LayerKind::none; }
};

}  // namespace rasterlab
