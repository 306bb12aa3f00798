// The description of a machine: plain values, shared by the simulation and the budget.
// Members are named as the keys of a machine file are; each has a row in a *_keys.cpp,
// with its default and its meaning.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <string>

#include "description/memory_config.hpp"
#include "rasterlab/step.hpp"
#include "video/timing.hpp"

namespace rasterlab {

enum class Interlace : std::uint8_t { as_mode, off, on };
enum class Layout : std::uint8_t { packed, planar, parallel };
enum class LutKind : std::uint8_t { indexed, per_gun, none };
enum class PhosphorKind : std::uint8_t { p22, p1, p3, p4, p31, p39 };
enum class MaskKind : std::uint8_t { grille, shadow, none };

inline constexpr std::size_t step_kinds = static_cast<std::size_t>(Step::store_word) + 1;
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
    int burst_bytes{};
    bool read_pixels_first{};
    /// In the order of `Step`.
    std::array<int, step_kinds> cycles{};

    [[nodiscard]] int cycles_for(Step step) const { return cycles[static_cast<std::size_t>(step)]; }
    /// Whether the processor has a say in how and when each word is accessed.
    [[nodiscard]] bool paces_words() const {
        return read_pixels_first || burst_bytes != 0 ||
               cycles_for(Step::fill_word) + cycles_for(Step::read_word) +
                       cycles_for(Step::modify_word) + cycles_for(Step::store_word) >
                   0;
    }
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
    HostConfig host;
    ColorConfig color;
    DacConfig dac;
    ProcessorConfig processor;
    CrtConfig crt;
    VideoTiming timing;  ///< what `video` comes to; filled in by `Description::resolve`

    /// Whether drawing only fills the gaps of a plan that is the same in every frame. If not, a
    /// controller grants the memory a burst at a time.
    [[nodiscard]] bool runs_on_plan() const {
        return memory.never_delays_display() && !host.present() && !processor.paces_words();
    }
    /// Rows of one buffer, the off-screen ones included.
    [[nodiscard]] int buffer_rows() const { return timing.height() + framebuffer.offscreen_rows; }
    /// The ticks of a line under `slots` arbitration.
    [[nodiscard]] int slot_ticks() const {
        return memory.slot_ticks != 0 ? memory.slot_ticks : timing.horizontal.total();
    }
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
