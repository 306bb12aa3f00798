// Will this mode work on this memory, and what is left for drawing? In closed form.
#pragma once

#include <string_view>
#include <vector>

#include "machine/config.hpp"

namespace rasterlab {

struct Limit {
    std::string_view name;
    double needed = 0;
    double available = 0;
    std::string_view unit;
    bool ok = true;
};

struct Budget {
    /// Fractions of the time of the port that the processor draws on; they sum to 1.
    struct Bus {
        double scanout = 0;
        double refresh = 0;
        double free = 0;
    };
    /// What the display reads, padding included.
    struct Bandwidth {
        double peak_bytes_per_s = 0;     ///< while the beam is on
        double line_bytes_per_s = 0;     ///< over a whole visible line
        double average_bytes_per_s = 0;  ///< over a frame
        Seconds average_word{};
    };
    struct Storage {
        std::int64_t bits = 0;
        std::int64_t colors = 0;          ///< on the screen at once
        std::int64_t palette_colors = 0;  ///< to choose them from
    };

    Bus bus;
    double display_bus_scanout = 0;  ///< differs from `bus.scanout` with split banks
    Bandwidth scanout;
    Storage framebuffer;
    std::vector<Limit> limits;
    bool feasible = false;
    /// With the same totals and the pixel clock scaled; 0 if no rate fits.
    double max_field_hz = 0;
    /// The limit that breaks first as the rate rises, or the one that rules out every rate.
    std::string_view binding;
};

Budget compute_budget(const MachineConfig& config);

/// Which of `compute_budget(config).limits` are met, without its searches.
std::vector<Limit> check_limits(const MachineConfig& config);

/// Whether the monitor can lock to the mode.
bool monitor_in_range(const MachineConfig& config);

}  // namespace rasterlab
