// The tube or panel, kept in step with a session.
#pragma once

#include "debugger/session.hpp"
#include "pictures/screen.hpp"

namespace rasterlab {

/// A panel looks the same in all three.
enum class Look : std::uint8_t {
    steady,    ///< each cell's mean light over a frame
    exposure,  ///< the light given off since the last picture, which flickers as the tube does
    trail,     ///< for slow motion: the glow behind the beam, over a dim view of the buffer
};

class Monitor {
public:
    explicit Monitor(const Session& session) : session_(session) {}

    /// Call after each slice while the tube is watched in time. Without that it is charged with
    /// the picture of the moment, which is quicker but shows no smear.
    void follow();
    const Grid<Rgb>& render(Look look, Rect size);

    /// The host's time for sweeping the tube, over the simulated time swept.
    [[nodiscard]] double sweep_load() const { return sweep_load_; }

private:
    /// Sweeps the tube on to the machine's time if `sweeps` and that is at most a frame, or jumps.
    void catch_up(bool sweeps);
    void add_dim_buffer(Grid<Light>& light) const;

    const Session& session_;
    int generation_ = -1;
    std::optional<Screen> screen_;
    bool exposing_ = false;
    double sweep_load_ = 0;
};

}  // namespace rasterlab
