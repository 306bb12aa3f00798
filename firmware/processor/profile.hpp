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

// A profile leaves out what never ran, and puts the dearest first.

std::vector<InstructionCost> costs_by_instruction(const Program& program,
                                                  std::span<const OperationCost> costs);
std::vector<LineCost> costs_by_line(const Program& program, std::span<const OperationCost> costs);

}  // namespace rasterlab
