// A budget's answer and its limits in words, for the reports and the window alike.
#pragma once

#include <string>

#include "budget/budget.hpp"

namespace rasterlab {

struct BudgetVerdict {
    BudgetVerdict(const MachineConfig& config, const Budget& budget);

    std::string answer;                ///< "The design FAILS on the FIFO."
    std::vector<std::string> reasons;  ///< sentences; none if it simply works
    bool is_trouble = false;           ///< it can fail, or it is tight
};

/// Whether a limit is broken that a change of the machine should mend.
bool needs_remedy(const Budget& budget);
/// "works", "is TIGHT" or "FAILS on the FIFO".
std::string works_or_fails(const Feasibility& verdict);
/// "the FIFO (needs 20 words, has 16)" for each broken limit.
std::string broken_limits(const Feasibility& verdict);
/// "29%".
std::string headroom_text(const Feasibility& verdict);
/// A sentence on how to learn whether a tight design works.
std::string way_to_find_out(const MachineConfig& config);

// These take a limit's name, and throw InputError if no limit has it.

/// "serial port".
std::string_view limit_label(std::string_view name);
/// "MHz".
std::string_view limit_unit(std::string_view name);
/// What is compared, as a phrase.
std::string_view limit_meaning(std::string_view name);

/// "16 words".
std::string amount_text(double value, std::string_view unit);

}  // namespace rasterlab
