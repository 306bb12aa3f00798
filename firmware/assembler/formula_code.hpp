// Turns formulas into instructions, one for each operator. Where it needs a register for a part, it
// saves one with `push` and gives it back with `pop`.
#pragma once

#include <variant>

#include "assembler/formula.hpp"

namespace rasterlab {

/// An instruction that the assembler wrote, or a place that such an instruction jumps to.
struct Piece {
    struct Register {
        int number;
    };
    struct Target {
        int number;
    };
    using Operand = std::variant<Tokens, Register, Target>;

    std::string_view mnemonic{};  ///< empty for the place of the target that is its only operand
    std::vector<Operand> operands{};
};

/// Appends to the pieces of one line. Members throw StatementError.
class FormulaCode {
public:
    /// `targets` counts those of the whole program.
    FormulaCode(std::vector<Piece>& pieces, int& targets) : pieces_(pieces), targets_(targets) {}

    /// `place` is a register or a data word.
    void assign(const Formula& place, const Formula& value);
    /// Jumps if `condition` is true (not 0) or false, as `sense` says. It may change `spare`.
    void branch(const Formula& condition, bool sense, Piece::Target target,
                std::optional<int> spare = {});
    void jump(Piece::Target target) { pieces_.push_back({"jump", {target}}); }
    void place(Piece::Target target) { pieces_.push_back({{}, {target}}); }
    Piece::Target new_target() { return {targets_++}; }

private:
    struct Prepared {
        std::vector<Piece::Operand> operands;
        std::vector<int> borrowed;  ///< in the order of their `push`
    };

    void compute(const Formula& formula, int result);
    void choose(const Formula& condition, const Formula& when_true, const Formula& when_false,
                int result);
    void compare(std::span<const Formula* const> parts, std::string_view taken,
                 std::string_view not_taken, Piece::Target target, std::optional<int> spare);
    Prepared prepare(std::span<const Formula* const> parts, std::optional<int> spare);
    void give_back(const Prepared& prepared);

    std::vector<Piece>& pieces_;
    int& targets_;
};

}  // namespace rasterlab
