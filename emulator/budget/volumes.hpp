// How much a design stores and reads, by plain arithmetic.
#pragma once

#include "budget/budget.hpp"

namespace rasterlab {

/// What the display reads of one layer, or of the sprites.
struct StreamVolume {
    int layer = -1;      ///< -1 for the sprites
    int line_words = 0;  ///< of all planes
    int word_bits = 0;
    int lines = 0;  ///< that are fetched in a frame

    [[nodiscard]] double line_bytes() const { return 1.0 * line_words * word_bits / 8; }
};

/// Each layer counts with as much of it as can show.
std::vector<StreamVolume> stream_volumes(const MachineConfig& config, Content content);

Budget::Bandwidth bandwidth_of(const MachineConfig& config, Content content);
Budget::Storage storage_of(const MachineConfig& config, Content content);
Budget::Band band_of(const MachineConfig& config);

}  // namespace rasterlab
