#include "assembler/slips.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "datapath/draw_state.hpp"
#include "description/own_steps.hpp"

namespace rasterlab {
namespace {

template <typename Matches>
void warn_at_first(Program& program, const Matches& matches, const std::string& message) {
    if (const auto first = std::ranges::find_if(program.code, matches); first != program.code.end())
        program.warnings.push_back({program.sources->place(first->location), message, true});
}

}  // namespace

std::vector<std::string> unknown_steps(const MachineConfig& machine,
                                       const InstructionSet& instructions) {
    std::vector<std::string> known;
    for (const InstructionSet::OwnStep& step : instructions.own_steps()) known.push_back(step.name);
    std::vector<std::string> messages;
    for (const auto& [name, cycles] : machine.processor.own_cycles) {
        if (std::ranges::count(known, name) == 0)
            messages.push_back(fmt::format("{}.{} prices nothing: this firmware has no such step{}",
                                           own_steps_section, name, suggestion(name, known)));
    }
    return messages;
}

void warn_of_slips(Program& program, const MachineConfig& machine) {
    int planes = 0;
    for (const int layer : machine.layer_numbers())
        planes = std::max(planes, machine.layer(layer).planes);
    const auto sets_rgb = [&](const Operation& operation) {
        const std::string& mnemonic = program.instruction_of(operation).mnemonic;
        if (mnemonic != "color" && mnemonic != "background") return false;
        // White is all ones on any machine.
        const std::int32_t value = program.arguments_of(operation).front().value;
        return value > 0xFFF && value < 0xFFFFFF && value >> planes != 0;
    };
    if (planes <= max_table_planes) {
        warn_at_first(program, sets_rgb,
                      fmt::format("this is a pixel value, and only its low {} bits count; 'lut' "
                                  "gives a value its 0xRRGGBB",
                                  planes));
    }

    const auto tests_less = [&](const Operation& operation) {
        if (program.instruction_of(operation).mnemonic != "depth_test") return false;
        const Argument test = program.arguments_of(operation).front();
        return !test.is_register && (static_cast<DepthTest>(test.value) == DepthTest::less ||
                                     static_cast<DepthTest>(test.value) == DepthTest::less_equal);
    };
    if (!program.uses("clear_depth"))
        warn_at_first(program, tests_less,
                      "z is 0 at reset, so nothing is nearer until 'clear_depth' sets it");

    const auto draws = [&](const Operation& operation) {
        const std::string& family = program.instruction_of(operation).family;
        return family == "lines" || family == "fills" || family == "masks" ||
               program.instruction_of(operation).mnemonic == "triangle" ||
               program.instruction_of(operation).mnemonic.starts_with("cell");
    };
    if (machine.framebuffer.buffers > 1 && !machine.draws_in_bands() && !program.uses("swap") &&
        !program.uses("layer"))
        warn_at_first(program, draws,
                      "the program draws in the hidden buffer, and no 'swap' shows it; add one, or "
                      "use one buffer");
}

}  // namespace rasterlab
