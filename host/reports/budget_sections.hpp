// The longer parts of the budget's report.
#pragma once

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {

inline constexpr std::string_view starved_host_text =
    "The host is STARVED: even with drawing idle, it gets less than it asks for.";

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
std::string limits_table(const Budget& budget);
/// With drawing idle and at full load, each with its highest rate.
std::string verdicts_text(const Budget& budget, const MachineConfig& config);
/// The best and the worst case side by side; empty if what shows makes no difference.
std::string cases_text(const Budget& worst, const MachineConfig& config);
/// Empty unless the design `needs_remedy`.
std::string remedies_text(const std::vector<Remedy>& remedies, const Budget& budget);

/// What an answer for an ideal controller is worth; empty if it assumes none.
std::string controller_text(const Budget& budget, const MachineConfig& config);

}  // namespace rasterlab
