// Counts the cases that have met each thing that a comparison under bursts is meant to cover.
#pragma once

#include <map>
#include <string>

#include "reference/burst_machine.hpp"

namespace rasterlab::reference {

class Coverage {
public:
    /// `machine` has finished its frames, with these `totals`.
    void note(const MachineConfig& config, const BurstMachine& machine, const FrameCounters& totals,
              bool halted);

    /// What no case has met is there too, with 0.
    [[nodiscard]] const std::map<std::string, int>& cases() const { return cases_; }

private:
    void count(const std::string& what, bool is_met) { cases_[what] += is_met ? 1 : 0; }

    std::map<std::string, int> cases_;
};

}  // namespace rasterlab::reference
