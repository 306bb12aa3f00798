// The description of a machine: plain values, shared by the simulation and the budget.
// Members are named as the keys of a machine file are; each has a row in a *_keys.cpp,
// with its default and its meaning.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <map>
#include <string>
#include <vector>

#include "description/display_config.hpp"
#include "description/memory_config.hpp"
#include "description/rasterizer_config.hpp"
#include "rasterlab/step.hpp"
#include "video/timing.hpp"

namespace rasterlab {

enum class Interlace : std::uint8_t { as_mode, off, on };
enum class SampleFilter : std::uint8_t { box, weighted };
enum class Layout : std::uint8_t { packed, planar, parallel, tight };
enum class LutKind : std::uint8_t { indexed, per_gun, none };
enum class ScreenKind : std::uint8_t { tube, panel };
enum class PhosphorKind : std::uint8_t { p22, p1, p3, p4, p31, p39 };
enum class MaskKind : std::uint8_t { grille, shadow, none };

inline constexpr std::size_t step_kinds = static_cast<std::size_t>(Step::merge_word) + 1;
inline constexpr int max_table_planes = 16;

struct VideoConfig {
    std::string mode;
    double refresh_hz{};
    double pixel_clock_mhz{};
    Interlace interlace{};
    double aspect{};
    int scale_x{};
    int scale_y{};
    int samples{};
    SampleFilter filter{};
    bool stereo{};
};

struct FramebufferConfig {
    int planes{};
    Layout layout{};
    int buffers{};
    bool split_banks{};
    int offscreen_rows{};
    int offscreen_columns{};
    LayerKind kind{};
    bool line_buffer{};
    int cell_width{};
    int cell_height{};
    int tiles{};
    int tile_planes{};
    TileMemory tile_memory{};
    bool cell_flips{};
    int band_rows{};
    int window_bits{};
    int depth_bits{};
    bool separate_banks{};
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
    std::map<std::string, int> own_cycles{};  ///< of the steps that users add, by name

    [[nodiscard]] int cycles_for(Step step) const { return cycles[static_cast<std::size_t>(step)]; }
    [[nodiscard]] Duration time_for(Step step) const {
        return cycles_for(step) * Frequency::from_mhz(clock_mhz).edge(1);
    }
    /// Whether the processor has work or a read of its own before some words.
    [[nodiscard]] bool paces_words() const {
        return read_pixels_first || cycles_for(Step::fill_word) + cycles_for(Step::read_word) +
                                            cycles_for(Step::modify_word) +
                                            cycles_for(Step::store_word) +
                                            cycles_for(Step::merge_word) >
                                        0;
    }
};

struct CrtConfig {
    ScreenKind kind{};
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
    std::array<OverlayConfig, overlay_count> overlays;
    SpritesConfig sprites;
    MemoryConfig memory;
    HostConfig host;
    ColorConfig color;
    DacConfig dac;
    ProcessorConfig processor;
    RasterizerConfig rasterizer;
    CrtConfig crt;
    /// The raster that the display reads, filled in by `Description::resolve`. It is the mode, but
    /// with `video.samples` it has a line for each row of samples, and a pixel for each sample.
    VideoTiming timing;
    bool may_use_plan = true;  ///< no key, as it changes only how fast a run is

    /// What the monitor gets.
    [[nodiscard]] VideoTiming mode() const { return timing.coarser(video.samples); }
    /// The eye, 0 for the left, that sees a field.
    [[nodiscard]] int eye_of(std::int64_t frame, int field) const {
        return video.stereo ? static_cast<int>((frame * timing.fields() + field) & 1) : 0;
    }
    /// What shows of a buffer, in its own pixels.
    [[nodiscard]] int picture_width() const { return timing.width() / video.scale_x; }
    [[nodiscard]] int picture_height() const { return timing.height() / video.scale_y; }
    /// A whole buffer, with what is off the screen.
    [[nodiscard]] int buffer_width() const {
        return picture_width() + framebuffer.offscreen_columns;
    }
    [[nodiscard]] int buffer_rows() const { return picture_height() + framebuffer.offscreen_rows; }

