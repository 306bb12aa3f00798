// Steps, breakpoints and reloading.
#include "host/debugger.hpp"

#include "runs/project.hpp"

namespace rasterlab {
namespace {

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

TEST_F(Debugger, StepsAndBreaksByLinesThatAreSeveralInstructions) {
    load(
        "let r0 = (r1 + 3) * 2\nif r0 > 1 && r0 < 9\nlet r0 = r0 * r0 + 1\nelse\nhalt\nendif\nadd "
        "r0, 1");
    break_on_line(1);
    run_to(1ms);
    for (const auto& [next_line, value] : {std::pair{2, 6}, {3, 6}, {7, 37}}) {
        step(StepUnit::instruction);
        EXPECT_EQ(line(), next_line);
        EXPECT_EQ(r0(), value);
    }
    step_back(StepUnit::instruction);
    EXPECT_EQ(line(), 3);
    EXPECT_EQ(r0(), 6);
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

/// Each gets its memory a burst at a time, and shares it with a host.
const std::vector<std::vector<std::string>> shared_memories{
    {"memory.kind=sdram", "memory.arbitration=priority", "host.mb_per_s=20", "host.pattern=random"},
    {"memory.kind=psram", "memory.arbitration=round-robin", "host.mb_per_s=2"},
    {"memory.kind=dram", "host.mb_per_s=2"},
    {"memory.kind=vram", "memory.arbitration=priority", "host.mb_per_s=2"},
    {"memory.kind=dram", "memory.arbitration=slots", "memory.slots=0 9 20 31",
     "host.mb_per_s=0.1"}};

TEST_F(Debugger, StoppingChangesNothingWithoutAPlan) {
    for (const auto& settings : shared_memories) {
        SCOPED_TRACE(testing::PrintToString(settings));
        load(counting_program, settings);
        session->set_breakpoints({.lines = {}, .beam = {}, .pixel = Point{6, 2}});
        run_to(1s);
        EXPECT_THAT(session->stop_reason(), HasSubstr("pixel 6, 2 written by fill_rect"));
        EXPECT_EQ(session->machine().memory().shown().at({6, 2}), 1);
        EXPECT_EQ(session->machine().memory().shown().at({0, 3}), 0);
        session->set_breakpoints({});
        for (int i = 0; i < 12; ++i) step(i % 3 == 0 ? StepUnit::line : StepUnit::instruction);
        const Duration before = now();
        step(StepUnit::instruction);
        step_back(StepUnit::instruction);
        EXPECT_EQ(now(), before);
        session->resume();
        run_to(6 * 1200us);
        const auto plain = run_frames(session->machine().config(), std::string(counting_program), 6,
                                      OutputLevel::picture);
        EXPECT_EQ(session->machine().frame_counters(), plain->machine().frame_counters());
        EXPECT_EQ(session->machine().processor_counters(), plain->machine().processor_counters());
        EXPECT_EQ(session->machine().scanout().output().picture(),
                  plain->machine().scanout().output().picture());
    }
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
