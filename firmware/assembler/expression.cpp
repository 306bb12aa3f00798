// Constant expressions.
#include "assembler/grammar.hpp"
#include "assembler/symbols.hpp"

namespace rasterlab {
namespace {

class Evaluator {
public:
    using Result = Value;

    Evaluator(Symbols& symbols, const OperandSpec* keywords)
        : symbols_(symbols), keywords_(keywords) {}

    Value atom(const Token& token, int depth) {
        return token.kind == Token::Kind::number ? Value{.number = token.value}
                                                 : symbols_.value_of(token, keywords_, depth);
    }

    [[nodiscard]] Value frame(Value frames, Value number, Location at) const {
        return symbols_.frame_of(frames, number, at);
    }

    [[nodiscard]] Value unary(const Token& sign, Value operand) const {
        const std::int32_t value = operand_of(sign, operand);
        if (sign.is("!")) return {.number = value == 0 ? 1 : 0};
        if (sign.is("~")) return {.number = ~value};
        return {.number = sign.is("-") ? arithmetic::subtract(0, value) : value};
    }

    template <typename Read>
    Value binary(const Token& sign, const BinaryOperator& op, Value first, const Read& second) {
        const std::int32_t left = operand_of(sign, first);
        const bool decided = (sign.is("&&") && left == 0) || (sign.is("||") && left != 0);
        const std::int32_t right = operand_of(sign, read_part(second, !decided));
        const bool undefined = right == 0 && arithmetic::divides(op.apply);
        if (undefined && is_live_) throw StatementError{sign.at, "division by zero"};
        return {.number = undefined ? 0 : op.apply(left, right)};
    }

    template <typename ReadTrue, typename ReadFalse>
    Value choice(const Token& sign, Value condition, const ReadTrue& read_true,
                 const ReadFalse& read_false) {
        const bool holds = operand_of(sign, condition) != 0;
        const Value when_true = read_part(read_true, holds);
        const Value when_false = read_part(read_false, !holds);
        return holds ? when_true : when_false;
    }

private:
    template <typename Read>
    Value read_part(const Read& read, bool is_used) {
        const bool was_live = std::exchange(is_live_, is_live_ && is_used);
        const Value value = read();
        is_live_ = was_live;
        return value;
    }

    [[nodiscard]] std::int32_t operand_of(const Token& sign, Value value) const {
        if (value.kind == Value::Kind::number) return value.number;
        throw StatementError{
            sign.at, fmt::format("{} cannot be part of an expression{}", symbols_.describe(value),
                                 value.kind == Value::Kind::register_number
                                     ? " here; compute the value first, with 'let'"
                                     : "")};
    }

    Symbols& symbols_;
    const OperandSpec* keywords_;
    /// False in a part that `&&`, `||` or `?:` skips, where dividing by zero is harmless.
    bool is_live_ = true;
};

}  // namespace

Value evaluate_expression(Tokens tokens, Symbols& symbols, const OperandSpec* keywords, int depth) {
    Evaluator evaluator(symbols, keywords);
    return Grammar(tokens, evaluator).whole(depth);
}

}  // namespace rasterlab
