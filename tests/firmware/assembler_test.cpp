#include <fmt/format.h>

#include "firmware/outcomes.hpp"
#include "rasterlab/bench.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::AllOf;
using testing::HasSubstr;

std::string repeated(std::string_view text, int times) {
    std::string result;
    for (int i = 0; i < times; ++i) result += text;
    return result;
}

TEST(Expression, HasCsOperatorsAndWraps) {
    for (const auto& [text, value] : {std::pair{"2 + 3 * 4", 14},
                                      {"(2 + 3) * 4", 20},
                                      {"1 << 2 + 1", 8},
                                      {"7 & 3 | 8 ^ 1", 11},
                                      {"-7 / 2", -3},
                                      {"-7 % 2", -1},
                                      {"10 - 3 - 2", 5},
                                      {"~0", -1},
                                      {"!5", 0},
                                      {"2 < 3 == 1", 1},
                                      {"0 && 1 / 0", 0},
                                      {"1 || 1 / 0", 1},
                                      {"0 ? 1 / 0 : 1 ? 2 : 3", 2},
                                      {"0xFFFFFFFF", -1},
                                      {"0b101", 5},
                                      {"010", 10},
                                      {"'A'", 65},
                                      {"0x7FFFFFFF + 2", -0x7FFFFFFF},
                                      {"(1 << 31) / -1 + 1", -0x7FFFFFFF},
                                      {"-8 >> 1", -4},
                                      {"WIDTH * HEIGHT + PLANES", 264}}) {
        EXPECT_EQ(r0_after(fmt::format("mov r0, {}", text)), value) << text;
    }
}

TEST(Control, ComputesAsItsHelpSays) {
    for (const auto& [text, value] : {std::pair{"add r0, 5", 12},
                                      {"sub r0, 9", -2},
                                      {"mul r0, r0", 49},
                                      {"div r0, -2", -3},
                                      {"mod r0, 4", 3},
                                      {"and r0, 12", 4},
                                      {"or r0, 8", 15},
                                      {"xor r0, 5", 2},
                                      {"shl r0, 33", 14},
                                      {"shr r0, -8, 1", -4},
                                      {"sin r0, 30", 32768},
                                      {"cos r0, 180, 100", -100},
                                      {"mov r1, 3\nl: add r0, r1\nloop r1, l", 13},
                                      {"call f\nadd r0, 1\nhalt\nf: mul r0, 2\nret", 15}}) {
        EXPECT_EQ(r0_after(fmt::format("mov r0, 7\n{}", text)), value) << text;
    }
}

TEST(Control, JumpsCompareWithSign) {
    for (const auto& [condition, taken] : {std::pair{"eq", 0b010},
                                           {"ne", 0b101},
                                           {"lt", 0b100},
                                           {"le", 0b110},
                                           {"gt", 0b001},
                                           {"ge", 0b011}}) {
        EXPECT_EQ(r0_after(fmt::format(".macro try a\nshl r0, 1\nadd r0, 1\njump_{} a, 0, yes\nsub "
                                       "r0, 1\nyes:\n.end\ntry -1\ntry 0\ntry 1",
                                       condition)),
                  taken)
            << condition;
    }
}

TEST(Data, ALabelNamesTheWordsAfterItAndStillWorksForAJump) {
    EXPECT_EQ(
        r0_after("jump start\n.space 3\nstart:\ntable: .word 10, 20, there\nstore 5, table\nload "
                 "r1, table, 2\njump r1\nhalt\nthere: load r0, table\nadd r0, table"),
        8);
}

TEST(Symbols, MayBeUsedBeforeTheirDefinitionAndInAnyCase) {
    EXPECT_EQ(r0_after("MOV R0, twice\n.equ TWICE, 2 * once\n.EQU once, 21"), 42);
    EXPECT_EQ(r0_after(".equ a, 1\n.equ A, 2\nmov r0, 10 * a + A"), 12);
    EXPECT_EQ(r0_after(".equ total, r0\nadd total, 3"), 3);
    EXPECT_EQ(r0_after(".bitmap B\n###\n#.#\n.end\nmov r0, 10 * B.width + B.height"), 32);
}

TEST(Symbols, AKeywordWinsOverALabel) {
    Bench bench;
    bench.run("copy: rop copy\npoint 0, 0");
    EXPECT_THAT(bench, HasPixels({{0, 0}}));
}

TEST(Macro, KeepsAnArgumentWholeAndItsLabelsToItself) {
    EXPECT_EQ(r0_after(".macro twice x\nadd r0, \\x * 2\n.endm\ntwice 1 + 2"), 6);
    EXPECT_EQ(r0_after(".macro count n\nmov r1, n\nloop: add r0, 1\nloop r1, loop\n.end\n.macro "
                       "both\ncount 2\ncount 3\n.end\nboth\nboth"),
              10);
    EXPECT_EQ(r0_after(".macro sizes b\n.bitmap OWN\n##\n.end\nmov r0, 10 * b.width + "
                       "OWN.width\n.end\n.bitmap B\n###\n.end\nsizes B"),
              32);
    EXPECT_EQ(r0_after(".macro circle\nmov r0, 1\n.end\ncircle"), 1);
}

