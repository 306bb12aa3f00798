// The rules between keys. Each key's own range is in its row.
#pragma once

#include <string>
#include <vector>

#include "description/config.hpp"

namespace rasterlab {

struct Conflict {
    std::vector<std::string> keys;  ///< those that contradict each other
    std::string message;
};

/// Empty for a machine that can be modelled. One that cannot feed its display has no conflict.
std::vector<Conflict> find_conflicts(const MachineConfig& config);

}  // namespace rasterlab
