// The description of the stages and engines that draw. rasterizer_keys.cpp has the meaning of each
// member.
#pragma once

#include <cstdint>

namespace rasterlab {

enum class Partition : std::uint8_t { interleaved, regions, primitives };

/// Engines that each go at their own pace.
inline constexpr int max_free_engines = 1024;
/// With regions, the engines start once the buckets hold this many primitives, or this many bursts
/// or visits to rows of the memory.
inline constexpr int max_bucketed_primitives = 65536;
inline constexpr int max_bucketed_rows = 1 << 20;

struct RasterizerConfig {
    int engines_x{};
    int engines_y{};
    Partition partition{};
    bool lock_step{};
    int region_width{};
    int region_height{};
    bool stages{};
    int fifo{};
    int span_pixels{};
    bool early_color_read{};
    bool pixel_cache{};
    int primitive_processors{};

    [[nodiscard]] int engines() const { return engines_x * engines_y; }
    /// Whether the processor hands its primitives on, and does not wait for them.
    [[nodiscard]] bool has_engines() const {
        return engines() > 1 || stages || partition != Partition::interleaved;
    }
    /// Whether all engines together are one that covers a tile at a time.
    [[nodiscard]] bool is_one_array() const {
        return lock_step && partition == Partition::interleaved;
    }
    /// The parts of the memory that work independently: one for each engine or array.
    [[nodiscard]] int banks() const { return is_one_array() ? 1 : engines(); }
};

}  // namespace rasterlab