TEST(Errors, AllComeInOnePassWithLineCaretAndNearestName) {
    EXPECT_EQ(
        failure_of("start: lnie 0, 0, 1, 1\n\tjump strat\n.eqv A, 1\n"),
        "program:1:8: error: unknown instruction 'lnie'; did you mean 'line'?\nstart: lnie 0, 0, "
        "1, 1\n       ^\n"
        "program:2:7: error: unknown name 'strat'; did you mean 'start'?\n\tjump strat\n\t     ^\n"
        "program:3:1: error: unknown directive '.eqv'; did you mean '.equ'?\n.eqv A, 1\n^");
}

TEST(Errors, NameTheirCause) {
    for (const auto& [text, cause] :
         {std::pair{"line 1, 2, 3", "expected 'line x0, y0, x1, y1', but there are 3"},
          {"point 1 2", "1:9: error: expected a comma"},
          {"point 1,, 2", "operand is missing"},
          {"point 1.5, 2", "has a fraction"},
          {"point r0 + 1, 2", "register cannot be part"},
          {"mov 1, 2", "expected a register, not a number"},
          {"mov r16, 2", "r0 to r15"},
          {"color 0x100000000", "32 bits"},
          {"color 1 / 0", "division by zero"},
          {"color (1", "expected ')'"},
          {"color #FF0000", "0xRRGGBB"},
          {"rop xro", "did you mean 'xor'"},
          {"text 0, 0, \"abc", "closing quote"},
          {"text 0, 0, 5", "expected a string"},
          {"mask 0, 0, \"a\"", "name of a .bitmap, not a string"},
          {"a:\na:", "already defined, at program:1"},
          {".equ A, B\n.equ B, A", "in terms of itself"},
          {".equ WIDTH, 3", "predefined"},
          {".bitmap B\n##\n#\n.end", "3:1: error: this row has 1 pixels"},
          {".bitmap B\n#", "has no .end"},
          {".end", "no block"},
          {"fill_polygon 1, 1, 2, 2", "at least 3 pairs"},
          {"polyline 1, 1, 2", "whole points"},
          {"m\n.macro m\n.end", "before its definition"},
          {".macro m a\npoint a\n.end\nm 1", "program:4: note: in the macro used here"},
          {".macro m a\n.end\nm", "takes 1 operand"}}) {
        EXPECT_THAT(failure_of(text), HasSubstr(cause)) << text;
    }
}

TEST(Errors, OneCauseIsReportedOnce) {
    EXPECT_THAT(failure_of(".equ A, 1.5\ncolor A\ncolor A + 1"),
                AllOf(HasSubstr("program:1:"), testing::Not(HasSubstr("program:2:"))));
}

TEST(Faults, NameTheSourceLine) {
    for (const auto& [text, cause] :
         {std::pair{"point 32768, 0", "x is 32768, outside -32768 to 32767"},
          {"ret", "without a call"},
          {"f: call f", "limit of 4096"},
          {"load r0, 0", "outside the 0 words"},
          {"jump 77", "outside the program"},
          {"wait_line HEIGHT", "rows 0 to 15"},
          {"lut 0, 256, 0, 0", "8-bit DAC"},
          {"expect 1, 2", "expected 2, got 1"},
          {"expect_pixel 0, 0, 1", "expected 1, got 0"},
          {"expect_cycles 1", "at most 1 cycles"}}) {
        EXPECT_THAT(failure_of(fmt::format("color 1\n{}", text)),
                    AllOf(HasSubstr("program:2:"), HasSubstr(cause)))
            << text;
    }
}

TEST(Limits, AreRefusedWithTheirValue) {
    EXPECT_THAT(failure_of("color " + repeated("(", 5000)), HasSubstr("limit of 256"));
    EXPECT_THAT(failure_of("color " + repeated("-", 5000) + "1"), HasSubstr("limit of 256"));
    EXPECT_THAT(failure_of(".macro m\nm\n.end\nm"), HasSubstr("limit of 64"));
    EXPECT_THAT(failure_of(".space 4000000\n.space 4000000"), HasSubstr("limit of 4194304 words"));
    EXPECT_THAT(failure_of(repeated("nonsense\n", 500)), HasSubstr("giving up after 100 errors"));
}

TEST(Ramp, HasEqualStepsOfLight) {
    const auto run =
        run_frames(machine_with({"crt.gamma=2"}), ".ramp R, 5, 0, 0xFFFFFF\npalette R, 1", 1);
    EXPECT_EQ(run->machine().scanout().table().codes(2),
              (DacCodes{128, 128, 128}));  // a quarter of the light is half the voltage
    EXPECT_EQ(run->machine().scanout().table().codes(5), (DacCodes{255, 255, 255}));
}

}  // namespace
}  // namespace rasterlab
