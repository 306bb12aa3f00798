// The grammar of expressions, which is C's. Constants and `let` share it.
#pragma once

#include <fmt/format.h>

#include "assembler/parsed_program.hpp"
#include "program/arithmetic.hpp"

namespace rasterlab {

struct BinaryOperator {
    std::string_view sign;
    int precedence;
    arithmetic::Binary apply;
    std::string_view mnemonic{};  ///< of a comparison, the jump that is taken if it holds
    std::string_view opposite{};  ///< only of a comparison: the jump that is taken if it does not
};

template <typename Holds>
constexpr std::int32_t truth(std::int64_t a, std::int64_t b) {
    return Holds{}(a, b) ? 1 : 0;
}

inline constexpr auto binary_operators = std::to_array<BinaryOperator>({
    {"||", 1, truth<std::logical_or<>>},
    {"&&", 2, truth<std::logical_and<>>},
    {"|", 3, arithmetic::bit_or, "or"},
    {"^", 4, arithmetic::bit_xor, "xor"},
    {"&", 5, arithmetic::bit_and, "and"},
    {"==", 6, truth<std::equal_to<>>, "jump_eq", "jump_ne"},
    {"!=", 6, truth<std::not_equal_to<>>, "jump_ne", "jump_eq"},
    {"<", 7, truth<std::less<>>, "jump_lt", "jump_ge"},
    {"<=", 7, truth<std::less_equal<>>, "jump_le", "jump_gt"},
    {">", 7, truth<std::greater<>>, "jump_gt", "jump_le"},
    {">=", 7, truth<std::greater_equal<>>, "jump_ge", "jump_lt"},
    {"<<", 8, arithmetic::shift_left, "shl"},
    {">>", 8, arithmetic::shift_right, "shr"},
    {"+", 9, arithmetic::add, "add"},
    {"-", 9, arithmetic::subtract, "sub"},
    {"*", 10, arithmetic::multiply, "mul"},
    {"/", 10, arithmetic::divide, "div"},
    {"%", 10, arithmetic::remainder, "mod"},
});

/// Null if `token` is none.
inline const BinaryOperator* binary_operator(const Token& token) {
    const auto found = std::ranges::find_if(
        binary_operators, [&](const BinaryOperator& op) { return token.is(op.sign); });
    return found == binary_operators.end() ? nullptr : &*found;
}

inline StatementError nested_too_deeply(Location at) {
    return {at,
            fmt::format("brackets, operators and .equ names are nested deeper than the limit of {}",
                        max_expression_depth)};
}

/// Reads tokens, and lets a `Meaning` make a result of each part. That has `atom`, `unary`,
/// `binary` and `choice`; the last two get functions that read the parts still to come. If it also
/// has `data_word` and `call`, then `[address]` and `name(a, b)` are allowed; if not, it has
/// `frame` for `name[n]`. Throws StatementError.
template <typename Meaning>
class Grammar {
public:
    using Result = typename Meaning::Result;

    /// `tokens` is not empty.
    Grammar(Tokens tokens, Meaning& meaning)
        : rest_(tokens), last_(tokens.back().at), meaning_(meaning) {}

    /// `depth` counts the nesting so far.
    Result whole(int depth) {
        const Result value = conditional(depth);
        if (next_is(")")) fail("this ')' has no '('");
        if (next_is("=")) fail("'=' cannot stand here; a comparison is written '=='");
        if (!rest_.empty())
            fail(runs ? "expected an operator before this"
                      : "expected a comma or an operator before this");
        return value;
    }

private:
    static constexpr bool runs = requires { &Meaning::data_word; };

    [[noreturn]] void fail(const std::string& message) const {
        if (!rest_.empty() && rest_.front().kind == Token::Kind::invalid) throw StatementError{};
        throw StatementError{rest_.empty() ? last_ : rest_.front().at, message};
    }

    [[nodiscard]] bool next_is(std::string_view sign) const {
        return !rest_.empty() && rest_.front().is(sign);
    }

    const Token& take() {
        const Token& token = rest_.front();
        rest_ = rest_.subspan(1);
        return token;
    }

    void expect(std::string_view sign) {
        if (!next_is(sign))
            fail(fmt::format("expected '{}'{}", sign, rest_.empty() ? " after this" : ""));
        take();
    }

    /// `result` was made of the tokens from `start` up to here.
    Result spanning(Tokens start, Result result) {
        if constexpr (runs) meaning_.note_tokens(result, start.first(start.size() - rest_.size()));
        return result;
    }

    Result conditional(int depth) {
        const Tokens start = rest_;
        const Result condition = binary(1, depth);
        if (!next_is("?")) return condition;
        const auto when_true = [&] { return conditional(depth + 1); };
        const auto when_false = [&] {
            expect(":");
            return conditional(depth + 1);
        };
        return spanning(start, meaning_.choice(take(), condition, when_true, when_false));
    }

    Result binary(int least_precedence, int depth) {
        const Tokens start = rest_;
        Result value = unary(depth);
        while (!rest_.empty()) {
            const BinaryOperator* found = binary_operator(rest_.front());
            if (found == nullptr || found->precedence < least_precedence) break;
            const auto right = [&] { return binary(found->precedence + 1, depth); };
            value = spanning(start, meaning_.binary(take(), *found, value, right));
        }
        return value;
    }

    Result unary(int depth) {
        if (depth > max_expression_depth)
            throw nested_too_deeply(rest_.empty() ? last_ : rest_.front().at);
        const Tokens start = rest_;
        if (!next_is("-") && !next_is("+") && !next_is("~") && !next_is("!"))
            return spanning(start, primary(depth));
        const Token& sign = take();
        return spanning(start, meaning_.unary(sign, unary(depth + 1)));
    }

    Result enclosed(int depth, std::string_view closing) {
        take();
        const Result value = conditional(depth + 1);
        expect(closing);
        return value;
    }

    Result primary(int depth) {
        if (rest_.empty()) fail("expected a value after this");
        if (next_is("(")) return enclosed(depth, ")");
        if constexpr (runs) {
            if (next_is("[")) return meaning_.data_word(enclosed(depth, "]"));
            if (rest_.size() > 1 && rest_[0].is_name() && rest_[1].is("(")) return call(depth);
        }
        if (next_is("[")) fail("only 'let', 'if' and 'while' can read a data word with [ ]");
        if (rest_.front().kind == Token::Kind::sign || rest_.front().kind == Token::Kind::invalid)
            fail("expected a value here");
        const Result value = meaning_.atom(take(), depth);
        if constexpr (!runs) {
            if (next_is("[")) {
                const Location at = rest_.front().at;
                return meaning_.frame(value, enclosed(depth, "]"), at);
            }
        } else if (next_is("[")) {
            fail("a word of a table is written [table + n]");
        }
        return value;
    }

    Result call(int depth)
        requires runs
    {
        const Token& name = take();
        std::vector<Result> arguments;
        while (arguments.empty() || next_is(",")) {
            take();
            arguments.push_back(conditional(depth + 1));
        }
        expect(")");
        return meaning_.call(name, std::move(arguments));
    }

    Tokens rest_;
    Location last_;
    Meaning& meaning_;
};

}  // namespace rasterlab
