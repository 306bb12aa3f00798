#include "assembler/encoder.hpp"

#include <fmt/format.h>

#include "assembler/lexer.hpp"

namespace rasterlab {
namespace {

std::string wanted_by(const OperandSpec& spec) {
    switch (spec.kind) {
        case OperandSpec::Kind::target: return "a register";
        case OperandSpec::Kind::label: return "a label or a register";
        case OperandSpec::Kind::text: return "a string in double quotes";
        case OperandSpec::Kind::bitmap:
            return spec.takes_image ? "the name of a .bitmap or an .image"
                                    : "the name of a .bitmap";
        case OperandSpec::Kind::font: return "the name of a .font";
        case OperandSpec::Kind::image: return "the name of an .image or a .picture";
        case OperandSpec::Kind::palette: return "the name of a .palette, .ramp or .image";
        case OperandSpec::Kind::mesh: return "the name of a .mesh";
        default: return "a number or a register";
    }
}

}  // namespace

int Encoder::opcode_of(const std::string& mnemonic, Location at) {
    if (const auto known = opcodes_.find(lowercase(mnemonic)); known != opcodes_.end())
        return known->second;
    const Instruction* instruction = instructions_.find(mnemonic);
    if (instruction == nullptr) {
        std::vector<std::string> candidates = parsed_.macro_names;
        if (std::ranges::find(candidates, lowercase(mnemonic)) != candidates.end()) {
            throw StatementError{
                at, fmt::format("the macro '{}' is used before its definition", mnemonic)};
        }
        std::ranges::transform(instructions_.all(), std::back_inserter(candidates),
                               &Instruction::mnemonic);
        candidates.insert(candidates.end(), structure_words.begin(), structure_words.end());
        const std::string nearest = suggestion(mnemonic, candidates);
        throw StatementError{
            at,
            fmt::format(
                "unknown instruction '{}'{}", mnemonic,
                nearest.empty()
                    ? "; a label needs a colon, and 'rasterlab list instructions' shows the rest"
                    : nearest)};
    }
    program_.instructions.push_back(*instruction);
    return opcodes_[instruction->mnemonic] = int_size(program_.instructions) - 1;
}

void Encoder::refuse_count(const Instruction& instruction, std::span<const Tokens> operands,
                           Location at) {
    // A missing comma is the likelier cause, and the more exact.
    for (const Tokens operand : operands) {
        const auto gap = std::ranges::adjacent_find(operand, [](const Token& a, const Token& b) {
            return a.kind != Token::Kind::sign && b.kind != Token::Kind::sign;
        });
        if (gap != operand.end())
            throw StatementError{gap[1].at, "expected a comma or an operator before this"};
    }
    const bool takes_list =
        !instruction.operands.empty() && OperandSpec::of(instruction.operands.back()).is_list();
    const std::string points =
        takes_list ? fmt::format(", with at least {} whole points",
                                 OperandSpec::of(instruction.operands.back()).least_points)
                   : "";
    throw StatementError{
        at, fmt::format("expected '{}'{}, but there {} {} operand{}", signature(instruction),
                        points, operands.size() == 1 ? "is" : "are", operands.size(),
                        operands.size() == 1 ? "" : "s")};
}

void Encoder::add_argument(const OperandSpec& spec, Tokens operand) {
    Value value = symbols_.evaluate(operand, &spec);
    if (spec.takes_character && value.kind == Value::Kind::resource) {
        const auto* text = std::get_if<std::string>(&program_.resources[to_size(value.number)]);
        if (text == nullptr || text->size() != 1)
            throw StatementError{
                operand.front().at,
                "expected a key's name without quotes, or one letter or digit in them"};
        value = {.number = text->front()};
    }
    if (value.chooser >= 0 &&
        frames_fit(spec, program_.resources[to_size(value.number)], program_.resources)) {
        program_.arguments.push_back(FrameChoice{value.number, value.chooser}.argument());
        return;
    }
    const bool is_register = value.kind == Value::Kind::register_number;
    bool fitting = spec.kind == OperandSpec::Kind::target ? is_register : !spec.is_resource();
    if (value.kind == Value::Kind::resource)
        fitting = spec.is_resource() && value.chooser < 0 &&
                  (value.number < 0 || fits(spec, program_.resources[to_size(value.number)]));
    if (!fitting)
        throw StatementError{operand.front().at, fmt::format("expected {}, not {}", wanted_by(spec),
                                                             symbols_.describe(value))};
    if (operand.size() == 1 && value.code_address >= 0 &&
        (value.data_words > 0 || spec.kind != OperandSpec::Kind::label))
        label_uses_.push_back({parsed_.spellings.name(operand.front().value), operand.front().at,
                               value.data_words, int_size(program_.code),
                               int_size(program_.arguments)});
    program_.arguments.push_back({spec.kind == OperandSpec::Kind::label && value.code_address >= 0
                                      ? value.code_address
                                      : value.number,
                                  is_register});
}

void Encoder::add_contour(const OperandSpec& spec, std::span<const Tokens> coordinates,
                          Location at) {
    program_.arguments.push_back({int_size(coordinates) / 2});
    for (const Tokens coordinate : coordinates) add_argument(spec, coordinate);
    if (coordinates.size() % 2 != 0 || int_size(coordinates) < 2 * spec.least_points) {
        throw StatementError{
            at, fmt::format("a contour is at least {} pairs of x and y, but this has {} values",
                            spec.least_points, coordinates.size())};
    }
}

void Encoder::add_contours(const OperandSpec& spec, std::span<const Tokens> operands, Location at) {
    if (std::ranges::none_of(operands, [](Tokens operand) { return operand.front().is("["); })) {
        add_contour(spec, operands, at);
        return;
    }
    for (const Tokens operand : operands) {
        if (!operand.front().is("[") || !operand.back().is("]"))
            throw StatementError{operand.front().at,
                                 "expected a contour in brackets: [x0, y0, x1, y1, ...]"};
        add_contour(spec, split_operands(operand.subspan(1, operand.size() - 2)),
                    operand.front().at);
    }
}

void Encoder::encode(const Statement& statement) {
    const Location at = statement.head.at;
    const Tokens tokens = parsed_.tokens_of(statement);
    if (tokens.size() > 1 &&
        (tokens[0].is("=") || (tokens[0].kind == Token::Kind::sign && tokens[1].is("="))))
        throw StatementError{at, "an assignment starts with 'let', and a constant with '.equ'"};
    const int opcode = opcode_of(parsed_.spellings.name(statement.head.value), at);
    if (std::ranges::find(tokens, Token::Kind::invalid, &Token::kind) != tokens.end()) return;
    const Instruction& instruction = program_.instructions[to_size(opcode)];
    const std::vector<Tokens> operands = split_operands(tokens);
    if (!accepts_count(instruction, operands.size())) refuse_count(instruction, operands, at);

    const std::size_t first = program_.arguments.size();
    if (!operands.empty() && OperandSpec::at(instruction, 0).kind == OperandSpec::Kind::contours) {
        add_contours(OperandSpec::at(instruction, 0), operands, at);
    } else {
        for (std::size_t i = 0; i < operands.size(); ++i)
            add_argument(OperandSpec::at(instruction, i), operands[i]);
    }
    const std::size_t count = program_.arguments.size() - first;
    if (count > max_operands)
        throw StatementError{
            at, fmt::format("an instruction may have at most {} operands", max_operands)};
    program_.code.push_back(
        {opcode, static_cast<int>(first), static_cast<int>(count), at, statement.macro_call});
}

/// Outside brackets, the label of a single word is nearly always meant as that word.
void Encoder::add_formula_constant(const OperandSpec& spec, Tokens operand, bool is_address) {
    const std::size_t uses = label_uses_.size();
    add_argument(spec, operand);
    if (is_address) return;
    label_uses_.resize(uses);
    for (std::size_t i = 0; i < operand.size(); ++i) {
        const bool adds_zero = i + 2 < operand.size() && operand[i + 1].is("+") &&
                               operand[i + 2].kind == Token::Kind::number &&
                               operand[i + 2].value == 0;
        if (operand[i].is_name() && !adds_zero &&
            symbols_.evaluate(operand.subspan(i, 1), &spec).data_words == 1)
            label_uses_.push_back({.name = parsed_.spellings.name(operand[i].value),
                                   .at = operand[i].at,
                                   .is_in_formula = true});
    }
}

void Encoder::encode_pieces(const Statement& statement, std::span<const Piece> pieces,
                            std::span<const int> addresses) {
    const Location at = statement.head.at;
    bool continues = false;
    for (const Piece& piece : pieces) {
        if (piece.mnemonic.empty()) continue;
        const int opcode = opcode_of(std::string(piece.mnemonic), at);
        const Instruction& instruction = program_.instructions[to_size(opcode)];
        const int first = int_size(program_.arguments);
        if (!accepts_count(instruction, piece.operands.size()))
            throw StatementError{at, fmt::format("this line needs the built-in '{}', which this "
                                                 "firmware has replaced",
                                                 piece.mnemonic)};
        for (std::size_t i = 0; i < piece.operands.size(); ++i) {
            if (const auto* tokens = std::get_if<Tokens>(&piece.operands[i])) {
                add_formula_constant(
                    OperandSpec::at(instruction, i), *tokens,
                    i > 0 && (piece.mnemonic == "load" || piece.mnemonic == "store"));
            } else if (const auto* target = std::get_if<Piece::Target>(&piece.operands[i])) {
                program_.arguments.push_back({addresses[to_size(target->number)]});
            } else {
                program_.arguments.push_back(
                    {std::get<Piece::Register>(piece.operands[i]).number, true});
            }
        }
        // The jump of an `else` ends the branch before it, and is no place to stop.
        const bool ends_branch =
            &piece == pieces.data() && piece.mnemonic == "jump" &&
            addresses[to_size(std::get<Piece::Target>(piece.operands[0]).number)] >
                int_size(program_.code);
        program_.code.push_back({opcode, first, int_size(piece.operands), at, statement.macro_call,
                                 continues || ends_branch});
        continues = !ends_branch;
    }
}

void Encoder::encode_halt(Location at) {
    program_.code.push_back({opcode_of("halt", at), 0, 0, at});
}

}  // namespace rasterlab
