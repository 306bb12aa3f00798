// The description of a machine: plain values, shared by the simulation and the budget.
// Members are named as the keys of a machine file are; keys.cpp documents each.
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
    std::string mode = "640x480@60";
    double refresh_hz = 0;
    double pixel_clock_mhz = 0;
    Interlace interlace = Interlace::as_mode;
    double aspect = 0;
};

struct FramebufferConfig {
    int planes = 8;
    Layout layout = Layout::packed;
    int buffers = 1;
    bool split_banks = false;
    int offscreen_rows = 0;
};

struct MemoryConfig {
    MemoryKind kind = MemoryKind::vram;
    int bus_bits = 32;
    Duration cycle = std::chrono::nanoseconds{190};
    Duration page_cycle = std::chrono::nanoseconds{60};
    int row_words = 512;
    Duration refresh_interval = std::chrono::nanoseconds{15625};
    WriteMask write_mask = WriteMask::bit;
    int block_write = 1;
    Duration serial_cycle = std::chrono::nanoseconds{30};
    int serial_banks = 1;
    int fifo_words = 16;
    Arbitration arbitration = Arbitration::steal;
};

struct ColorConfig {
    int guns = 3;
    LutKind lut = LutKind::indexed;
};

struct DacConfig {
    int bits = 8;
    double max_mhz = 135;
};

struct ProcessorConfig {
    double clock_mhz = 20;
    int blit_words = 8;
    /// In the order of `Step`.
    std::array<int, step_kinds> cycles{1, 1, 4, 16, 12, 2, 4, 3, 6, 3,
                                       6, 8, 4, 24, 3,  2, 1, 2, 8, 1};
};

struct CrtConfig {
    PhosphorKind phosphor = PhosphorKind::p22;
    double gamma = 2.2;
    std::array<double, 3> gun_gamma{};  ///< red, green, blue; 0 follows `gamma`
    double luminance_cd_m2 = 100;
    double diagonal_cm = 36;
    double distance_cm = 65;
    MaskKind mask = MaskKind::grille;
    double spot_lines = 0.8;
    double bandwidth_mhz = 0;
    double min_line_khz = 0;
    double max_line_khz = 0;
    double min_field_hz = 0;
    double max_field_hz = 0;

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
