// How the instructions that draw get into the table. Like a user's, they see only the public API.
#pragma once

#include "rasterlab/instruction.hpp"
#include "support/numbers.hpp"

namespace rasterlab {

/// Adds rows under one heading.
class Rows {
public:
    Rows(InstructionSet& set, std::string_view family) : set_(set), family_(family) {}

    void add(std::string mnemonic, std::vector<Operand> operands, decltype(Instruction::run) run,
             std::string help, std::string example) {
        set_.add({std::move(mnemonic), std::move(operands), std::move(run), std::move(help),
                  family_, std::move(example)});
    }

private:
    InstructionSet& set_;
    std::string family_;
};

/// Coordinates of these names, then `more`.
std::vector<Operand> coordinates(std::initializer_list<const char*> names,
                                 const std::vector<Operand>& more = {});
/// A width or height; nothing is drawn if it is not positive.
Operand size_operand(std::string name);
Operand radius_operand(std::string name);
/// Optional. Bit 0 mirrors x, and bit 1 mirrors y.
Operand flip_operand();
/// x, y, w, h.
std::vector<Operand> box_operands();
inline Rect box_of(const Operands& operands) {
    return {operands[0], operands[1], operands[2], operands[3]};
}

/// Throws Fault unless there is a z-buffer that can hold the value.
Pixel depth_operand(const char* mnemonic, const Datapath& datapath, std::int32_t value);

void add_line_instructions(InstructionSet& set);
void add_curve_instructions(InstructionSet& set);
void add_shape_fill_instructions(InstructionSet& set);
void add_polygon_fill_instructions(InstructionSet& set);
void add_area_fill_instruction(InstructionSet& set);
void add_seed_fill_instructions(InstructionSet& set);
void add_text_instructions(InstructionSet& set);
void add_copy_instructions(InstructionSet& set);
void add_triangle_instruction(InstructionSet& set);

}  // namespace rasterlab
