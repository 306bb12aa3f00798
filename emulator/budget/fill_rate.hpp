#pragma once

#include <optional>

#include "description/config.hpp"

namespace rasterlab {

/// The bytes a second, padding included, that an endless `clear` would cover if the processor were
/// no limit. It is played through the controller, as what fits into the gaps follows no formula.
/// Nothing if even a part of a frame is too large to play, and for runs and bands, where a fill has
/// no fixed number of bytes.
std::optional<double> fill_bytes_per_s(const MachineConfig& config);

}  // namespace rasterlab
