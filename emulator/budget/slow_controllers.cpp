#include "budget/slow_controllers.hpp"

namespace rasterlab {
namespace {

constexpr Clocks longest_return{12};
constexpr Clocks longest_queue{48};

/// It moves words in only two of three clocks, however long the burst. Against an ideal one, the
/// pixel clock seems this much higher.
MachineConfig behind_slow_reads(MachineConfig config) {
    constexpr double slowdown = 1.56;
    config.timing.pixel_clock = Frequency::from_hz(config.timing.pixel_clock.hz() * slowdown);
    config.memory.early_clocks = std::max(config.memory.early_clocks, {16});
    return config;
}

/// It closes each row, and has the longest rest after a burst, the longest way to the FIFO, and the
/// longest queue.
MachineConfig behind_slow_bursts(MachineConfig config) {
    MemoryConfig& memory = config.memory;
    memory.overhead = std::max(memory.overhead, {9});
    if (memory.page_policy == PagePolicy::open) memory.page_policy = PagePolicy::closed;
    memory.return_clocks = std::max(memory.return_clocks, longest_return);
    memory.early_clocks = std::max(memory.early_clocks, longest_queue);
    return config;
}

/// It does several refreshes in a row, writes word by word, and has that way and that queue too.
MachineConfig behind_long_waits(MachineConfig config) {
    constexpr int in_a_row = 6;
    MemoryConfig& memory = config.memory;
    const Clocks each = memory.in_clocks(memory.rfc) + Clocks{4};
    memory.refresh_clocks = std::max(memory.refresh_clocks, {(in_a_row - 1) * each.count});
    memory.refresh_interval *= in_a_row;
    memory.write_word_clocks = std::max(memory.write_word_clocks, {6});
    memory.return_clocks = std::max(memory.return_clocks, longest_return);
    memory.early_clocks = std::max(memory.early_clocks, longest_queue);
    return config;
}

}  // namespace

bool assumes_ideal_controller(const MachineConfig& config) {
    return config.memory.is_clocked() && !config.draws_in_bands() &&
           config.memory.controller == ControllerKnowledge::ideal;
}

bool fits_slow_controllers(const MachineConfig& config, Drawing drawing, Content content) {
    return std::ranges::all_of(
        std::array{behind_slow_reads(config), behind_slow_bursts(config),
                   behind_long_waits(config)},
        [&](const MachineConfig& slow) {
            return DisplayModel::of(slow, drawing, content)->slack(FetchRules(slow)) >=
                   Seconds::zero();
        });
}

}  // namespace rasterlab
