// Counts the cases that have met each thing that a comparison of fragments and engines is meant to
// cover.
#pragma once

#include <map>
#include <string>

#include "reference/reference_machine.hpp"

namespace rasterlab::reference {

/// `machine` has finished its frames, with these `totals`. What is not met is entered with 0.
void count_fragment_features(const MachineConfig& config, const ReferenceMachine& machine,
                             const FrameCounters& totals, std::map<std::string, int>& cases);

}  // namespace rasterlab::reference
