#include "reports/run_summary.hpp"

#include "controller/host_traffic.hpp"
#include "surfaces/run_code.hpp"

namespace rasterlab {

std::optional<RunSummary::Runs> shown_runs(const Machine& machine) {
    const MachineConfig& config = machine.config();
    if (config.framebuffer.kind != LayerKind::runs) return std::nullopt;
    const RunCode code(config);
    RunSummary::Runs runs;
    std::int64_t words = 0;
    for (int y = 0; y < config.buffer_rows(); ++y) {
        const int in_row = code.runs_in(machine.memory().shown(), y);
        runs.count += in_row;
        words += code.words_for(in_row);
        if (in_row <= runs.most_in_row) continue;
        runs.most_in_row = in_row;
        runs.busiest_row = y;
    }
    runs.bytes = ceil_div(words * config.memory.bus_bits, 8);
    return runs;
}

RunSummary::RunSummary(const Simulation& simulation)
    : elapsed(simulation.machine().now().time_since_epoch()),
      frames(simulation.machine().frame_counters()),
      processor(simulation.machine().processor_counters()),
      band_work(simulation.machine().rasterizer_counters().band_work),
      rasterizer(simulation.machine()),
      halted(simulation.processor().stopped() && !simulation.processor().fault()),
      fault(simulation.processor().fault()),
      instructions(costs_by_instruction(simulation.processor().program(), simulation.costs())) {
    fifo_least_words = simulation.machine().scanout().fifo_least_words();
    runs = shown_runs(simulation.machine());
    if (const MachineConfig& config = simulation.machine().config();
        frames.frames > 0 && config.host.present()) {
        host_bytes_per_s = static_cast<double>(frames.host.requests) * host_request_bytes(config) /
                           in_seconds(frames.bus.total());
        host_stalled = host_was_starved(config, frames.host.requests, frames.bus.total());
    }
    const Processor& running = simulation.processor();
    if (const auto count = PictureCounter(running.program()).count(running)) {
        pictures = count;
        const Duration span =
            running.stopped() ? simulation.machine().processor_time().time_since_epoch() : elapsed;
        if (span > Duration::zero())
            pictures_per_s = static_cast<double>(*count) / in_seconds(span);
        return;
    }
    if (halted && processor.busy() > Duration::zero())
        pictures_per_s = 1 / in_seconds(std::max(processor.busy(), band_work));
}

}  // namespace rasterlab
