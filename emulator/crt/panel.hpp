// A flat panel: each pixel holds the level that it was last given. `Faceplate` turns the light into
// a picture. Left out: the time that a pixel takes to change, and the backlight's own flicker.
#pragma once

#include "color/dac.hpp"
#include "crt/light.hpp"
#include "description/config.hpp"
#include "support/grid.hpp"

namespace rasterlab {

/// The light at any instant, where `picture` has each pixel as it last left the DAC.
void panel_light(const MachineConfig& config, const Grid<Rgb>& picture, Grid<Light>& light);

}  // namespace rasterlab
