#pragma once

#include <map>

#include "processor/simulation.hpp"

namespace rasterlab {

/// What each instruction cost in the last whole frame. Its work grows with what ran, not with the
/// program.
class FrameCosts {
public:
    explicit FrameCosts(const Simulation& simulation)
        : simulation_(simulation), has_run_(simulation.processor().program().code.size()) {}

    /// Before each instruction.
    void note_instruction() {
        const Processor& processor = simulation_.processor();
        if (processor.stopped() || has_run_[to_size(processor.address())]) return;
        has_run_[to_size(processor.address())] = true;
        before_.emplace_back(processor.address(), cost_at(processor.address()));
    }

    void note_frame() {
        last_.clear();
        for (const auto& [address, before] : std::exchange(before_, {})) {
            const OperationCost now = cost_at(address);
            OperationCost& cost = last_.emplace_back(address, OperationCost{}).second;
            cost.count = now.count - before.count;
            cost.counters.add_change(before.counters, now.counters);
            has_run_[to_size(address)] = false;
        }
        note_instruction();  // which goes on in the next frame
    }

    /// By address; only those that ran.
    [[nodiscard]] std::span<const std::pair<int, OperationCost>> last_frame() const {
        return last_;
    }

private:
    [[nodiscard]] OperationCost cost_at(int address) const {
        return simulation_.processor().cost_at(address, simulation_.machine().counters_handed_on());
    }

    const Simulation& simulation_;
    std::vector<bool> has_run_;  ///< in this frame
    std::vector<std::pair<int, OperationCost>> before_;
    std::vector<std::pair<int, OperationCost>> last_;
};

}  // namespace rasterlab
