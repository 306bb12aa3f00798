#pragma once

#include "description/config.hpp"
#include "program/program.hpp"
#include "rasterlab/bench.hpp"

namespace rasterlab {

/// What a machine shows once `programs` have run, one after the other. Throws std::runtime_error if
/// they take more than `longest_run` each, or if that picture underflows.
std::vector<std::vector<ScreenPixel>> screen_after(
    MachineConfig config, std::span<const std::shared_ptr<const Program>> programs,
    Duration longest_run);

}  // namespace rasterlab
