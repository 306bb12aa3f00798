#include "reports/run_summary.hpp"

#include "controller/host_traffic.hpp"

namespace rasterlab {

RunSummary::RunSummary(const Simulation& simulation)
    : elapsed(simulation.machine().now().time_since_epoch()),
      frames(simulation.machine().frame_counters()),
      processor(simulation.machine().processor_counters()),
      halted(simulation.processor().stopped() && !simulation.processor().fault()),
      fault(simulation.processor().fault()),
      instructions(costs_by_instruction(simulation.processor().program(), simulation.costs())) {
    fifo_least_words = simulation.machine().scanout().fifo_least_words();
    if (const MachineConfig& config = simulation.machine().config();
        frames.frames > 0 && config.host.present()) {
        host_bytes_per_s = static_cast<double>(frames.host.requests) * host_request_bytes(config) /
                           in_seconds(frames.bus.total());
        const std::int64_t wanted = frames.bus.total() / host_interval(config);
        host_stalled = wanted - frames.host.requests >
                       std::max<std::int64_t>(HostTraffic::longest_queue, wanted / 100);
    }
    const Processor& running = simulation.processor();
    const Program& program = running.program();
    const bool in_progress = !running.stopped() && running.address() < int_size(program.code);
    for (const std::string_view mark : {"swap", "wait_vblank"}) {
        const auto found = std::ranges::find(instructions, mark, &InstructionCost::name);
        if (found == instructions.end()) continue;
        const bool waiting =
            in_progress &&
            program.instruction_of(program.code[to_size(running.address())]).mnemonic == mark;
        const Duration span =
            running.stopped() ? simulation.machine().processor_time().time_since_epoch() : elapsed;
        if (span > Duration::zero())
            pictures_per_s =
                static_cast<double>(found->cost.count - (waiting ? 1 : 0)) / in_seconds(span);
        return;
    }
    if (halted && processor.busy() > Duration::zero())
        pictures_per_s = 1 / in_seconds(processor.busy());
}

}  // namespace rasterlab
