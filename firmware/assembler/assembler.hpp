// From a display list's text to a `Program`. docs/display-lists.md describes the language.
#pragma once

#include "assembler/parsed_program.hpp"

namespace rasterlab {

/// The main program, or one of its tests: that is the main program's code, a `halt`, and the
/// test's block, where it starts. Throws InputError with all the errors.
Program assemble(const ParsedProgram& parsed, const MachineConfig& machine,
                 const InstructionSet& instructions, Files& files, int test = main_program);

/// A program that is all in one string.
std::shared_ptr<const Program> assemble_text(std::string_view text, const MachineConfig& machine,
                                             const InstructionSet& instructions);

}  // namespace rasterlab
