// What is legal, but leaves a newcomer with a black screen.
#pragma once

#include "description/config.hpp"
#include "program/program.hpp"

namespace rasterlab {

/// A message for each step that the machine prices, and no instruction has added.
std::vector<std::string> unknown_steps(const MachineConfig& machine,
                                       const InstructionSet& instructions);

/// Adds to the warnings of `program`, at most one of each kind.
void warn_of_slips(Program& program, const MachineConfig& machine);

}  // namespace rasterlab
