#include <fmt/format.h>

#include "description/own_steps.hpp"
#include "instructions/family.hpp"

namespace rasterlab {
namespace {

bool is_valid_mnemonic(std::string_view name) {
    return !name.empty() && is_letter(name.front()) && name == lowercase(name) &&
           std::ranges::all_of(
               name, [](char c) { return is_letter(c) || is_digit(c) || c == '_' || c == '.'; });
}

}  // namespace

void require_number(const char* mnemonic, int number, const char* key, int count) {
    if (number < 0 || number >= count)
        throw Fault(fmt::format("{}: {} is outside 0 to {}; {} is {}", mnemonic, number, count - 1,
                                key, count));
}

InstructionSet::InstructionSet() {
    for (const auto add_family :
         {add_state_instructions,    add_line_instructions,       add_curve_instructions,
          add_clear_instruction,     add_shape_fill_instructions, add_polygon_fill_instructions,
          add_area_fill_instruction, add_seed_fill_instructions,  add_text_instructions,
          add_copy_instructions,     add_display_instructions,    add_layer_instructions,
          add_cell_instructions,     add_tile_instructions,       add_sprite_instruction,
          add_triangle_instruction,  add_fragment_instructions,   add_geometry_instructions,
          add_control_instructions,  add_input_instructions,      add_check_instructions}) {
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
    if (instruction.operands.size() > 1 &&
        OperandSpec::of(instruction.operands.back()).kind == OperandSpec::Kind::contours)
        refuse("contours must be the only operand");
    const auto same =
        std::ranges::find(instructions_, instruction.mnemonic, &Instruction::mnemonic);
    (same != instructions_.end() ? *same : instructions_.emplace_back()) = std::move(instruction);
}

Step InstructionSet::add_step(std::string name, Cycles price) {
    // Built-in steps count from 0, and releases add some.
    constexpr std::size_t first = 128;
    static_assert(step_kinds <= first);
    const auto refuse = [&](const std::string& cause) {
        throw std::invalid_argument(fmt::format("step '{}': {}", name, cause));
    };
    if (!is_step_name(name)) refuse("a name is a lower-case letter, then letters, digits or '_'");
    if (std::ranges::count(own_steps_, name, &OwnStep::name) > 0) refuse("it is there already");
    if (price.count < 0 || price.count > max_step_cycles)
        refuse(fmt::format("a price is 0 to {} cycles", max_step_cycles));
    if (own_steps_.size() == first) refuse(fmt::format("there may be at most {}", first));
    own_steps_.push_back({std::move(name), price, static_cast<Step>(first + own_steps_.size())});
    return own_steps_.back().step;
}

const Instruction* InstructionSet::find(std::string_view mnemonic) const {
    const auto found =
        std::ranges::find(instructions_, lowercase(mnemonic), &Instruction::mnemonic);
    return found == instructions_.end() ? nullptr : &*found;
}

}  // namespace rasterlab
