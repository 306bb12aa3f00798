#pragma once

#include <string>

#include "description/config.hpp"

namespace rasterlab {

/// The path of the example that shows off a machine: the demo, unless that cannot run on it.
std::string example_for(const MachineConfig& machine);

}  // namespace rasterlab
