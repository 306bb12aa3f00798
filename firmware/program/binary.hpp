// The binary form of a display list (.dlb). docs/binary-format.md has the layout.
#pragma once

#include "program/program.hpp"

namespace rasterlab {

inline constexpr std::string_view binary_magic{
    "\x89"
    "DLB",
    4};
/// The newest. A program is written in the oldest version that can hold it.
inline constexpr std::uint32_t binary_version = 3;

/// Equal programs give equal bytes. Resources that no instruction uses are left out.
std::string encode_program(const Program& program);

/// Checks all that the processor relies on. Throws InputError, without a file's name.
Program decode_program(std::string_view bytes, const InstructionSet& instructions);

}  // namespace rasterlab
