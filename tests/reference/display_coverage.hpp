// Counts the cases that have met each feature of the display, and each way in which it can fail.
#pragma once

#include <map>
#include <string>

#include "reference/reference_machine.hpp"

namespace rasterlab::reference {

/// Adds one to `cases` for each thing that a finished run has met, and 0 for the others.
void count_display_features(const MachineConfig& config, const ReferenceMachine& machine,
                            const FrameCounters& totals, std::map<std::string, int>& cases);

}  // namespace rasterlab::reference
