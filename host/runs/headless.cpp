#include "runs/headless.hpp"

#include <fmt/format.h>

#include "runs/interrupt.hpp"
#include "runs/observer_group.hpp"

namespace rasterlab {
namespace {

class Watchdog {
public:
    explicit Watchdog(bool patient)
        : give_up_at_(patient ? Clock::time_point::max() : Clock::now() + patience) {}

    void check() {
        constexpr unsigned calls_per_look = 1024;
        throw_if_interrupted();
        if (++calls_ % calls_per_look == 0 && Clock::now() > give_up_at_) throw OutOfPatience();
    }

private:
    using Clock = std::chrono::steady_clock;

    Clock::time_point give_up_at_;
    unsigned calls_ = 0;
};

void run_one_frame(Simulation& simulation, const Recorders& recorders, std::int64_t frames_left) {
    Machine& machine = simulation.machine();
    OutputLevel level = OutputLevel::timing;
    bool needed = false;
    for (const auto& recorder : recorders) {
        level = std::max(level, recorder->level());
        needed |= recorder->needs_pixels(machine, frames_left);
    }
    if (needed) machine.start_output(level);
    for (const Instant end = machine.frame_end(); machine.now() < end;) {
        Instant stop = end;
        for (const auto& recorder : recorders) stop = std::min(stop, recorder->next_stop(machine));
        machine.run_until(stop);
        for (const auto& recorder : recorders) recorder->after_slice(simulation);
    }
}

}  // namespace

OutOfPatience::OutOfPatience()
    : std::runtime_error(fmt::format(
          "gave up after {} s on the wall clock; with --frames, a run takes as long as it needs",
          patience.count())) {}

void run_headless(Simulation& simulation, std::optional<std::int64_t> frames,
                  const Recorders& recorders) {
    Processor& processor = simulation.processor();
    processor.set_instruction_hook(
        [watchdog = Watchdog(frames.has_value()), &simulation, &recorders]() mutable {
            watchdog.check();
            for (const auto& recorder : recorders) recorder->between_instructions(simulation);
        });
    std::vector<Observer*> observers;
    for (const auto& recorder : recorders) {
        recorder->begin(simulation);
        if (Observer* observer = recorder->observer()) observers.push_back(observer);
    }
    const ObserverGroup group(simulation.machine(), std::move(observers));
    const std::int64_t limit = frames.value_or(default_frame_limit);
    for (std::int64_t frame = 0; frame < limit && !processor.fault(); ++frame) {
        throw_if_interrupted();
        const bool is_last = !frames && simulation.stopped_before(frame);
        run_one_frame(simulation, recorders,
                      !frames && processor.stopped() ? 0 : limit - 1 - frame);
        if (is_last) break;
    }
    processor.set_instruction_hook({});
    if (processor.fault()) return;
    for (const auto& recorder : recorders) recorder->end(simulation);
}

}  // namespace rasterlab
