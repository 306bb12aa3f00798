// The longer parts of the budget's report.
#pragma once

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {

/// Where the memory's time goes, and how long the display can wait for it.
void add_port_rows(std::vector<TableRow>& rows, const MachineConfig& config, const Budget& budget);
/// Each limit, and the verdicts.
std::string limits_text(const Budget& budget, const VideoTiming& timing);
std::string remedies_text(const std::vector<Remedy>& remedies);

}  // namespace rasterlab
