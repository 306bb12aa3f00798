// With rasterlab::main, this is the plain program. A user's own file takes its place.
#include "rasterlab/instruction.hpp"

void rasterlab::add_instructions(InstructionSet& /*set*/) {}
