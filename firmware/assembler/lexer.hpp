#pragma once

#include "assembler/error_list.hpp"
#include "assembler/token.hpp"

namespace rasterlab {

/// The tokens of the line at `line`, up to its comment. A fault goes to `errors`, and ends the
/// line with an invalid token.
std::vector<Token> scan_line(const Sources& sources, Location line, Spellings& spellings,
                             ErrorList& errors);

/// The pieces between the commas that no bracket encloses. Throws StatementError for an empty one.
std::vector<Tokens> split_operands(Tokens tokens);

}  // namespace rasterlab
