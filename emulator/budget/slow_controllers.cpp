#include "budget/slow_controllers.hpp"

namespace rasterlab {
namespace {

/// It moves words in only two of three clocks, however long the burst. Against an ideal one, the
/// pixel clock seems this much higher.
MachineConfig behind_slow_reads(MachineConfig config) {
    constexpr double slowdown = 1.56;
    config.timing.pixel_clock = Frequency::from_hz(config.timing.pixel_clock.hz() * slowdown);
    return config;
}

/// It rests after each burst.
MachineConfig behind_slow_bursts(MachineConfig config) {
    constexpr Clocks rest{9};
    config.memory.overhead = std::max(config.memory.overhead, rest);
    return config;
}

}  // namespace

bool assumes_ideal_controller(const MachineConfig& config) {
    return config.memory.is_clocked() && !config.draws_in_bands() &&
           config.memory.controller == ControllerKnowledge::ideal;
}

bool fits_slow_controllers(const MachineConfig& config, Drawing drawing, Content content) {
    MachineConfig real = config;
    constexpr Clocks early{12};
    real.memory.early_clocks = std::max(real.memory.early_clocks, early);
    return std::ranges::all_of(
        std::array{behind_slow_reads(real), behind_slow_bursts(real)},
        [&](const MachineConfig& slow) {
            return DisplayModel::of(slow, drawing, content)->slack(FetchRules(slow)) >=
                   Seconds::zero();
        });
}

}  // namespace rasterlab
