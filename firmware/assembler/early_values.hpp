#pragma once

#include "assembler/symbols.hpp"

namespace rasterlab {

/// The values that `.if` and `.rept` ask for while a program is still being read. They see the
/// machine's symbols, and the `.equ` lines above them.
class EarlyValues {
public:
    /// `machine` is null if it is not known yet.
    EarlyValues(const ParsedProgram& parsed, const MachineConfig* machine)
        : parsed_(parsed), machine_(machine) {}

    /// For a line of the main program or of a `test`. Throws StatementError; but gives nothing
    /// where the machine might have helped.
    std::optional<std::int32_t> number(Tokens tokens, int test, std::int32_t low, std::int32_t high,
                                       std::string_view what);

private:
    void catch_up(int test);

    const ParsedProgram& parsed_;
    const MachineConfig* machine_;
    std::vector<Resource> strings_;
    std::optional<Symbols> symbols_;
    int test_ = main_program;
    std::size_t declared_ = 0;  ///< statements
};

}  // namespace rasterlab
