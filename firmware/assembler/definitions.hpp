#pragma once

#include "assembler/symbols.hpp"

namespace rasterlab {

/// Makes the resources that `.font`, `.image`, `.palette`, `.ramp`, `.mesh`, `.crop`, `.frames` and
/// blocks define.
class Definitions {
public:
    Definitions(const ParsedProgram& parsed, const MachineConfig& machine, Files& files,
                Symbols& symbols, ErrorList& errors, Program& program)
        : parsed_(parsed),
          machine_(machine),
          files_(files),
          symbols_(symbols),
          errors_(errors),
          program_(program) {}

    // These throw StatementError, or InputError for a fault in a file.

    /// Adds it to the program, and gives its index.
    int define(const Statement& statement);
    WordTable words(const Statement& statement);

private:
    using OperandList = std::span<const Tokens>;

    Resource make(const Statement& statement);
    int add(Resource resource, const Statement& statement);
    std::string path_of(Tokens operand);
    Font font(const Statement& statement, OperandList operands);
    Image image(const Statement& statement, OperandList operands);
    void apply_image_option(Tokens operand, ImageOptions& options);
    Palette palette(const Statement& statement, OperandList operands);
    Palette ramp(const Statement& statement, OperandList operands);
    Image picture(const Statement& statement, OperandList operands);
    Mesh mesh(const Statement& statement, OperandList operands);
    int picture_named(Tokens operand);
    Resource crop(const Statement& statement, OperandList operands);
    Frames frames(const Statement& statement, OperandList operands);
    DacCodes color(Tokens operand);
    Palette checked_against_table(Palette palette, const Statement& statement);

    const ParsedProgram& parsed_;
    const MachineConfig& machine_;
    Files& files_;
    Symbols& symbols_;
    ErrorList& errors_;
    Program& program_;
    std::int64_t bytes_ = 0;
    std::map<int, MeshFit> fits_;  ///< by the index of their mesh
};

}  // namespace rasterlab
