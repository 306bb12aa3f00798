// The inside of the CRT: video amplifier, guns and phosphor, at one cell for each pixel of each
// scan line. `Faceplate` turns the light into a picture.
//
// Modelled: a first-order amplifier, a power law for each gun, and a phosphor that stores each
// flash and gives it off as a sum of exponentials. Left out: geometry, convergence, blooming,
// saturation and a different decay for each colour.
#pragma once

#include "color/dac.hpp"
#include "crt/light.hpp"
#include "crt/phosphor.hpp"
#include "support/grid.hpp"
#include "video/beam.hpp"

namespace rasterlab {

class Tube {
public:
    explicit Tube(const MachineConfig& config);

    /// False if the mode is outside the monitor's range; the tube then stays dark.
    [[nodiscard]] bool locked() const { return locked_; }
    [[nodiscard]] Instant now() const { return now_; }

    /// Sweeps the beam on to `time`. `picture` holds the pixels that left the DAC since `now()`,
    /// so call this at least once a frame.
    void run_to(Instant time, const Grid<Rgb>& picture);
    /// Goes to `time` as if `picture` had always been on show.
    void jump_to(Instant time, const Grid<Rgb>& picture);

    /// The mean light of each cell over one frame from its last flash: no flicker, but smear.
    void steady_light(Grid<Light>& light);
    /// One line of `steady_light`, valid until the next call. A caller that takes a line at a time
    /// stays within the host's cache.
    std::span<const Light> steady_line(int line);
    /// The light at this instant.
    void instant_light(Grid<Light>& light);

    void begin_exposure();
    /// The mean light since `begin_exposure`, or the instant's if that was too short to measure.
    void end_exposure(Grid<Light>& light);

private:
    /// The flashes of each cell, the older ones weighted by `carry` for each frame since.
    struct History {
        float carry = 0;
        Grid<Light> flashes;
    };

    /// For each gun, the light by its level, in quarters of an 8-bit code.
    using GunCurves = std::array<std::vector<Light>, 3>;

    [[nodiscard]] int line_of(int scan) const {
        return beam_.timing().interlaced ? beam_.row_of(scan) : scan;
    }
    void sweep(Duration from, Duration to, const Grid<Rgb>& picture);
    void drive_guns(std::span<const Rgb> pixels, const GunCurves& curves);
    /// Fills the histories from the picture of the last `jump_to`, if that is still to be done.
    void charge();
    /// The part of a history's flashes that a decay gives off in one frame.
    [[nodiscard]] float steady_weight(std::size_t decay) const;
    /// For each cell, the sum over decays of `weights` times the energy that is still stored.
    void weigh_stored(const std::array<double, 3>& weights, Grid<Light>& light);

    Beam beam_;
    const Phosphor& phosphor_;
    bool locked_;
    GunCurves gun_light_;     ///< of one flash
    GunCurves steady_light_;  ///< of a cell that gets the same flash in every frame
    float settling_ = 0;      ///< of a step, what remains after a pixel
    float mean_lag_ = 0;      ///< and on average during it

    std::vector<History> histories_;  ///< decays that are over within a frame share one
    std::array<std::size_t, 3> history_of_{};
    std::vector<Light> flashes_;  ///< of the line being swept
    Instant now_;
    Grid<Rgb> still_;        ///< the picture of the last `jump_to`
    bool is_still_ = false;  ///< nothing has been swept since, and the histories are out of date

    Grid<Light> exposure_;  ///< energy stored at its start, and received since
    Instant exposure_start_ = never;
};

}  // namespace rasterlab
