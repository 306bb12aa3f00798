#pragma once

#include "assembler/label_slips.hpp"
#include "assembler/structure.hpp"

namespace rasterlab {

/// Appends instructions to a program, checking their operands against the instruction table.
class Encoder {
public:
    Encoder(const ParsedProgram& parsed, const InstructionSet& instructions, Symbols& symbols,
            Program& program)
        : parsed_(parsed), instructions_(instructions), symbols_(symbols), program_(program) {}

    /// Throws StatementError.
    void encode(const Statement& statement);
    /// For a line of `Structure`. `addresses` has that of each target.
    void encode_pieces(const Statement& statement, std::span<const Piece> pieces,
                       std::span<const int> addresses);
    void encode_halt(Location at);
    /// Those that may be slips: all but labels of code as the target of a jump.
    [[nodiscard]] const std::vector<LabelUse>& label_uses() const { return label_uses_; }

private:
    int opcode_of(const std::string& mnemonic, Location at);
    [[noreturn]] static void refuse_count(const Instruction& instruction,
                                          std::span<const Tokens> operands, Location at);
    void add_argument(const OperandSpec& spec, Tokens operand);
    void add_formula_constant(const OperandSpec& spec, Tokens operand, bool is_address);
    void add_contours(const OperandSpec& spec, std::span<const Tokens> operands, Location at);
    void add_contour(const OperandSpec& spec, std::span<const Tokens> coordinates, Location at);

    const ParsedProgram& parsed_;
    const InstructionSet& instructions_;
    Symbols& symbols_;
    Program& program_;
    std::unordered_map<std::string, int> opcodes_;
    std::vector<LabelUse> label_uses_;
};

}  // namespace rasterlab
