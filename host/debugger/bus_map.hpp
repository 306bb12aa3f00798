// The whole raster, blanking included, with each point coloured by who had the memory when the
// beam was last there. Points count as `Beam::position_at` does.
#pragma once

#include "debugger/session.hpp"
#include "debugger/tints.hpp"

namespace rasterlab {

namespace map_color {
inline constexpr Rgb idle = 0x2A2F38;
inline constexpr Rgb idle_in_blanking = 0x16191E;
inline constexpr Rgb scanout = 0x3D8FE0;
inline constexpr Rgb refresh = 0xE6B23C;
inline constexpr Rgb drawing = 0x3CC88C;
inline constexpr Rgb odd_band = 0x23935F;  ///< the even ones are as `drawing`
inline constexpr Rgb late_band = 0xF08A30;
inline constexpr Rgb host = 0x9A62E8;
inline constexpr Rgb row_miss = 0xB4BAC4;
inline constexpr Rgb table_write = 0xF080E0;
inline constexpr Rgb swap = 0xFFFFFF;
inline constexpr Rgb underflow = 0xFF4040;
}  // namespace map_color

/// With `over_picture`, the picture shows dimly through.
Grid<Rgb> draw_bus_map(const Session& session, bool over_picture);

/// The width of a point over its height, at which the picture within the map keeps its shape.
double bus_map_stretch(const VideoTiming& timing);
/// Only the colours that this machine's map can have.
Legend bus_map_legend(const MachineConfig& config);
/// For a machine that `draws_in_banks`.
inline constexpr std::string_view engines_off_map_text =
    "The engines' cycles are not shown: each has its own bank. Statistics has their loads.";

/// Some lines on what happened at that point, with the instruction and its source line.
std::string describe_bus_point(const Session& session, Point point);

Rgb band_color(int number, const BandFetch::Band& band);
/// "band 3 (rows 24 to 31): drawn in 300 µs, late".
std::string describe_band(const MachineConfig& config, int number, const BandFetch::Band& band);

/// Calls `visit(scan, left, right)` for each late or spoilt column that the beam last passed.
void for_each_recent_underflow(const Machine& machine,
                               const std::function<void(int, int, int)>& visit);

/// Where the beam is now.
Point beam_position(const Machine& machine);
/// When the beam was last at `point`; before time zero if it has not been there yet.
Instant last_time_at(const Machine& machine, Point point);

}  // namespace rasterlab
