#pragma once

#include "program/program.hpp"

namespace rasterlab {

struct Listing {
    std::string text;        ///< assembles to the same binary, on any machine
    std::vector<int> lines;  ///< for each instruction, its line in the text
};

Listing disassemble(const Program& program);

/// Gives a decoded binary its own listing as source, so that faults and profiles name lines.
void attach_listing(Program& program, const std::string& file_name);

}  // namespace rasterlab
