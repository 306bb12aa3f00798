// Will this mode work on this memory, and what is left for drawing?
#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "budget/display_model.hpp"
#include "machine/frame_counters.hpp"

namespace rasterlab {

struct Limit {
    std::string_view name;
    double needed = 0;
    double available = 0;
    std::string_view unit;
    bool ok = true;
    /// A FIFO that is short only because the port is broken, as it is at any depth.
    bool moot = false;

    friend bool operator==(const Limit&, const Limit&) = default;
};

/// What the least FIFO that works is used for, in words of the picture's stream.
struct FifoUse {
    int words = 0;
    Seconds wait{};      ///< the longest, at that depth
    double bridged = 0;  ///< what the beam takes during that wait
    int burst = 0;       ///< the display asks only when there is room for this

    /// For falling behind in a line, or less than 0 where the blanking helps.
    [[nodiscard]] double rest() const { return words - bridged - (burst - 1); }
};

/// Whether a design works under one load.
struct Feasibility {
    std::vector<Limit> limits;
    bool feasible = false;
    /// With the same totals and the pixel clock scaled; 0 if no rate fits.
    double max_field_hz = 0;
    /// The limit that breaks first as the rate rises, or the one that rules out every rate.
    /// The port stands in for a FIFO that is moot.
    std::string_view binding{};
    std::optional<LongestWait> longest_wait{};  ///< if the display can be delayed
    std::optional<FifoUse> fifo_use{};          ///< likewise, if some depth works
    /// It is feasible with the ideal controller that it assumes, but not with a slow real one.
    bool is_tight = false;
    /// By what fraction the pixel clock could be higher before the memory fails. It is negative if
    /// that fails already, and -1 if it does at any rate. Bands have none.
    std::optional<double> headroom{};

    /// "works", "tight" or "fails".
    [[nodiscard]] std::string_view verdict() const {
        if (!feasible) return "fails";
        return is_tight ? "tight" : "works";
    }
};

/// Its own verdict holds with drawing idle.
struct Budget : Feasibility {
    /// Fractions of the time of the port that the processor draws on; they sum to 1.
    struct Bus {
        double scanout = 0;
        double refresh = 0;
        double free = 0;
        double host = 0;
    };
    /// What the display reads of all layers and sprites, padding included.
    struct Bandwidth {
        double peak_bytes_per_s = 0;     ///< while the beam is on
        double line_bytes_per_s = 0;     ///< over a whole visible line
        double average_bytes_per_s = 0;  ///< over a frame
        Seconds average_word{};
    };
    struct Storage {
        std::int64_t bits = 0;
        std::int64_t bytes = 0;           ///< what it occupies, padding included
        std::int64_t colors = 0;          ///< on the screen at once
        std::int64_t palette_colors = 0;  ///< to choose them from
    };

    Bus bus;
    double display_bus_scanout = 0;  ///< differs from `bus.scanout` with split banks
    Bandwidth scanout;
    Storage framebuffer;
    std::optional<double> fill_bytes_per_s;  ///< see fill_rate.hpp
    Feasibility while_drawing;
    /// Unless frames repeat: the frames with drawing idle that `bus` is taken from.
    std::optional<FrameCounters> played;
    bool host_starved = false;  ///< in those; no limit counts it
    /// With runs or sprites, all the above is for the busiest picture, and this for the plainest.
    std::shared_ptr<const Budget> best_case;
    /// With bands.
    struct Band {
        Seconds time{};  ///< in which each must be drawn, to keep up
        double cycles = 0;
        double filled_pixels = 0;  ///< what full-width spans would cover in that time
    };
    std::optional<Band> band;

    [[nodiscard]] bool always_works() const { return feasible && while_drawing.feasible; }
    [[nodiscard]] bool is_ever_tight() const { return is_tight || while_drawing.is_tight; }
};

/// Throws InputError if the machine must be played, and is too large to run.
Budget compute_budget(const MachineConfig& config);

/// The names of the limits that fail in that verdict of `compute_budget(config)`, without its
/// searches.
std::vector<std::string_view> limits_broken_by(const MachineConfig& config, Drawing drawing);
inline bool meets_limits(const MachineConfig& config, Drawing drawing) {
    return limits_broken_by(config, drawing).empty();
}

/// Whether the monitor can lock to the mode.
bool monitor_in_range(const MachineConfig& config);

}  // namespace rasterlab
