#include <fmt/format.h>

#include "assembler/symbols.hpp"
#include "program/arithmetic.hpp"

namespace rasterlab {
namespace {

struct BinaryOperator {
    std::string_view sign;
    int precedence;
    arithmetic::Binary apply;
};

template <typename Holds>
constexpr std::int32_t truth(std::int64_t a, std::int64_t b) {
    return Holds{}(a, b) ? 1 : 0;
}

constexpr auto binary_operators = std::to_array<BinaryOperator>({
    {"||", 1, truth<std::logical_or<>>},
    {"&&", 2, truth<std::logical_and<>>},
    {"|", 3, arithmetic::bit_or},
    {"^", 4, arithmetic::bit_xor},
    {"&", 5, arithmetic::bit_and},
    {"==", 6, truth<std::equal_to<>>},
    {"!=", 6, truth<std::not_equal_to<>>},
    {"<", 7, truth<std::less<>>},
    {"<=", 7, truth<std::less_equal<>>},
    {">", 7, truth<std::greater<>>},
    {">=", 7, truth<std::greater_equal<>>},
    {"<<", 8, arithmetic::shift_left},
    {">>", 8, arithmetic::shift_right},
    {"+", 9, arithmetic::add},
    {"-", 9, arithmetic::subtract},
    {"*", 10, arithmetic::multiply},
    {"/", 10, arithmetic::divide},
    {"%", 10, arithmetic::remainder},
});

/// `live` is false in a branch that `&&`, `||` or `?:` skips, where dividing by zero is harmless.
class Evaluator {
public:
    Evaluator(Tokens tokens, Symbols& symbols, const OperandSpec* keywords)
        : rest_(tokens), last_(tokens.back().at), symbols_(symbols), keywords_(keywords) {}

    Value whole(int depth) {
        const Value value = conditional(depth, true);
        if (!rest_.empty())
            fail(rest_.front().is(")") ? "this ')' has no '('"
                                       : "expected a comma or an operator before this");
        return value;
    }

private:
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

    [[nodiscard]] std::int32_t operand_of(const Token& sign, Value value) const {
        if (value.kind == Value::Kind::number) return value.number;
        throw StatementError{
            sign.at, fmt::format("{} cannot be part of an expression{}", symbols_.describe(value),
                                 value.kind == Value::Kind::register_number
                                     ? "; compute with add, sub, mul and the like"
                                     : "")};
    }

    Value conditional(int depth, bool live) {
        const Value condition = binary(1, depth, live);
        if (!next_is("?")) return condition;
        const bool holds = operand_of(take(), condition) != 0;
        const Value when_true = conditional(depth + 1, live && holds);
        expect(":");
        const Value when_false = conditional(depth + 1, live && !holds);
        return holds ? when_true : when_false;
    }

    Value binary(int least_precedence, int depth, bool live) {
        Value value = unary(depth, live);
        while (!rest_.empty()) {
            const auto* const found = std::ranges::find_if(
                binary_operators, [&](const BinaryOperator& op) { return next_is(op.sign); });
            if (found == binary_operators.end() || found->precedence < least_precedence) break;
            const Token& sign = take();
            const std::int32_t left = operand_of(sign, value);
            const bool decided = (sign.is("&&") && left == 0) || (sign.is("||") && left != 0);
            const std::int32_t right =
                operand_of(sign, binary(found->precedence + 1, depth, live && !decided));
            const bool undefined = right == 0 && arithmetic::divides(found->apply);
            if (undefined && live) throw StatementError{sign.at, "division by zero"};
            value = {.number = undefined ? 0 : found->apply(left, right)};
        }
        return value;
    }

    Value unary(int depth, bool live) {
        if (depth > max_expression_depth)
            fail(fmt::format(
                "brackets, operators and .equ names are nested deeper than the limit of {}",
                max_expression_depth));
        if (!next_is("-") && !next_is("+") && !next_is("~") && !next_is("!"))
            return primary(depth, live);
        const Token& sign = take();
        const std::int32_t value = operand_of(sign, unary(depth + 1, live));
        if (sign.is("!")) return {.number = value == 0 ? 1 : 0};
        if (sign.is("~")) return {.number = ~value};
        return {.number = sign.is("-") ? arithmetic::subtract(0, value) : value};
    }

    Value primary(int depth, bool live) {
        if (rest_.empty()) fail("expected a value after this");
        if (next_is("(")) {
            take();
            const Value value = conditional(depth + 1, live);
            expect(")");
            return value;
        }
        if (rest_.front().kind == Token::Kind::sign || rest_.front().kind == Token::Kind::invalid)
            fail("expected a value here");
        const Token& token = take();
        return token.kind == Token::Kind::number ? Value{.number = token.value}
                                                 : symbols_.value_of(token, keywords_, depth);
    }

    Tokens rest_;
    Location last_;
    Symbols& symbols_;
    const OperandSpec* keywords_;
};

}  // namespace

Value evaluate_expression(Tokens tokens, Symbols& symbols, const OperandSpec* keywords, int depth) {
    return Evaluator(tokens, symbols, keywords).whole(depth);
}

}  // namespace rasterlab
