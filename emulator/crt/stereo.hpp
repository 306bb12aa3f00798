// What the eyes see behind ideal shutters, which change over as each field's picture begins.
#pragma once

#include "description/config.hpp"

namespace rasterlab {

struct Stereo {
    /// The machine must have `video.stereo`.
    explicit Stereo(const MachineConfig& config);

    double eye_hz;
    /// Of a white screen's light, what reaches the other eye over what reaches its own.
    double ghost = 0;
    double ghost_in_last_row = 0;
};

}  // namespace rasterlab
