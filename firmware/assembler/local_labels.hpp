#pragma once

#include "assembler/parsed_program.hpp"

namespace rasterlab {

/// A label that starts with a dot belongs to the label above it. Where several have the same name,
/// this gives each a name of its own, and its uses too. A name that is defined only once stays
/// visible everywhere, as in programs from before local labels.
void separate_local_labels(ParsedProgram& program);

}  // namespace rasterlab
