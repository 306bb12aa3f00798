// The debugger's calls, data and input, and breakpoints that follow an edit.
#include "debugger/moved_lines.hpp"
#include "debugger/session.hpp"
#include "host/commands.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

class Stepping : public testing::Test {
public:
    [[nodiscard]] std::shared_ptr<const Program> code_for(std::string_view text) const {
        return assemble_text(text, machine, builtin_instructions());
    }
    /// Paused before the first instruction.
    void load(std::string_view text) {
        session.emplace(machine, code_for(text));
        session->pause();
        session->restart(machine, code_for(text));
        settle();
    }
    void settle(Instant until = {}) {
        while (session->is_behind(until)) session->run_slice(until);
    }
    void run_to_frame(int frame) {
        session->resume();
        settle(session->machine().beam().frame_start(frame));
    }
    [[nodiscard]] int line() const { return session->current_location().value().line; }
    [[nodiscard]] int r0() const { return session->simulation().processor().registers()[0]; }

    MachineConfig machine = machine_with({"video.mode=1 32 34 38 40 16 20 22 30"});
    std::optional<Session> session;
};

TEST_F(Stepping, GoesOverCallsAndMacrosAndOutOfSubroutines) {
    load(
        ".macro twice\nadd r0, 1\ncall inner\nadd r0, 1\n.end\ncall outer\ntwice\ncall "
        "outer\nhalt\n"
        "outer: call inner ; why\nret\ninner: add r0, 10\nwait_vblank\nret");
    EXPECT_FALSE(session->step_out());
    for (const auto& [after, sum] : {std::pair{2, 10}, {8, 22}}) {
        session->step_over();
        settle();
        EXPECT_EQ(line(), after);
        EXPECT_EQ(r0(), sum);
    }
    for (int i = 0; i < 2; ++i) {
        session->step(StepUnit::instruction);
        settle();
    }
    EXPECT_THAT(session->call_stack(9),
                ElementsAre("in inner, called at program:10", "in outer, called at program:8"));
    EXPECT_TRUE(session->step_out());
    settle();
    EXPECT_EQ(line(), 11);
}

TEST_F(Stepping, BreaksAfterAStoreAndMarksTheWord) {
    load(
        ".equ SUM, r0\n.word 0\na: .word 1, 2\nb: .word 3\nstore 5, a\nstore 6, a, 2\nstore 3, "
        "a\nhalt");
    EXPECT_EQ(session->program().names.registers[0], "SUM");
    EXPECT_EQ(to_string(name_of_word(session->program(), 0)), "word 0");
    EXPECT_EQ(to_string(name_of_word(session->program(), 2)), "a+1");
    session->set_breakpoints({.lines = {}, .beam = {}, .pixel = {}, .words = {{"b", 0}}});
    run_to_frame(1);
    EXPECT_EQ(session->stop_reason(), "b went from 3 to 6 by store at program:6");
    EXPECT_EQ(line(), 7);
    EXPECT_TRUE(session->data().just_changed(3));
    session->step(StepUnit::instruction);
    settle();
    EXPECT_FALSE(session->data().just_changed(3));
    EXPECT_TRUE(session->data().just_changed(1));
    EXPECT_EQ(session->data().last_change(1)->before, 5);
    EXPECT_EQ(session->data().last_change(2), nullptr);
}

TEST_F(Stepping, ALinesCostIsOfTheLastFrame) {
    load("again: add r0, 1\nmov r1, r0\ninner: mul r2, 3\nloop r1, inner\nwait_vblank\njump again");
    run_to_frame(5);
    const auto costs = session->frame_costs().last_frame();
    const auto product = std::ranges::find(costs, 2, &std::pair<int, OperationCost>::first);
    ASSERT_NE(product, costs.end());
    EXPECT_EQ(product->second.count, 5);
    // Four words to decode and four cycles to multiply, at 50 ns.
    EXPECT_EQ(product->second.counters.busy(), 5 * 8 * std::chrono::nanoseconds{50});
}

TEST_F(Stepping, InputIsReplayedUntilTheUserDoesSomethingNew) {
    load("again: key r1, 'a'\nshl r0, 1\nadd r0, r1\nprint r0\nwait_vblank\njump again");
    int printed = 0;
    session->set_printer([&](const std::string& /*line*/) { ++printed; });
    run_to_frame(1);
    session->input().set_key('a', true);
    run_to_frame(3);
    session->input().set_key('a', false);
    run_to_frame(4);
    session->input().set_key('a', true);  // a tap within one frame
    session->input().set_key('a', false);
    run_to_frame(6);
    EXPECT_EQ(r0(), 0b011010);
    const auto go_back_to_frame_2 = [&] {
        for (int i = 0; i < 4; ++i) {
            session->step_back(StepUnit::field);
            settle();
        }
        EXPECT_EQ(r0(), 0b01);
    };
    go_back_to_frame_2();
    run_to_frame(6);
    EXPECT_EQ(r0(), 0b011010);
    EXPECT_EQ(printed, 6);
    go_back_to_frame_2();
    session->input().set_key('b', true);
    run_to_frame(6);
    EXPECT_EQ(r0(), 0b010000);
}

