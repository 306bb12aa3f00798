// What is legal, but leaves a newcomer with a black screen.
#pragma once

#include "description/config.hpp"
#include "program/program.hpp"

namespace rasterlab {

bool uses(const Program& program, std::string_view mnemonic);

/// Adds to the warnings of `program`, at most one of each kind.
void warn_of_slips(Program& program, const MachineConfig& machine);

}  // namespace rasterlab
