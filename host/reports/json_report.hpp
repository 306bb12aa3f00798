// The JSON documents. Their keys are a promise to users' scripts; docs/commands.md lists them.
#pragma once

#include <nlohmann/json.hpp>

#include "budget/budget.hpp"
#include "budget/remedies.hpp"
#include "reports/run_summary.hpp"

namespace rasterlab {

using Json = nlohmann::ordered_json;

Json video_json(const VideoTiming& timing);
Json budget_json(const MachineConfig& config, const Budget& budget);
Json remedies_json(const std::vector<Remedy>& remedies);
Json run_json(const MachineConfig& config, const RunSummary& run);
Json line_costs_json(const Simulation& simulation);
Json value_json(const KeyValue& value);

/// On one line if `indent` is negative. Bytes that are not UTF-8 are replaced.
std::string json_text(const Json& document, int indent = 2);

}  // namespace rasterlab
