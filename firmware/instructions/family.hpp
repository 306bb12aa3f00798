// How the instructions that set or read the machine's state get into the table.
#pragma once

#include "primitives/rows.hpp"
#include "processor/processor.hpp"

namespace rasterlab {

/// Adds rows under one heading.
class Family {
public:
    Family(InstructionSet& set, std::string_view name) : rows_(set, name) {}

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
        rows_.add(std::move(mnemonic), std::move(operands), adapted, std::move(help),
                  std::move(example));
    }

private:
    Rows rows_;
};

inline Operand register_operand() {
    return Operand::result("rN");
}

/// Throws Fault unless `number` is one of the `count` that the machine's `key` gives.
void require_number(const char* mnemonic, int number, const char* key, int count);

void add_state_instructions(InstructionSet& set);
void add_clear_instruction(InstructionSet& set);
void add_display_instructions(InstructionSet& set);
void add_layer_instructions(InstructionSet& set);
void add_cell_instructions(InstructionSet& set);
void add_tile_instructions(InstructionSet& set);
void add_sprite_instruction(InstructionSet& set);
void add_fragment_instructions(InstructionSet& set);
void add_texture_instructions(Family& family);
void add_geometry_instructions(InstructionSet& set);
void add_control_instructions(InstructionSet& set);
void add_input_instructions(InstructionSet& set);
void add_check_instructions(InstructionSet& set);
void add_screen_checks(Family& family);

}  // namespace rasterlab
