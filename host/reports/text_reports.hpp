// The reports that `budget` and `run` print.
#pragma once

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reports/run_summary.hpp"
#include "reports/verdict.hpp"

namespace rasterlab {

/// "640x480@59.94, 8 planes packed, 32-bit VRAM".
std::string machine_headline(const MachineConfig& config);
/// "picture", "layer 1" or "window IDs".
std::string layer_name(int number);

/// The verdict first, then the limits and the remedies.
std::string budget_answer(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies);
/// Each figure with the arithmetic behind it.
std::string budget_report(const MachineConfig& config, const Budget& budget,
                          const std::vector<Remedy>& remedies);

/// Whether its runs count row misses, and those cost time.
bool has_row_misses(const MachineConfig& config);
/// "got 12.5 of 40 MB/s".
std::string host_share_text(const MachineConfig& config, const RunSummary& run);

/// "band 3 (rows 24 to 31) took 300 µs, and a band has 254 µs". Some band must have taken time.
std::string worst_band_text(const MachineConfig& config, const BandCounters& bands);
/// "row 7, with 640 runs".
std::string busiest_row_text(const RunSummary::Runs& runs);

/// `host_time` is what the run took on the wall clock.
std::string run_report(const MachineConfig& config, const RunSummary& run, Seconds host_time);
/// Time by instruction and by source line.
std::string profile_report(const Simulation& simulation);

}  // namespace rasterlab
