#pragma once

#include "debugger/session.hpp"
#include "host/commands.hpp"
#include "support/runs.hpp"

namespace rasterlab {

using namespace std::chrono_literals;

/// Lines of 40 ticks of 1 us, 8 of them blank; frames of 30 lines, 14 of them blank.
class Debugger : public testing::Test {
public:
    void load(std::string_view program, std::vector<std::string> settings = {}) {
        settings.insert(settings.begin(), "video.mode=1 32 34 38 40 16 20 22 30");
        const MachineConfig machine = machine_with(settings);
        session.emplace(machine, assemble_text(program, machine, builtin_instructions()));
    }
    void run_to(Duration time) {
        while (session->is_behind(Instant{time})) session->run_slice(Instant{time});
    }
    void step(StepUnit unit) {
        session->step(unit);
        run_to({});
    }
    void step_back(StepUnit unit) {
        session->step_back(unit);
        run_to({});
    }
    void break_on_line(int line) {
        session->set_breakpoints({{{session->program().sources->name(0), line}}, {}, {}});
    }
    [[nodiscard]] int line() const { return session->current_location().value().line; }
    [[nodiscard]] int r0() const { return session->simulation().processor().registers()[0]; }
    [[nodiscard]] Duration now() const { return session->machine().now().time_since_epoch(); }

    std::optional<Session> session;
};

inline constexpr std::string_view counting_program =
    "again: add r0, 1\ncolor r0\nfill_rect 0, 0, 8, 4\nwait_vblank\njump again";

}  // namespace rasterlab
