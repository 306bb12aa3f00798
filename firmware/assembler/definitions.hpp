#pragma once

#include "assembler/symbols.hpp"

namespace rasterlab {

/// Makes the resources that `.font`, `.image`, `.palette`, `.ramp`, `.mesh` and blocks define.
class Definitions {
public:
    Definitions(const ParsedProgram& parsed, const MachineConfig& machine, Files& files,
                Symbols& symbols, Program& program)
        : parsed_(parsed), machine_(machine), files_(files), symbols_(symbols), program_(program) {}

    /// Throws StatementError, or InputError for a fault in a file.
    Resource make(const Statement& statement);

private:
    using OperandList = std::span<const Tokens>;

    std::string path_of(Tokens operand);
    Font font(const Statement& statement, OperandList operands);
    Image image(const Statement& statement, OperandList operands);
    void apply_image_option(Tokens operand, ImageOptions& options);
    Palette palette(const Statement& statement, OperandList operands);
    Palette ramp(const Statement& statement, OperandList operands);
    Image picture(const Statement& statement, OperandList operands);
    Mesh mesh(const Statement& statement, OperandList operands);
    DacCodes color(Tokens operand);
    Palette checked_against_table(Palette palette, const Statement& statement);

    const ParsedProgram& parsed_;
    const MachineConfig& machine_;
    Files& files_;
    Symbols& symbols_;
    Program& program_;
};

}  // namespace rasterlab