    [[nodiscard]] Layer layer(int number) const;
    /// Those that exist, in order.
    [[nodiscard]] std::vector<int> layer_numbers() const;
    [[nodiscard]] bool has_overlays() const;
    [[nodiscard]] bool has_cells() const;
    [[nodiscard]] bool draws_in_bands() const { return framebuffer.kind == LayerKind::bands; }
    [[nodiscard]] bool has_primitive_processors() const {
        return draws_in_bands() && rasterizer.primitive_processors > 0;
    }
    [[nodiscard]] bool has_pixel_cache() const {
        return rasterizer.pixel_cache && rasterizer.is_one_array() && rasterizer.has_engines() &&
               !draws_in_bands();
    }
    /// Whether a line of the layer is always the same number of words, one after the other.
    [[nodiscard]] bool is_linear(int number) const;
    /// Whether the layer has pixels that cross from word to word.
    [[nodiscard]] bool is_tight(int number) const;
    /// Whether any layer is read into a FIFO, and not by a VRAM's serial port.
    [[nodiscard]] bool has_fifo() const;
    /// The most planes of any layer that lie apart in the memory, and are read one after the other.
    [[nodiscard]] int most_streams() const;
    /// Whether the display reads nothing but the picture.
    [[nodiscard]] bool has_one_stream() const;
    /// Whether it reads the same words of that for every scan.
    [[nodiscard]] bool display_is_plain() const;
    /// Whether drawing takes single cycles of the memory, and not bursts.
    [[nodiscard]] bool draws_in_cycles() const {
        return !draws_in_bands() && !memory.is_clocked() &&
               memory.rule().unit == DrawingUnit::cycle;
    }
    [[nodiscard]] bool draws_in_bursts() const {
        return memory.is_clocked() || memory.rule().unit == DrawingUnit::burst;
    }
    /// Whether the display reads at the same times in every frame, whatever else goes on.
    [[nodiscard]] bool display_is_steady() const { return draws_in_cycles() && display_is_plain(); }
    /// Whether all but drawing is the same in every frame.
    [[nodiscard]] bool frames_repeat() const { return display_is_steady() && !host.present(); }
    /// Whether the host and drawing spoil what the display reads meanwhile.
    [[nodiscard]] bool makes_snow() const {
        return memory.rule().sharing == Sharing::overrunning && !framebuffer.split_banks &&
               !draws_in_bands();
    }
    /// Whether the host and drawing can make the display late.
    [[nodiscard]] bool guests_delay_display() const {
        return !draws_in_bands() && !framebuffer.split_banks &&
               (memory.is_clocked() || memory.rule().sharing == Sharing::waiting);
    }
    /// The planes that reach the lookup table. An indexed one serves the deepest of all layers.
    [[nodiscard]] int table_planes() const;
    [[nodiscard]] int tile_planes() const;
    [[nodiscard]] int tile_number_bits() const {
        return static_cast<int>(std::bit_width(static_cast<unsigned>(framebuffer.tiles - 1)));
    }
    [[nodiscard]] int cell_flip_bits() const { return framebuffer.cell_flips ? 3 : 0; }
    /// A cell of that layer, before padding.
    [[nodiscard]] int cell_bits(int number) const;
    /// The scans that show a line which is fetched once.
    [[nodiscard]] int scans_per_fetch() const;
    /// The scans that show a band.
    [[nodiscard]] int band_lines() const {
        return framebuffer.band_rows * video.scale_y * timing.scans_per_row();
    }
    [[nodiscard]] int band_count() const {
        return static_cast<int>(ceil_div(picture_height(), framebuffer.band_rows));
    }
    /// The ticks of a line under `slots` arbitration.
    [[nodiscard]] int slot_ticks() const {
        return memory.slot_ticks != 0 ? memory.slot_ticks : timing.horizontal.total();
    }
    [[nodiscard]] bool has_tube() const { return crt.kind == ScreenKind::tube; }
    /// `gun` is 0 for red, 1 for green, 2 for blue.
    [[nodiscard]] double gamma_of(std::size_t gun) const {
        return color.guns == 3 && crt.gun_gamma[gun] != 0 ? crt.gun_gamma[gun] : crt.gamma;
    }
};

}  // namespace rasterlab
