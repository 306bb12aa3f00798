#include "assembler/formula_code.hpp"

#include <numeric>

namespace rasterlab {
namespace {

using FormulaKind = Formula::Kind;

Piece::Operand operand_for(const Formula& formula) {
    if (formula.is_constant) return formula.tokens;
    return Piece::Register{formula.register_number};
}

/// A register for each part that needs one, if they are worked out in `order`. No part's result
/// may overwrite what is still to be read.
std::optional<std::vector<int>> registers_for(std::span<const Formula* const> parts,
                                              std::span<const std::size_t> order,
                                              std::optional<int> spare) {
    RegisterSet held;
    for (const Formula* part : parts) held |= part->is_operand() ? part->reads : RegisterSet();
    std::vector<int> registers(parts.size());
    for (std::size_t i = 0; i < order.size(); ++i) {
        if (parts[order[i]]->is_operand()) continue;
        RegisterSet busy = held;
        for (const std::size_t later : order.subspan(i + 1)) busy |= parts[later]->reads;
        if (busy.all()) return std::nullopt;
        int chosen = spare && !busy[to_size(*spare)] ? *spare : register_count - 1;
        while (busy[to_size(chosen)]) --chosen;
        registers[order[i]] = chosen;
        held.set(to_size(chosen));
    }
    return registers;
}

bool has_short_form(std::string_view mnemonic) {
    return std::ranges::count(binary_operators, mnemonic, &BinaryOperator::mnemonic) > 0 ||
           mnemonic == "min" || mnemonic == "max";
}

}  // namespace

/// From left to right, unless the right part reads so many registers that none is left.
FormulaCode::Prepared FormulaCode::prepare(std::span<const Formula* const> parts,
                                           std::optional<int> spare) {
    std::vector<std::size_t> order(parts.size());
    std::iota(order.begin(), order.end(), 0);
    std::optional<std::vector<int>> registers = registers_for(parts, order, spare);
    while (!registers) {
        if (!std::ranges::next_permutation(order).found)
            throw StatementError{parts.back()->tokens.front().at,
                                 "this expression reads every register, so none is left to work "
                                 "with; split it into two lines"};
        registers = registers_for(parts, order, spare);
    }
    Prepared prepared{std::vector<Piece::Operand>(parts.size()), {}};
    for (const std::size_t i : order) {
        if (parts[i]->is_operand()) {
            prepared.operands[i] = operand_for(*parts[i]);
            continue;
        }
        const Piece::Register own{(*registers)[i]};
        if (own.number != spare) {
            pieces_.push_back({"push", {own}});
            prepared.borrowed.push_back(own.number);
        }
        compute(*parts[i], own.number);
        prepared.operands[i] = own;
    }
    return prepared;
}

void FormulaCode::give_back(const Prepared& prepared) {
    for (std::size_t i = prepared.borrowed.size(); i-- > 0;)
        pieces_.push_back({"pop", {Piece::Register{prepared.borrowed[i]}}});
}

/// The formula may read `result`.
void FormulaCode::compute(const Formula& formula, int result) {
    if (formula.is_operand()) {
        pieces_.push_back({"mov", {Piece::Register{result}, operand_for(formula)}});
    } else if (formula.kind == FormulaKind::choice) {
        choose(*formula.parts[0], *formula.parts[1], *formula.parts[2], result);
    } else if (formula.kind != FormulaKind::instruction) {
        choose(formula, {.tokens = literal_tokens(1)}, {.tokens = literal_tokens(0)}, result);
    } else {
        const Prepared prepared = prepare(formula.parts, result);
        Piece piece{formula.mnemonic, prepared.operands};
        const auto* first = std::get_if<Piece::Register>(&prepared.operands.front());
        if (first == nullptr || first->number != result || !has_short_form(formula.mnemonic))
            piece.operands.insert(piece.operands.begin(), Piece::Register{result});
        pieces_.push_back(std::move(piece));
        give_back(prepared);
    }
}

void FormulaCode::choose(const Formula& condition, const Formula& when_true,
                         const Formula& when_false, int result) {
    const Piece::Target otherwise = new_target();
    const Piece::Target done = new_target();
    const bool is_read_later = (when_true.reads | when_false.reads)[to_size(result)];
    branch(condition, false, otherwise, is_read_later ? std::nullopt : std::optional(result));
    compute(when_true, result);
    jump(done);
    place(otherwise);
    compute(when_false, result);
    place(done);
}

void FormulaCode::compare(std::span<const Formula* const> parts, std::string_view taken,
                          std::string_view not_taken, Piece::Target target,
                          std::optional<int> spare) {
    const Prepared prepared = prepare(parts, spare);
    if (prepared.borrowed.empty()) {
        pieces_.push_back({taken, {prepared.operands[0], prepared.operands[1], target}});
        return;
    }
    // Both ways must give the registers back.
    const Piece::Target stays = new_target();
    pieces_.push_back({not_taken, {prepared.operands[0], prepared.operands[1], stays}});
    give_back(prepared);
    jump(target);
    place(stays);
    give_back(prepared);
}

void FormulaCode::branch(const Formula& condition, bool sense, Piece::Target target,
                         std::optional<int> spare) {
    const auto& parts = condition.parts;
    const bool is_logic =
        condition.kind == FormulaKind::both || condition.kind == FormulaKind::either;
    if (condition.kind == FormulaKind::comparison) {
        compare(parts, sense ? condition.mnemonic : condition.opposite,
                sense ? condition.opposite : condition.mnemonic, target, spare);
    } else if (condition.kind == FormulaKind::negation) {
        branch(*parts[0], !sense, target, spare);
    } else if (is_logic && !condition.is_constant) {
        const bool deciding = condition.kind == FormulaKind::either;
        const Piece::Target past = new_target();
        const bool is_read_later = spare && parts[1]->reads[to_size(*spare)];
        branch(*parts[0], deciding, deciding == sense ? target : past,
               is_read_later ? std::nullopt : spare);
        branch(*parts[1], sense, target, spare);
        place(past);
    } else {
        const Formula zero{.tokens = literal_tokens(0)};
        compare(std::array{&condition, &zero}, sense ? "jump_ne" : "jump_eq",
                sense ? "jump_eq" : "jump_ne", target, spare);
    }
}

void FormulaCode::assign(const Formula& place, const Formula& value) {
    if (!place.is_data_word()) {
        compute(value, place.register_number);
        return;
    }
    std::vector parts{&value};
    parts.insert(parts.end(), place.parts.begin(), place.parts.end());
    const Prepared prepared = prepare(parts, {});
    pieces_.push_back({"store", prepared.operands});
    give_back(prepared);
}

}  // namespace rasterlab
