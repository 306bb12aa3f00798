#pragma once

#include <span>
#include <vector>

#include "description/config.hpp"
#include "rasterlab/geometry.hpp"

namespace rasterlab {

/// An image's values are those of the picture's table. Gives the same colours on `layer`.
/// Throws Fault for an index that it cannot hold.
std::vector<Pixel> values_for_layer(const char* mnemonic, const MachineConfig& config, int layer,
                                    std::span<const Pixel> values);

}  // namespace rasterlab
