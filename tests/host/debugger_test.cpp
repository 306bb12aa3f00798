#include "debugger/bus_map.hpp"
#include "debugger/monitor.hpp"
#include "debugger/probe.hpp"
#include "host/commands.hpp"
#include "runs/project.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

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

constexpr std::string_view counting_program =
    "again: add r0, 1\ncolor r0\nfill_rect 0, 0, 8, 4\nwait_vblank\njump again";

TEST_F(Debugger, BreaksBeforeALineEachTimeItIsReached) {
    load(counting_program);
    break_on_line(3);
    for (int pass = 1; pass <= 3; ++pass) {
        run_to(1s);
        EXPECT_EQ(std::pair(line(), r0()), std::pair(3, pass));
        EXPECT_EQ(session->machine().memory().shown().at({0, 0}), pass - 1);
        session->resume();
    }
}

TEST_F(Debugger, StepsAnInstructionForthAndBackAndShowsItsCost) {
    load(counting_program);
    break_on_line(3);
    run_to(1s);
    const Duration before = now();
    step(StepUnit::instruction);
    EXPECT_EQ(line(), 4);
    EXPECT_EQ(session->last_step()->processor.pixels, 32);
    EXPECT_EQ(session->last_step()->elapsed, now() - before);
    step_back(StepUnit::instruction);
    EXPECT_EQ(std::pair(line(), now()), std::pair(3, before));
    EXPECT_EQ(session->machine().memory().shown().at({0, 0}), 0);
    for (int i = 0; i < 5; ++i) step_back(StepUnit::instruction);
    EXPECT_EQ(std::pair(line(), r0()), std::pair(1, 0));
}

TEST_F(Debugger, StepsToTheNextLineOrFieldAndBack) {
    load(counting_program);
    run_to(50us);
    session->pause();
    step(StepUnit::line);
    EXPECT_EQ(now(), 80us);
    step(StepUnit::field);
    step(StepUnit::field);
    EXPECT_EQ(now(), 2400us);
    step_back(StepUnit::line);
    EXPECT_EQ(now(), 2360us);
    step_back(StepUnit::field);
    EXPECT_EQ(now(), 1200us);
}

TEST_F(Debugger, BreaksAtABeamPositionAndOnAWriteToAPixel) {
    load(counting_program);
    session->set_breakpoints({.lines = {}, .beam = Point{5, 20}, .pixel = {}});
    run_to(1s);
    EXPECT_EQ(now(), 20 * 40us + 5us);
    session->set_breakpoints({.lines = {}, .beam = {}, .pixel = Point{6, 2}});
    session->resume();
    run_to(1s);
    EXPECT_THAT(session->stop_reason(), HasSubstr("pixel 6, 2 written by fill_rect"));
    EXPECT_EQ(session->machine().memory().shown().at({6, 2}), 2);
    EXPECT_EQ(session->machine().memory().shown().at({0, 3}), 1);
}

TEST_F(Debugger, StoppingAndGoingBackChangeNothing) {
    const std::string program = file_contents(example("workload.dl"));
    load(program, {"memory.kind=dram"});
    session->pause();
    for (int i = 0; i < 60; ++i) step(i % 7 == 0 ? StepUnit::line : StepUnit::instruction);
    step_back(StepUnit::instruction);
    session->resume();
    run_to(5 * 1200us);
    const auto plain = run_frames(session->machine().config(), program, 5, OutputLevel::picture);
    EXPECT_EQ(session->machine().processor_counters(), plain->machine().processor_counters());
    EXPECT_EQ(session->machine().scanout().output().picture(),
              plain->machine().scanout().output().picture());
}

TEST_F(Debugger, TheProbeFollowsAPixelToVolts) {
    load("lut 5, 0xFF8000\ncolor 5\npoint 3, 2");
    run_to(2400us);
    // RS-343A: black is 0.054 V and white 0.714 V.
    EXPECT_THAT(probe_screen(*session, {3, 2}),
                AllOf(HasSubstr("00000101"), HasSubstr("255, 128, 0"),
                      HasSubstr("0.714 0.385 0.054"), HasSubstr("by point at "), HasSubstr(":3")));
    EXPECT_THAT(probe_screen(*session, {4, 2}), HasSubstr("never"));
}

TEST_F(Debugger, TheBusMapColoursEachPointByItsOwner) {
    // Without page mode, cycles of 1 us cover one tick each.
    load("wait_line 4\nfill_rect 0, 12, 32, 2",
         {"memory.kind=dram", "memory.cycle_ns=1000", "memory.page_cycle_ns=0",
          "memory.refresh_us=400"});
    run_to(1200us - 1ns);
    const Grid<Rgb> map = draw_bus_map(*session, false);
    ASSERT_EQ(map.bounds(), (Rect{0, 0, 40, 30}));
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::scanout), 16 * 8);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::refresh), 3);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::drawing), 2 * 8);
    const auto index =
        static_cast<int>(std::ranges::find(map.cells(), map_color::drawing) - map.cells().begin());
    EXPECT_EQ(index / 40, 14 + 4);
    EXPECT_THAT(describe_bus_point(*session, {index % 40, index / 40}),
                AllOf(HasSubstr("fill_rect at "), HasSubstr(":2")));
}

TEST_F(Debugger, TheSteadyViewStandsStillAndAnExposureFlickers) {
    load("background -1\nclear", {"video.refresh_hz=20"});
    const auto swing = [&](Look look) {
        Monitor monitor(*session);
        std::vector<int> levels;
        for (int picture = 0; picture < 9; ++picture) {
            for (const Instant end{now() + 16667us}; session->is_behind(end); monitor.follow())
                session->run_slice(end);
            levels.push_back(channel(monitor.render(look, {0, 0, 32, 16})[{16, 8}], 1));
        }
        const auto [low, high] = std::minmax_element(levels.begin() + 4, levels.end());
        return *high - *low;
    };
    EXPECT_LE(swing(Look::steady), 2);
    EXPECT_GT(swing(Look::exposure), 150);
}

using Reload = CommandTest;

TEST_F(Reload, SeesASaveByRenameAndKeepsTheLastGoodProgram) {
    write("lib.inc", "halt");
    Project project(write("p.dl", ".include \"lib.inc\""), {}, builtin_instructions());
    const auto notices = [&] {
        return project.files_have_changed() || project.files_have_changed();
    };
    EXPECT_FALSE(notices());
    output_of("echo hlat >new; mv new lib.inc");
    EXPECT_TRUE(notices());
    EXPECT_THROW(project.load(path("p.dl"), {}), InputError);
    EXPECT_EQ(project.program()->code.size(), 1);
    EXPECT_FALSE(notices());
    write("lib.inc", "clear\nhalt");
    EXPECT_TRUE(notices());
    project.load(path("p.dl"), {});
    EXPECT_EQ(project.program()->code.size(), 2);
}

}  // namespace
}  // namespace rasterlab
