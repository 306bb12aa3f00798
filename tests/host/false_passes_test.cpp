// A test of a display list must not pass by accident.
#include "host/commands.hpp"

namespace rasterlab {
namespace {

class FalsePasses : public CommandTest {
public:
    ShellResult tested(const std::string& program) const {
        return run("cat >p.dl <<'END'\n" + program + "\nEND\nrasterlab test p.dl");
    }
};

TEST_F(FalsePasses, ASubroutineWithoutRetFailsEachTestThatCallsIt) {
    const ShellResult result = tested(
        "dot: color 3\npoint 1, 1\n"
        ".test \"a\"\ncall dot\nexpect 1, 1\n.end\n.test \"b\"\ncall dot\nexpect 1, 1\n.end");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("0 passed, 2 failed"));
    EXPECT_THAT(result.err, AllOf(StartsWith("p.dl:2:"), HasSubstr("before the check at p.dl:5"),
                                  HasSubstr("before the check at p.dl:9"), HasSubstr("'ret'")));
}

TEST_F(FalsePasses, EveryWayToStopEarlyFails) {
    for (const char* program : {
             ".test \"t\"\nhalt\nexpect 1, 1\n.end",
             "quit: halt\n.test \"t\"\njump quit\nexpect 1, 1\n.end",
             "call last\nexpect 1, 1\nhalt\nlast: color 1",
             // The check has run once, and is ahead again.
             "step: add r0, 1\njump_eq r0, 2, quit\nret\nquit: halt\n"
             ".test \"t\"\nmov r1, 3\nagain: call step\nexpect 1, 1\nloop r1, again\n.end",
         }) {
        const ShellResult result = tested(program);
        EXPECT_EQ(result.status, 1) << program;
        EXPECT_THAT(result.err, HasSubstr("before the check at")) << program;
    }
}

TEST_F(FalsePasses, AHaltAfterTheLastCheckPasses) {
    for (const char* program : {
             ".test \"t\"\ncall own\nhalt\nown: expect 1, 1\nret\n.end",
             "expect 1, 1\nhalt\nunused: expect 1, 2\nret",
             "expect 1, 1\njump done\nexpect 1, 2\ndone:",
         }) {
        const ShellResult result = tested(program);
        EXPECT_EQ(result.status, 0) << program;
        EXPECT_EQ(result.err, "") << program;
    }
}

TEST_F(FalsePasses, ATestThatRanNoCheckGetsAWarning) {
    const ShellResult result = tested("\n.test \"t\"\njump done\nexpect 1, 2\ndone:\n.end");
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, AllOf(StartsWith("p.dl:2:"), HasSubstr("warning: no check ran")));
}

TEST_F(FalsePasses, ALabelInTheWrongPlaceGetsAWarning) {
    for (const auto& [line, warning] : {
             std::pair{"expect score, 0", "'score' is an address"},
             {"store score, r0", "takes the value first"},
             {"number 0, 0, score", "'score' is an address"},
             {"add r0, score", "'score' is an address"},
             {"mov r0, score", "'score' is an address"},
             {"color table", "'table' is an address"},
             {"jump_eq r0, 1, score", "'score' is a label of data"},
             {"load r0, start", "'start' is a label of code"},
         }) {
        const ShellResult result =
            tested(fmt::format("score: .word 7\ntable: .space 4\nstart: expect 0, 0\n{}", line));
        EXPECT_THAT(result.err, AllOf(StartsWith("p.dl:4:"), HasSubstr(warning))) << line;
    }
}

TEST_F(FalsePasses, PointersGetNoWarning) {
    const ShellResult result = tested(
        "score: .word 7\npointer: .word 0\ntable: .word 1, 2\n"
        "mov r0, score\nload r1, r0\nstore table, pointer\nadd r0, table\nload r1, r2, table\n"
        "expect r0, table\nexpect score + 0, 0\nmov r3, done\njump r3\ndone:");
    EXPECT_EQ(result.status, 0);
    EXPECT_EQ(result.err, "");
}

}  // namespace
}  // namespace rasterlab
