// An expression that is worked out while the program runs, as a tree.
#pragma once

#include <bitset>

#include "assembler/grammar.hpp"
#include "assembler/symbols.hpp"

namespace rasterlab {

using RegisterSet = std::bitset<register_count>;

struct Formula {
    enum class Kind : std::uint8_t {
        number,       ///< or any name but a register's
        in_register,  ///< the one of `reads`
        instruction,  ///< `mnemonic` writes it to a register, from its parts
        comparison,
        negation,  ///< `!`
        both,      ///< `&&`
        either,    ///< `||`
        choice,    ///< `?:`
    };

    Kind kind = Kind::number;
    std::vector<const Formula*> parts{};
    std::string_view mnemonic{};  ///< as in `BinaryOperator`
    std::string_view opposite{};
    Tokens tokens{};
    RegisterSet reads{};
    int register_number = 0;
    int height = 0;
    bool is_constant = true;  ///< then its `tokens` give its value

    /// Whether an instruction can take it as it is.
    [[nodiscard]] bool is_operand() const { return is_constant || kind == Kind::in_register; }
    [[nodiscard]] bool is_data_word() const { return mnemonic == "load"; }
};

/// Makes and owns the formulas of one line. Members throw StatementError.
class Formulas {
public:
    using Result = Formula*;

    Formulas(const Spellings& spellings, Symbols& symbols)
        : spellings_(spellings), symbols_(symbols) {}

    const Formula& read(Tokens tokens) { return *Grammar(tokens, *this).whole(0); }
    Formula* combine(const BinaryOperator& op, const Formula& left, const Formula& right);

    // For the grammar.
    Formula* atom(const Token& token, int depth);
    Formula* unary(const Token& sign, Formula* operand);
    template <typename Read>
    Formula* binary(const Token& /*sign*/, const BinaryOperator& op, const Formula* left,
                    const Read& right) {
        return combine(op, *left, *right());
    }
    template <typename ReadTrue, typename ReadFalse>
    Formula* choice(const Token& /*sign*/, const Formula* condition, const ReadTrue& when_true,
                    const ReadFalse& when_false) {
        return add({Formula::Kind::choice, {condition, when_true(), when_false()}});
    }
    Formula* data_word(const Formula* address);
    Formula* call(const Token& name, const std::vector<Formula*>& arguments);
    static void note_tokens(Formula* formula, Tokens tokens);

private:
    Formula* add(Formula formula);

    const Spellings& spellings_;
    Symbols& symbols_;
    std::deque<Formula> all_;
};

/// A constant -1, 0 or 1 that the source does not spell.
Tokens literal_tokens(std::int32_t value);

}  // namespace rasterlab
