#include "budget/played_load.hpp"

#include "controller/run_size.hpp"
#include "machine/machine.hpp"

namespace rasterlab {

int frames_to_play(const MachineConfig& config) {
    constexpr std::int64_t least_bursts = 2000;
    constexpr std::int64_t most_frames = 32;
    return static_cast<int>(
        std::min(most_frames, ceil_div(least_bursts, bursts_per_frame(config) + 1)));
}

FrameCounters play_idle(const MachineConfig& config, int frames) {
    Machine machine(config);
    machine.run_until(machine.beam().frame_start(frames));
    return machine.frame_counters();
}

double lines_cleared_in_bursts(const MachineConfig& config) {
    Machine machine(config);
    machine.boot([&] {
        for (int y = 0;; y = (y + 1) % config.buffer_rows())
            machine.write_span({}, {.start = {0, y}, .width = config.timing.width()});
    });
    const int frames = frames_to_play(config);
    machine.run_until(machine.beam().frame_start(frames));
    const WordLayout& layout = machine.fetch_rules().layout;
    return static_cast<double>(machine.processor_counters().writes) / frames /
           (layout.words_per_line() * layout.streams());
}

}  // namespace rasterlab
