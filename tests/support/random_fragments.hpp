// Seeded keys and instructions for the z-buffer, textures, blending and engines.
#pragma once

#include "support/random_memories.hpp"

namespace rasterlab {

/// A z-buffer, most times, and the prices of the rasterizer's steps.
void add_fragment_settings(Dice& dice, Settings& settings);
/// Stages or engines in any partition. The result may contradict the other keys.
void add_engine_settings(Dice& dice, Settings& settings);

/// Sets the state of fragments, clears z or draws triangles. The picture must be the layer that is
/// selected, and have pixels. It may use the images of `random_textures`.
std::string random_fragment_instruction(Dice& dice, const MachineConfig& machine);
std::string random_textures(Dice& dice, const MachineConfig& machine);

}  // namespace rasterlab
