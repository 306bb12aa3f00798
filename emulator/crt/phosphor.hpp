// Phosphors, as sums of exponential decays fitted to their published persistence.
#pragma once

#include <array>

#include "description/config.hpp"

namespace rasterlab {

struct Phosphor {
    struct Decay {
        double energy = 0;  ///< its part of all the light that one flash gives off
        Seconds lifetime{1};
    };

    std::array<Decay, 3> decays;
    std::array<float, 3> tint;  ///< linear red, green and blue of a one-gun tube

    /// Brightness `time` after a flash, as a fraction of the brightness at the flash.
    [[nodiscard]] double afterglow(Seconds time) const;
    /// The part of a flash's light that comes in every second `period`, of which the first begins
    /// `delay` after the flash.
    [[nodiscard]] double share_in_alternate(Seconds delay, Seconds period) const;
    /// For flashes at `hz`: the amplitude of the light's fundamental over its mean, 0 to 2.
    [[nodiscard]] double modulation(double hz) const;
};

const Phosphor& phosphor_of(PhosphorKind kind);

}  // namespace rasterlab
