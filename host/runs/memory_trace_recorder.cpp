#include <fmt/format.h>

#include <deque>

#include "runs/recorders.hpp"

namespace rasterlab {
namespace {

void require_commands(const MachineConfig& machine) {
    if (machine.memory.is_clocked()) return;
    throw InputError(
        "--memory-trace needs a memory that takes commands, so memory.kind must be sdram or psram; "
        "--vcd shows who has any other");
}

/// A command is known before its clock comes, so it is held until the run has got that far.
class MemoryTraceRecorder final : public Recorder, private Observer {
public:
    using Recorder::Recorder;

    [[nodiscard]] Observer* observer() override { return this; }
    [[nodiscard]] Instant next_stop(const Machine& machine) const override {
        constexpr std::chrono::milliseconds longest_hold{1};
        return machine.now() + longest_hold;
    }

    void begin(Simulation& simulation) override {
        // The window may have changed the machine.
        require_commands(simulation.machine().config());
        file().write("clock,command,bank,row,column,words,owner\n");
    }

    void after_slice(const Simulation& simulation) override {
        constexpr std::array owner_keys{"idle", "scanout", "refresh", "drawing", "host"};
        const Instant now = simulation.machine().now();
        for (; !held_.empty() && held_.front().first.time < now; held_.pop_front()) {
            const auto& [issued, owner] = held_.front();
            file().write(fmt::format("{},{}{},{},{},{},{},{}\n", issued.clock.count,
                                     command_names[static_cast<std::size_t>(issued.command)],
                                     issued.closes_row ? "A" : "", issued.bank, issued.row,
                                     issued.column, issued.words,
                                     owner_keys[static_cast<std::size_t>(owner)]));
        }
    }

private:
    [[nodiscard]] bool wants_commands() const override { return true; }
    void on_command(BusOwner owner, const IssuedCommand& command) override {
        held_.emplace_back(command, owner);
    }
    void on_access(const AccessRun& /*run*/) override {}

    std::deque<std::pair<IssuedCommand, BusOwner>> held_;
};

}  // namespace

std::unique_ptr<Recorder> memory_trace_recorder(const std::string& path,
                                                const MachineConfig& machine) {
    require_commands(machine);
    return std::make_unique<MemoryTraceRecorder>(path);
}

}  // namespace rasterlab
