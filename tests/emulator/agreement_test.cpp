// The product against the reference model, and against itself however a run is cut or watched.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include "reference/reference_machine.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// All that a run shows. Counters are text, so that a failure prints them.
struct Outcome {
    std::vector<std::string>
        instructions;  ///< the time and the counters before each, and at the end
    std::string frame_counters;
    std::vector<Grid<DacCodes>> frames;
    std::vector<Pixel> memory;

    void note(Instant time, const ProcessorCounters& c) {
        instructions.push_back(fmt::format(
            "at {} work {} memory {} scanout {} refresh {} pixels {} reads {} writes {}",
            time.time_since_epoch().count(), c.work.count(), c.memory.count(),
            c.wait_scanout.count(), c.wait_refresh.count(), c.pixels, c.reads, c.writes));
    }
    void note(const FrameCounters& c) {
        frame_counters = fmt::format(
            "frames {} scanout {} refresh {} drawing {} idle {} underflow {} torn {}", c.frames,
            c.bus.scanout.count(), c.bus.refresh.count(), c.bus.drawing.count(), c.bus.idle.count(),
            c.underflow_pixels, c.torn_frames);
    }
    template <typename ShownPixel>
    void note_memory(const MachineConfig& config, const Hardware& hardware,
                     const ShownPixel& shown) {
        for (int y = 0; y < config.buffer_rows(); ++y) {
            for (int x = 0; x < config.timing.width(); ++x)
                memory.insert(memory.end(), {hardware.peek({x, y}), shown(Point{x, y})});
        }
    }
};

/// Nothing if drawing gets no slot.
std::optional<Outcome> run_reference(const MachineConfig& config, const std::string& program) {
    reference::ReferenceMachine machine(config);
    FullDatapath datapath(config, machine);
    Processor processor(assemble_text(program, config, builtin_instructions()), datapath);
    Outcome outcome;
    const auto note = [&] { outcome.note(machine.now(), machine.processor_totals()); };
    processor.set_instruction_hook(note);
    try {
        processor.run();
    } catch (const reference::Starved&) {
        return std::nullopt;
    }
    outcome.note(machine.finish_frames(machine.now().time_since_epoch() / machine.period() + 3));
    outcome.frames = machine.frames();
    outcome.note_memory(config, machine, [&](Point at) { return machine.shown_pixel(at); });
    return outcome;
}

class Watcher final : public Observer {
public:
    explicit Watcher(bool single_cycles) : single_cycles_(single_cycles) {}
    [[nodiscard]] bool wants_single_cycles() const override { return single_cycles_; }
    void on_access(const AccessRun& run) override { watched += run.end - run.start; }

    Duration watched{};

private:
    bool single_cycles_;
};

struct Manner {
    OutputLevel level = OutputLevel::signal;
    Observer* observer = nullptr;
    Dice* cuts = nullptr;
};

Outcome run_product(const MachineConfig& config, const std::string& program, std::size_t frames,
                    Manner manner) {
    const auto simulation = start(config, program, manner.level);
    Machine& machine = simulation->machine();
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
    outcome.note_memory(config, machine, [&](Point at) { return machine.memory().shown().at(at); });
    if (const auto* watcher = dynamic_cast<const Watcher*>(manner.observer)) {
        EXPECT_EQ(watcher->watched, machine.frame_counters().bus.drawing);
    }
    return outcome;
}

void expect_same(const Outcome& product, const Outcome& expected) {
    ASSERT_EQ(product.instructions.size(), expected.instructions.size());
    for (std::size_t i = 0; i < expected.instructions.size(); ++i)
        ASSERT_EQ(product.instructions[i], expected.instructions[i]) << "after line " << i;
    ASSERT_EQ(product.frame_counters, expected.frame_counters);
    ASSERT_TRUE(product.memory == expected.memory);
    for (std::size_t i = 0; i < product.frames.size(); ++i)
        ASSERT_TRUE(product.frames[i] == expected.frames[i]) << "in frame " << i;
}

TEST(Reference, AgreesExactlyOnRandomMachinesAndPrograms) {
    const int cases = case_count(600);
    int compared = 0;
    for (int seed = 0; seed < cases && !HasFailure(); ++seed) {
        Dice dice(seed);
        const RandomMachine machine = tiny_machine(dice);
        const std::string program = random_program(dice, machine.config);
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, machine.settings, program));
        const std::optional<Outcome> expected = run_reference(machine.config, program);
        if (!expected) {
            EXPECT_FALSE(Machine(machine.config).has_drawing_slot());
            continue;
        }
        ++compared;
        const auto compare = [&](const char* how, Manner manner) {
            SCOPED_TRACE(how);
            if (!HasFailure())
                expect_same(run_product(machine.config, program, expected->frames.size(), manner),
                            *expected);
        };
        Watcher watcher(dice.one_in(2));
        compare("whole frames", {});
        compare("timing only", {.level = OutputLevel::timing});
        compare("cut into pieces", {.cuts = &dice});
        compare("observed", {.observer = &watcher});
    }
    EXPECT_GT(compared, cases * 3 / 4);
}

}  // namespace
}  // namespace rasterlab
