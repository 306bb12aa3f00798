// The longer parts of the budget's report.
#pragma once

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {

/// What the layers, tiles and sprites hold.
void add_storage_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                      const Budget::Storage& storage);
/// What the display reads of those.
void add_bandwidth_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                        const Budget::Bandwidth& scanout);
/// In place of the bandwidth and the port.
void add_band_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                   const Budget::Band& band);
/// Where the memory's time goes, and how long the display can wait for it.
void add_port_rows(std::vector<TableRow>& rows, const MachineConfig& config, const Budget& budget);
/// Each limit, and the verdicts.
std::string limits_text(const Budget& budget, const MachineConfig& config);
/// The best and the worst case side by side; empty if what shows makes no difference.
std::string cases_text(const Budget& worst, const MachineConfig& config);
std::string remedies_text(const std::vector<Remedy>& remedies, const Feasibility& verdict);

/// What an answer for an ideal controller is worth; empty if it assumes none.
std::string controller_text(const Budget& budget, const MachineConfig& config);

}  // namespace rasterlab