TEST_F(Stepping, ABreakpointStaysWithItsLine) {
    load("a: .word 0\nstore 1, a\nmov r0, 1\nmov r0, 2\nhalt");
    session->set_breakpoints({{{"program", 2}, {"program", 3}}, {}, {}});
    EXPECT_EQ(
        session->restart(machine, code_for(";\n;\n;\na: .word 0\nstore 1, a\nmov r0, 2\nhalt")), 1);
    EXPECT_THAT(session->breakpoints().lines, ElementsAre(std::pair{"program", 5}));
}

TEST(MovedLine, FollowsInsertionsEditsAndMoves) {
    constexpr std::string_view text = "add r0, 1\nret\nstore r0, a\nret\nhalt";
    EXPECT_EQ(moved_line(text, "add r0, 1\nret\n\n; new\n  store r0,a ; why\nret\nhalt", 3), 5);
    EXPECT_EQ(moved_line(text, "clear\nadd r0, 1\nret\nstore r0, a\nret\nswap", 4), 5);
    EXPECT_EQ(moved_line(text, "add r0, 1\nret\nclear\nstore r1, b\nswap\nret\nhalt", 3), 4);
    EXPECT_EQ(moved_line(text, "add r0, 1\nret\nret\nhalt\nstore r0, a", 3), 5);
    EXPECT_EQ(moved_line(text, "add r0, 1\nret\nret\nhalt", 3), std::nullopt);
    EXPECT_EQ(moved_line(text, "", 5), std::nullopt);
}

using ScriptedRuns = CommandTest;

TEST_F(ScriptedRuns, PlayRecordAndPrint) {
    write(
        "p.dl",
        "again: key r0, space\nadd r1, 1\nwait_vblank\njump_eq r0, 0, again\nprint r1, \"frames\"");
    write("in.txt", "700 down space\n");
    EXPECT_EQ(run("rasterlab run p.dl --headless --input in.txt --record-input out.txt").err,
              "p.dl:5: frames = 701\n");
    EXPECT_EQ(read("out.txt"), "# replay with --frames 702\n700 down space\n");
    write("t.dl",
          ".test \"t\"\n.input \"in.txt\"\nagain: key r0, space\nadd r1, 1\nwait_vblank\n"
          "jump_eq r0, 0, again\nexpect r1, 701\n.end");
    EXPECT_THAT(output_of("rasterlab test t.dl --frames 800"), HasSubstr("1 passed"));
    EXPECT_THAT(refusal_of("rasterlab run p.dl --input in.txt --record-input in.txt"),
                HasSubstr("in.txt"));
    write("bad.txt", "1 down a\n2 hold a\n");
    EXPECT_THAT(refusal_of("rasterlab run p.dl --input bad.txt"),
                StartsWith("bad.txt:2:3: error:"));
    EXPECT_THAT(output_of("echo halt | rasterlab run - --headless --input in.txt 2>&1"),
                HasSubstr("--input changes nothing"));
}

TEST_F(ScriptedRuns, ASweepReadsAProgramAgainForEachMachine) {
    write("p.dl", ".rept PLANES\npoint 1, 1\n.end");
    const auto rows = json_of("sweep p.dl --vary framebuffer.planes=2,5");
    EXPECT_EQ(rows[0]["run"]["processor"]["pixels"], 2);
    EXPECT_EQ(rows[1]["run"]["processor"]["pixels"], 5);
}

TEST_F(ScriptedRuns, TheExampleOfTearingTearsInEveryFrameOfOneBuffer) {
    const std::string run =
        "run --headless --frames 50 " + project_path("docs/examples/tearing.dl");
    EXPECT_EQ(json_of(run)["torn_frames"], 50);
    EXPECT_EQ(json_of(run + " --set framebuffer.buffers=2")["torn_frames"], 0);
}

TEST_F(ScriptedRuns, APriceForAStepThatNoInstructionHasIsWarnedOf) {
    EXPECT_THAT(
        output_of("echo halt | rasterlab run - --headless --set processor.own_cycles.x=3 2>&1"),
        HasSubstr("processor.own_cycles.x prices nothing"));
}

}  // namespace
}  // namespace rasterlab
