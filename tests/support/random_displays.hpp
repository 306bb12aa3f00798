// Seeded keys for what a display can show beyond a plain bitmap.
#pragma once

#include "support/random_memories.hpp"

namespace rasterlab {

/// Adds scaling, layers, cells, sprites, runs or bands, in any mix. The result may contradict
/// itself.
void add_display_settings(Dice& dice, bool tiny, Settings& settings);

}  // namespace rasterlab
