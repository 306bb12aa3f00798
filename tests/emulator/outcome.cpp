#include "emulator/outcome.hpp"

#include <gtest/gtest.h>

#include "reference/burst_machine.hpp"
#include "reference/filter.hpp"

namespace rasterlab {

Outcome run_reference(reference::ReferenceMachine& machine, const MachineConfig& config,
                      const Code& program) {
    FullDatapath datapath(config, machine);
    Processor processor(program, datapath);
    Outcome outcome;
    const auto note = [&] { outcome.note(machine.now(), machine.processor_totals()); };
    processor.set_instruction_hook(note);
    std::int64_t frames = 0;
    try {
        processor.run();
        if (const auto& fault = processor.fault()) ADD_FAILURE() << fault->message;
        frames = machine.now().time_since_epoch() / machine.period() + 3;
    } catch (const reference::Overdue& overdue) {
        frames = overdue.frames;
        outcome.halted = false;
    }
    outcome.note(machine.finish_frames(frames));
    outcome.note(machine.rasterizer());
    for (const Grid<DacCodes>& frame : machine.frames())
        outcome.frames.push_back(reference::filtered(frame, config.video));
    outcome.note_memory(config, machine, [&](int layer, bool is_shown, Point at) {
        const reference::LayerState& state = machine.scene().layer(layer);
        const Instant end{frames * machine.period()};
        return machine.scene().pixel(layer, is_shown ? state.shown.at(end) : state.drawn_bank(),
                                     at);
    });
    const auto* bursts = dynamic_cast<const reference::BurstMachine*>(&machine);
    if (bursts != nullptr && !config.makes_snow())
        outcome.fifo_least_words = bursts->streams().least_words();
    return outcome;
}

Outcome run_product(const MachineConfig& config, const Code& program, std::size_t frames,
                    Manner manner) {
    const auto simulation = std::make_unique<Simulation>(config, program);
    Machine& machine = simulation->machine();
    machine.start_output(manner.level);
    machine.set_observer(manner.observer);
    Outcome outcome;
    const auto note = [&] { outcome.note(machine.processor_time(), machine.processor_totals()); };
    simulation->processor().set_instruction_hook(note);
    for (std::size_t frame = 0; frame < frames; ++frame) {
        const Instant end = machine.frame_end();
        while (machine.now() < end) {
            const Duration piece =
                manner.cuts != nullptr
                    ? manner.cuts->pick({1, 10, 500}) * manner.cuts->between(1, 40) * Duration{2500}
                    : end - machine.now();
            machine.run_until(std::min(end, machine.now() + piece));
        }
        if (manner.level == OutputLevel::signal)
            outcome.frames.push_back(machine.scanout().output().codes());
    }
    outcome.note(machine.frame_counters());
    outcome.note(machine.rasterizer_counters());
    outcome.fifo_least_words = machine.scanout().fifo_least_words();
    outcome.note_memory(config, machine, [&](int layer, bool is_shown, Point at) {
        const LayerStore& store = machine.memory().layer(layer);
        return (is_shown ? store.shown() : store.drawn()).at(at);
    });
    if (const auto* watcher = dynamic_cast<const RunWatcher*>(manner.observer)) {
        if (!config.draws_in_bands() && !config.draws_in_cycles() &&
            config.rasterizer.banks() == 1) {
            EXPECT_EQ(watcher->bursts, machine.frame_counters().bursts.bursts);
        }
        if (config.frames_repeat() && !config.rasterizer.has_engines()) {
            EXPECT_EQ(watcher->watched, machine.frame_counters().bus.drawing);
        }
    }
    return outcome;
}

}  // namespace rasterlab
