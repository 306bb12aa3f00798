#include <fmt/format.h>

#include "instructions/family.hpp"

namespace rasterlab {
namespace {

bool is_valid_mnemonic(std::string_view name) {
    return !name.empty() && is_letter(name.front()) && name == lowercase(name) &&
           std::ranges::all_of(
               name, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; });
}

}  // namespace

std::vector<Operand> coordinates(std::initializer_list<const char*> names,
                                 const std::vector<Operand>& more) {
    std::vector<Operand> operands;
    for (const char* name : names) operands.push_back(Operand::coordinate(name));
    operands.insert(operands.end(), more.begin(), more.end());
    return operands;
}

Operand size_operand(std::string name) {
    constexpr int widest = max_coordinate - min_coordinate + 1;
    return Operand::value(std::move(name), -widest, widest);
}

Operand register_operand() {
    return OperandSpec{.name = "rN", .kind = OperandSpec::Kind::target}.operand();
}

Operand radius_operand(std::string name) {
    return Operand::value(std::move(name), 0, max_coordinate);
}

std::vector<Operand> box_operands() {
    return coordinates({"x", "y"}, {size_operand("w"), size_operand("h")});
}

void require_number(const char* mnemonic, int number, const char* key, int count) {
    if (number < 0 || number >= count)
        throw Fault(fmt::format("{}: {} is outside 0 to {}; {} is {}", mnemonic, number, count - 1,
                                key, count));
}

InstructionSet::InstructionSet() {
    for (const auto add_family :
         {add_state_instructions, add_line_instructions, add_curve_instructions,
          add_shape_fill_instructions, add_polygon_fill_instructions, add_seed_fill_instructions,
          add_text_instructions, add_copy_instructions, add_display_instructions,
          add_layer_instructions, add_cell_instructions, add_pattern_instructions,
          add_triangle_instructions, add_geometry_instructions, add_control_instructions,
          add_check_instructions}) {
        add_family(*this);
    }
}

void InstructionSet::add(Instruction instruction) {
    const auto refuse = [&](const char* cause) {
        throw std::invalid_argument(
            fmt::format("instruction '{}': {}", instruction.mnemonic, cause));
    };
    if (!is_valid_mnemonic(instruction.mnemonic))
        refuse("a mnemonic is a lower-case letter, then letters, digits, '_' or '.'");
    if (!instruction.run) refuse("it has no function");
    for (std::size_t i = 0; i + 1 < instruction.operands.size(); ++i) {
        if (OperandSpec::at(instruction, i).is_list())
            refuse("a list of points must be the last operand");
    }
    const auto same =
        std::ranges::find(instructions_, instruction.mnemonic, &Instruction::mnemonic);
    (same != instructions_.end() ? *same : instructions_.emplace_back()) = std::move(instruction);
}

const Instruction* InstructionSet::find(std::string_view mnemonic) const {
    const auto found =
        std::ranges::find(instructions_, lowercase(mnemonic), &Instruction::mnemonic);
    return found == instructions_.end() ? nullptr : &*found;
}

}  // namespace rasterlab
