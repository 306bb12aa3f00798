// How the built-in instructions get into the table.
#pragma once

#include "processor/processor.hpp"

namespace rasterlab {

/// Adds rows under one heading.
class Family {
public:
    Family(InstructionSet& set, std::string_view name) : set_(set), name_(name) {}

    /// `run` takes the `FullDatapath` or the `Processor`, then the `Operands`.
    template <typename Run>
    void add(std::string mnemonic, std::vector<Operand> operands, const Run& run, std::string help,
             std::string example) {
        const auto adapted = [run = std::decay_t<Run>(run)](Datapath& /*datapath*/,
                                                            const Operands& values) {
            Processor& processor = Processor::of(values);
            if constexpr (std::is_invocable_v<Run, Processor&, const Operands&>) {
                run(processor, values);
            } else {
                run(processor.datapath(), values);
            }
        };
        set_.add({std::move(mnemonic), std::move(operands), adapted, std::move(help), name_,
                  std::move(example)});
    }

private:
    InstructionSet& set_;
    std::string name_;
};

/// Coordinates of these names, then `more`.
std::vector<Operand> coordinates(std::initializer_list<const char*> names,
                                 const std::vector<Operand>& more = {});
/// A width or height; nothing is drawn if it is not positive.
Operand size_operand(std::string name);
Operand radius_operand(std::string name);
/// A register that the instruction writes.
Operand register_operand();
/// x, y, w, h.
std::vector<Operand> box_operands();
inline Rect box_of(const Operands& operands) {
    return {operands[0], operands[1], operands[2], operands[3]};
}

/// Throws Fault unless `number` is one of the `count` that the machine's `key` gives.
void require_number(const char* mnemonic, int number, const char* key, int count);

/// Throws Fault unless there is a z-buffer that can hold the value.
Pixel depth_operand(const char* mnemonic, const Datapath& datapath, std::int32_t value);

void add_state_instructions(InstructionSet& set);
void add_line_instructions(InstructionSet& set);
void add_curve_instructions(InstructionSet& set);
void add_shape_fill_instructions(InstructionSet& set);
void add_polygon_fill_instructions(InstructionSet& set);
void add_seed_fill_instructions(InstructionSet& set);
void add_text_instructions(InstructionSet& set);
void add_copy_instructions(InstructionSet& set);
void add_display_instructions(InstructionSet& set);
void add_layer_instructions(InstructionSet& set);
void add_cell_instructions(InstructionSet& set);
void add_pattern_instructions(InstructionSet& set);
void add_triangle_instructions(InstructionSet& set);
void add_geometry_instructions(InstructionSet& set);
void add_control_instructions(InstructionSet& set);
void add_check_instructions(InstructionSet& set);

}  // namespace rasterlab
