// Seeded keys for what a display can show beyond a plain bitmap.
#pragma once

#include "program/program.hpp"
#include "support/random_memories.hpp"

namespace rasterlab {

/// Adds scaling, layers, cells, sprites, runs or bands, in any mix. The result may contradict
/// itself.
void add_display_settings(Dice& dice, bool tiny, Settings& settings);

/// Turns some of a program's bitmaps, which only tiles and sprites may use, into images of random
/// values that fit both.
void color_some_bitmaps(Dice& dice, const MachineConfig& machine, Program& program);

}  // namespace rasterlab
