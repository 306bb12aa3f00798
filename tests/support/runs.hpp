// Short ways to run a program on a whole machine.
#pragma once

#include "assembler/assembler.hpp"
#include "description/description.hpp"
#include "processor/simulation.hpp"

namespace rasterlab {

inline const InstructionSet& builtin_instructions() {
    static const InstructionSet set;
    return set;
}

inline std::unique_ptr<Simulation> start(const MachineConfig& machine, std::string_view program,
                                         OutputLevel level = OutputLevel::timing) {
    auto simulation = std::make_unique<Simulation>(
        machine, assemble_text(program, machine, builtin_instructions()));
    simulation->machine().start_output(level);
    return simulation;
}

inline std::unique_ptr<Simulation> run_frames(const MachineConfig& machine,
                                              std::string_view program, int frames,
                                              OutputLevel level = OutputLevel::timing) {
    auto simulation = start(machine, program, level);
    simulation->machine().run_until(simulation->machine().beam().frame_start(frames));
    return simulation;
}

/// The processor's counters for a whole program, which must halt within 600 frames.
inline ProcessorCounters cost_on(const MachineConfig& machine, std::string_view program) {
    const auto simulation = start(machine, program);
    for (int frame = 0; frame < 600 && !simulation->processor().stopped(); ++frame)
        simulation->run_frame();
    if (!simulation->processor().stopped() || simulation->processor().fault())
        throw std::runtime_error("the program did not halt cleanly");
    return simulation->machine().processor_counters();
}

}  // namespace rasterlab
