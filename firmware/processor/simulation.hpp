#pragma once

#include "machine/machine.hpp"
#include "processor/processor.hpp"

namespace rasterlab {

/// A machine with a display processor that runs one program from reset.
class Simulation {
public:
    /// `input` may grow while it runs, but not change for a frame that has begun. If it is null,
    /// the program's own is played.
    Simulation(MachineConfig config, std::shared_ptr<const Program> program,
               const std::shared_ptr<const InputLog>& input = nullptr)
        : machine_(std::move(config)),
          datapath_(machine_.config(), machine_),
          peripherals_(machine_, input ? input : program->input, Peripherals::Needs::of(*program)),
          processor_(std::move(program), datapath_, &peripherals_) {
        machine_.boot([this] { processor_.run(); });
    }

    [[nodiscard]] Machine& machine() { return machine_; }
    [[nodiscard]] const Machine& machine() const { return machine_; }
    [[nodiscard]] Processor& processor() { return processor_; }
    [[nodiscard]] const Processor& processor() const { return processor_; }
    [[nodiscard]] const FullDatapath& datapath() const { return datapath_; }

    void run_frame() { machine_.run_until(machine_.frame_end()); }
    [[nodiscard]] std::vector<OperationCost> costs() const {
        return processor_.costs(machine_.counters_handed_on(), machine_.processor_counters());
    }

    /// Whether the program stopped before the display read any of `frame`.
    [[nodiscard]] bool stopped_before(std::int64_t frame) const {
        return processor_.stopped() &&
               machine_.settled_time() <= std::max(Instant{}, machine_.beam().frame_start(frame) +
                                                                  machine_.fetch_rules().origin());
    }

private:
    Machine machine_;
    FullDatapath datapath_;
    Peripherals peripherals_;
    Processor processor_;
};

}  // namespace rasterlab
