// A run's costs, summed by instruction and by source line.
#pragma once

#include "processor/processor.hpp"

namespace rasterlab {

struct InstructionCost {
    std::string name;
    OperationCost cost;
};

struct LineCost {
    Location location;  ///< column 0
    OperationCost cost;
};

/// Counts the pictures that a program completes: its swaps, or if it has made none, its waits for
/// vertical blanking.
class PictureCounter {
public:
    explicit PictureCounter(const Program& program);

    /// Nothing if it has begun neither.
    [[nodiscard]] std::optional<std::int64_t> count(const Processor& processor) const;

private:
    std::vector<int> swaps_;  ///< their addresses
    std::vector<int> waits_;
};

// A profile leaves out what never ran, and puts the dearest first.

std::vector<InstructionCost> costs_by_instruction(const Program& program,
                                                  std::span<const OperationCost> costs);
std::vector<LineCost> costs_by_line(const Program& program, std::span<const OperationCost> costs);

}  // namespace rasterlab
