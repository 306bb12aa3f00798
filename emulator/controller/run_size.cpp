#include "controller/run_size.hpp"

#include <fmt/format.h>

#include "controller/fetch_rules.hpp"
#include "controller/host_traffic.hpp"
#include "support/diagnostic.hpp"

namespace rasterlab {
namespace {

constexpr std::int64_t max_bursts_per_frame = 20'000'000;
constexpr std::int64_t max_cycles_per_frame = 2'000'000'000;

}  // namespace

Duration shortest_access(const MemoryConfig& memory) {
    return memory.is_clocked() ? memory.clock_period() : AsyncTiming(memory).cycle(true);
}

std::int64_t bursts_per_frame(const MachineConfig& config) {
    const MemoryConfig& memory = config.memory;
    const FetchRules rules(config);
    const Duration period = rules.beam.frame_period();
    const std::int64_t most = period / (memory.is_clocked() ? memory.clock_period() : rules.cycle);
    std::int64_t bursts = 0;
    if (config.draws_in_bands()) return bursts;
    for (const int layer : config.layer_numbers()) {
        const LineShape shape(config, layer);
        for (int word = 0; word < shape.line_words; word += shape.burst_at(word))
            bursts += rules.beam.scans() / shape.repeats;
    }
    bursts = std::min(bursts, most) + rules.refreshes + (rules.interleaved ? most / 2 : 0);
    if (config.host.present())
        bursts += period / std::max(host_interval(config), shortest_access(memory));
    if (memory.rule().unit == DrawingUnit::slot)
        bursts += config.timing.lines_per_frame() *
                  std::max(std::ssize(memory.slots), std::ssize(memory.blank_slots));
    return bursts;
}

void check_run_size(const MachineConfig& config) {
    const Duration cycle = Frequency::from_mhz(config.processor.clock_mhz).edge(1);
    const Duration shortest =
        config.draws_in_bands() ? cycle : std::min(shortest_access(config.memory), cycle);
    const char* const advice =
        config.frames_repeat() ? "; 'rasterlab budget' has no such limit" : "";
    if (const std::int64_t bursts = bursts_per_frame(config); bursts > max_bursts_per_frame) {
        throw InputError(
            fmt::format("a frame of this machine has {} bursts, refresh cycles and slots, and a "
                        "run takes at most {}{}",
                        bursts, max_bursts_per_frame, advice));
    }
    if (const std::int64_t steps = Beam(config.timing).frame_period() / shortest;
        steps > max_cycles_per_frame) {
        throw InputError(
            fmt::format("a frame of this machine has {} processor or memory cycles, and a run "
                        "takes at most {}{}",
                        steps, max_cycles_per_frame, advice));
    }
}

}  // namespace rasterlab
