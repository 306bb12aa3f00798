// The lines that stand for several instructions: `let`, and the blocks of `if` and `while`.
#pragma once

#include "assembler/formula_code.hpp"

namespace rasterlab {

inline constexpr std::array<std::string_view, 6> structure_words{"let",   "if",    "else",
                                                                 "endif", "while", "endwhile"};

class Structure {
public:
    Structure(const ParsedProgram& parsed, const InstructionSet& instructions, Symbols& symbols,
              ErrorList& errors);

    /// For each instruction's statement, in order; any other line is left alone. Throws
    /// StatementError.
    void read(const Statement& statement);
    /// Lists an error for each block that is still open.
    void close_blocks();

    /// Null for a plain instruction.
    [[nodiscard]] const std::vector<Piece>* pieces_of(const Statement& statement) const;
    [[nodiscard]] int targets() const { return targets_; }

private:
    struct Block {
        const Statement* opening;
        bool is_loop;
        Piece::Target end;
        /// A loop's test; or the next branch of an `if`, until its last `else`.
        std::optional<Piece::Target> next;
    };

    void read_let(const Token& head, Tokens tokens, FormulaCode& code);
    void read_else(const Token& head, Tokens tokens, FormulaCode& code);
    void read_end(const Token& head, bool of_loop, FormulaCode& code);
    void jump_unless(const Token& head, Tokens condition, Piece::Target target, FormulaCode& code);
    void refuse_open(const Block& block);
    /// Of that kind. Those within it are errors, and are closed.
    Block& innermost(const Token& head, bool is_loop);
    [[nodiscard]] std::string_view word_of(const Token& token) const;

    const ParsedProgram& parsed_;
    Symbols& symbols_;
    ErrorList& errors_;
    std::unordered_map<int, std::string_view> words_;  ///< by their spelling's number
    std::unordered_map<const Statement*, std::vector<Piece>> pieces_;
    std::vector<Block> open_;
    int targets_ = 0;
};

}  // namespace rasterlab
