// The description of a machine: plain values, shared by the simulation and the budget.
// Members are named as the keys of a machine file are; each has a row in a *_keys.cpp,
// with its default and its meaning.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "rasterlab/step.hpp"
#include "video/timing.hpp"

namespace rasterlab {

enum class Interlace : std::uint8_t { as_mode, off, on };
enum class Layout : std::uint8_t { packed, planar, parallel };
enum class MemoryKind : std::uint8_t { vram, dram };
enum class WriteMask : std::uint8_t { bit, byte, none };
enum class Arbitration : std::uint8_t { steal, interleave, blanking, processor };
enum class LutKind : std::uint8_t { indexed, per_gun, none };
enum class PhosphorKind : std::uint8_t { p22, p1, p3, p4, p31, p39 };
enum class MaskKind : std::uint8_t { grille, shadow, none };

inline constexpr std::size_t step_kinds = static_cast<std::size_t>(Step::table_write) + 1;
inline constexpr int max_table_planes = 16;

struct VideoConfig {
    std::string mode;
    double refresh_hz{};
    double pixel_clock_mhz{};
    Interlace interlace{};
    double aspect{};
};

struct FramebufferConfig {
    int planes{};
    Layout layout{};
    int buffers{};
    bool split_banks{};
    int offscreen_rows{};
};

struct MemoryConfig {
    MemoryKind kind{};
    int bus_bits{};
    Duration cycle{};
    Duration page_cycle{};
    int row_words{};
    Duration refresh_interval{};
    WriteMask write_mask{};
    int block_write{};
    Duration serial_cycle{};
    int serial_banks{};
    int fifo_words{};
    Arbitration arbitration{};
};

struct ColorConfig {
    int guns{};
    LutKind lut{};
};

struct DacConfig {
    int bits{};
    double max_mhz{};
};

struct ProcessorConfig {
    double clock_mhz{};
    int blit_words{};
    /// In the order of `Step`.
    std::array<int, step_kinds> cycles{};
};

struct CrtConfig {
    PhosphorKind phosphor{};
    double gamma{};
    std::array<double, 3> gun_gamma{};  ///< red, green, blue; 0 follows `gamma`
    double luminance_cd_m2{};
    double diagonal_cm{};
    double distance_cm{};
    MaskKind mask{};
    double spot_lines{};
    double bandwidth_mhz{};
    double min_line_khz{};
    double max_line_khz{};
    double min_field_hz{};
    double max_field_hz{};

    friend bool operator==(const CrtConfig&, const CrtConfig&) = default;
};

struct MachineConfig {
    VideoConfig video;
    FramebufferConfig framebuffer;
    MemoryConfig memory;
    ColorConfig color;
    DacConfig dac;
    ProcessorConfig processor;
    CrtConfig crt;
    VideoTiming timing;  ///< what `video` comes to; filled in by `Description::resolve`

    /// Rows of one buffer, the off-screen ones included.
    [[nodiscard]] int buffer_rows() const { return timing.height() + framebuffer.offscreen_rows; }
    /// 1 unless a packed pixel, padded to a power of two, is wider than the bus.
    [[nodiscard]] int words_per_pixel() const {
        const auto bits =
            static_cast<int>(std::bit_ceil(static_cast<unsigned>(framebuffer.planes)));
        return framebuffer.layout == Layout::packed ? std::max(1, bits / memory.bus_bits) : 1;
    }
    /// `gun` is 0 for red, 1 for green, 2 for blue.
    [[nodiscard]] double gamma_of(std::size_t gun) const {
        return color.guns == 3 && crt.gun_gamma[gun] != 0 ? crt.gun_gamma[gun] : crt.gamma;
    }
};

}  // namespace rasterlab
