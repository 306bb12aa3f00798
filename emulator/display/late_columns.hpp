#pragma once

#include "controller/bus_plan.hpp"

namespace rasterlab {

/// Holds the plan's bursts against the beam: gives `BusPlan::shown_columns`.
std::vector<int> find_shown_columns(const BusPlan& plan, const MemoryConfig& memory);

}  // namespace rasterlab
