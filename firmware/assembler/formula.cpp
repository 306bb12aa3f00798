#include "assembler/formula.hpp"

#include <fmt/ranges.h>

namespace rasterlab {
namespace {

/// An instruction that a formula can call, with the operands that follow its register.
struct FormulaFunction {
    std::string_view mnemonic;
    std::size_t least_operands;
    std::size_t most_operands;
};

constexpr auto formula_functions = std::to_array<FormulaFunction>({{"abs", 1, 1},
                                                                   {"min", 2, 2},
                                                                   {"max", 2, 2},
                                                                   {"muldiv", 3, 3},
                                                                   {"sqrt", 1, 1},
                                                                   {"sin", 1, 2},
                                                                   {"cos", 1, 2},
                                                                   {"atan2", 2, 2},
                                                                   {"random", 1, 1},
                                                                   {"key", 1, 1},
                                                                   {"read_pixel", 2, 2}});

}  // namespace

Tokens literal_tokens(std::int32_t value) {
    static constexpr std::array<Token, 3> tokens{
        {{Token::Kind::number, -1}, {Token::Kind::number, 0}, {Token::Kind::number, 1}}};
    return std::span(tokens).subspan(to_size(value + 1), 1);
}

Formula* Formulas::add(Formula formula) {
    for (const Formula* part : formula.parts) {
        formula.reads |= part->reads;
        formula.is_constant = formula.is_constant && part->is_constant;
        formula.height = std::max(formula.height, part->height + 1);
    }
    if (formula.is_constant) formula.height = 0;
    return &all_.emplace_back(std::move(formula));
}

void Formulas::note_tokens(Formula* formula, Tokens tokens) {
    formula->tokens = tokens;
    if (formula->height > max_expression_depth) throw nested_too_deeply(tokens.back().at);
}

Formula* Formulas::atom(const Token& token, int /*depth*/) {
    const std::optional<int> number = symbols_.register_named(token);
    if (!number) return add({});
    return add({.kind = Formula::Kind::in_register,
                .reads = RegisterSet().set(to_size(*number)),
                .register_number = *number,
                .is_constant = false});
}

Formula* Formulas::unary(const Token& sign, Formula* operand) {
    if (sign.is("+")) return operand;
    if (sign.is("!")) return add({Formula::Kind::negation, {operand}});
    const bool negates = sign.is("-");
    const Formula* literal = add({.tokens = literal_tokens(negates ? 0 : -1)});
    return add({Formula::Kind::instruction, {literal, operand}, negates ? "sub" : "xor"});
}

Formula* Formulas::combine(const BinaryOperator& op, const Formula& left, const Formula& right) {
    using Kind = Formula::Kind;
    Kind kind = op.opposite.empty() ? Kind::instruction : Kind::comparison;
    if (op.mnemonic.empty()) kind = op.sign == "&&" ? Kind::both : Kind::either;
    return add({kind, {&left, &right}, op.mnemonic, op.opposite});
}

/// `load` and `store` add an offset themselves.
Formula* Formulas::data_word(const Formula* address) {
    const bool has_offset = !address->is_constant && address->mnemonic == "add";
    return add({.kind = Formula::Kind::instruction,
                .parts = has_offset ? address->parts : std::vector{address},
                .mnemonic = "load",
                .is_constant = false});
}

Formula* Formulas::call(const Token& name, const std::vector<Formula*>& arguments) {
    const std::string word = lowercase(spellings_.name(name.value));
    const auto function = std::ranges::find(formula_functions, word, &FormulaFunction::mnemonic);
    if (function == formula_functions.end()) {
        std::vector<std::string_view> names;
        std::ranges::transform(formula_functions, std::back_inserter(names),
                               &FormulaFunction::mnemonic);
        throw StatementError{name.at, fmt::format("'{}' is not a function; there are {}", word,
                                                  fmt::join(names, ", "))};
    }
    const auto [mnemonic, least, most] = *function;
    if (arguments.size() < least || arguments.size() > most)
        throw StatementError{name.at,
                             fmt::format("'{}' takes {}{} value{}, but has {} here", word, least,
                                         most > least ? fmt::format(" or {}", most) : "",
                                         most == 1 ? "" : "s", arguments.size())};
    return add({.kind = Formula::Kind::instruction,
                .parts = {arguments.begin(), arguments.end()},
                .mnemonic = mnemonic,
                .is_constant = false});
}

}  // namespace rasterlab
