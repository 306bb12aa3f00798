// The map of planes against refresh rate, for one machine.
#pragma once

#include <array>

#include "debugger/tints.hpp"
#include "runs/project.hpp"

namespace rasterlab {

inline constexpr std::array map_planes{1, 2, 3, 4, 6, 8, 12, 16, 24, 32};
inline constexpr std::array map_rates_hz{10, 20,  30,  40,  50,  60,  70,  80,
                                         90, 100, 110, 120, 130, 140, 150, 160};

struct TradeOff {
    enum class Fit : std::uint8_t { works, doubtful, fails, impossible };

    Fit fit = Fit::impossible;
    std::optional<double> free_share;  ///< of the memory's time, for drawing
    bool flickers = false;
    std::string text;  ///< all of that in sentences

    [[nodiscard]] Rgb color() const;
    /// The free share in per cent, if it has one.
    [[nodiscard]] std::string label() const;
};

inline constexpr Rgb flicker_edge_color = 0x70D0FF;
inline constexpr const char* rate_axis_text =
    "refresh rate in Hz; left of the blue line, a tube flickers";
/// Whether that box is the first of its row to be steady.
bool is_flicker_edge(std::span<const TradeOff> row, std::size_t index);

/// What the colours of `TradeOff` mean.
Legend trade_off_legend();

/// `recipe`, which gave `machine`, moved to that place on the map.
MachineRecipe moved_to(MachineRecipe recipe, const MachineConfig& machine, int planes, int rate_hz);

/// One for each of `map_rates_hz`. On an SDRAM this can take seconds.
std::vector<TradeOff> trade_offs_with(const MachineRecipe& recipe, const MachineConfig& machine,
                                      int planes);

/// The same for all machines that have the same map.
std::string map_identity(const MachineRecipe& recipe, const MachineConfig& machine);

/// Where `value` lies on an axis whose steps have their middles at 0.5, 1.5 and so on.
double place_on_axis(std::span<const int> steps, double value);

}  // namespace rasterlab
