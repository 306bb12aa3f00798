// Conditions, repetition, pictures, the stack and the other values of a display list.
#include <fmt/format.h>

#include "firmware/outcomes.hpp"
#include "rasterlab/bench.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

TEST(Values, AbsMinAndMaxTakeTheRegisterOrOperands) {
    for (const auto& [text, value] : {std::pair{"abs r0, -5", 5},
                                      {"abs r0", 7},
                                      {"abs r0, 1 << 31", std::numeric_limits<int>::min()},
                                      {"min r0, 3", -7},
                                      {"min r0, 3, 4", 3},
                                      {"max r0, 3", 3},
                                      {"max r0, -9, -8", -8}})
        EXPECT_EQ(r0_after(fmt::format("mov r0, -7\n{}", text)), value) << text;
}

TEST(Values, RandomIsSplitMix64) {
    Bench bench;
    bench.run("random r0, 1000000007\nrandom r1, 1000000007\nrandom r2, 6");
    // The generator's published first outputs for the seed 0.
    EXPECT_EQ(bench.register_value(0), 0xE220A8397B1DCDAFU % 1000000007);
    EXPECT_EQ(bench.register_value(1), 0x6E789E6AA1B965F4U % 1000000007);
    EXPECT_EQ(bench.register_value(2), 0x06C45D188009454FU % 6);
    EXPECT_THAT(failure_of("random r0, 0"), HasSubstr("limit is 0, outside 1 to"));
}

TEST(Values, TheStackIsLastInFirstOutAndApartFromCalls) {
    EXPECT_EQ(r0_after("push 3\ncall more\npop r0\npop r1\nsub r0, r1\nhalt\nmore: push 10\nret"),
              7);
    EXPECT_THAT(failure_of("push 1\npop r0\npop r0"),
                AllOf(HasSubstr("program:3:"), HasSubstr("the stack is empty")));
    EXPECT_EQ(failure_of("mov r0, 4096\nmore: push r0\nloop r0, more"), "no error");
    EXPECT_THAT(failure_of("mov r0, 4097\nmore: push r0\nloop r0, more"),
                AllOf(HasSubstr("program:2:"), HasSubstr("the stack is full")));
}

TEST(Values, ReadPixelCostsARead) {
    Bench bench;
    bench.run("color 77\npoint 3, 4");
    EXPECT_EQ(bench.run("read_pixel r0, 3, 4\nread_pixel r1, -1, 4").reads, 1);
    EXPECT_EQ(bench.register_value(0), 77);
    EXPECT_EQ(bench.register_value(1), 0);
}

TEST(Checks, CompareAtTheBoundary) {
    for (const auto& [condition, outcomes] :
         {std::pair{"lt", "100"}, {"le", "110"}, {"gt", "001"}, {"ge", "011"}, {"ne", "101"}}) {
        std::string passed;
        for (const int value : {-1, 0, 1})
            passed += failure_of(fmt::format("expect_{} {}, 0", condition, value)) == "no error"
                          ? '1'
                          : '0';
        EXPECT_EQ(passed, outcomes) << condition;
    }
    EXPECT_THAT(failure_of("expect_lt 7, 5"), HasSubstr("expected less than 5, got 7"));
}

TEST(Conditions, ChooseByTheMachineAndByConstantsAbove) {
    const std::string program = R"(
        .equ DEEP, PLANES > 4
        .if DEEP
          .macro pick
            mov r0, 1
          .end
          .if WIDTH == 16
            .equ MORE, 10
          .else
            .equ MORE, 20
          .end
        .else
          .macro pick
            mov r0, 2
          .end
          .equ MORE, 30
        .end
        .if MORE > 0
          pick
        .end
        add r0, MORE)";
    EXPECT_EQ(r0_after(program), 11);
    EXPECT_EQ(r0_after(program, {.width = 32}), 21);
    EXPECT_EQ(r0_after(program, {.planes = 4}), 32);
    EXPECT_EQ(r0_after(".if 0\nthis is # not read\n.else\nmov r0, 4\n.endif"), 4);
}

TEST(Conditions, EndAMacroThatUsesItself) {
    EXPECT_EQ(r0_after(".macro sum n\n.if n > 0\nadd r0, n\nsum n - 1\n.end\n.end\nsum 10"), 55);
}

TEST(Repetition, CountsAndKeepsItsLabelsApart) {
    Bench bench;
    bench.run(
        ".rept 2, ROW\n.rept WIDTH / 5, I\n.word 10 * ROW + I\n.end\n.end\n.rept 0\n.word 9\n.end");
    EXPECT_THAT(bench.data(), ElementsAre(0, 1, 2, 10, 11, 12));
    EXPECT_EQ(
        r0_after(".macro m n\n.rept n\nmov r1, 2\nagain: add r0, n\nloop r1, again\n.end\n.end\n"
                 "m 3\nm 1"),
        3 * 2 * 3 + 2);
    EXPECT_EQ(r0_after(".rept 65536\nadd r0, 1\n.end"), 65536);
}

TEST(Conditions, WhatIsWrongIsSaidWithItsLine) {
    for (const auto& [program, message] : {
             std::pair{".rept 65537\n.end",
                       "1:7: error: the number of repetitions is 65537, outside"},
             {".rept -1\n.end", "outside 0 to 65536"},
             {".rept 65536\n.rept 65536\n.end\n.end", "past the limit"},
             {".rept r0\n.end", "is a constant, not a register"},
             {".rept\n.end", "expected .rept COUNT"},
             {".if LATER\n.end\n.equ LATER, 1",
              "1:5: error: unknown name 'LATER'; .if and .rept see"},
             {"here:\n.if here\n.end", "has no value yet"},
             {".if 1\nhalt", "this .if has no .end"},
             {"halt\n.else", "2:1: error: this .else is not the first"},
             {".if 0\n.else\n.else\n.end", "3:1: error: this .else is not the first"},
             {".if 0\n.else if 1\n.end", "2:1: error: .else takes nothing"},
             {".if WIDTH\n.machine \"vga\"\n.end",
              "2:10: error: a .machine or a .test cannot depend"},
             {".if WIDTH\n.test \"t\"\n.end\n.end", "cannot depend on the machine"},
             {".input\n0 down a\n.end", ".input belongs in a .test"},
         })
        EXPECT_THAT(failure_of(program), HasSubstr(message)) << program;
}

TEST(Picture, HasDigitsLettersALegendAndClearPixels) {
    Bench bench{{.width = 5, .height = 2}};
    bench.run(
        ".picture P, '*', 200, 'b', 2\n1.az\n.if*\n.end\n.picture Q\n.if\n.end\n"
        "background 3\nclear\nimage 0, 0, P\ncolor P.width + P.height\npoint 4, 0");
    EXPECT_THAT(bench, ShowsPicture("13az6 3if*3", {{'*', 200}}));
    EXPECT_EQ(bench.pixel({2, 0}), 10U);
    EXPECT_EQ(bench.pixel({3, 0}), 35U);
    EXPECT_THAT(bench, Not(ShowsPicture("13bz6 3if*3", {{'*', 200}})));
    EXPECT_THAT(failure_of(".picture P\n11\n1#\n.end"),
                HasSubstr("row 2 has '#', which has no value"));
    EXPECT_THAT(failure_of(".picture P\n11\n1\n.end"), HasSubstr("3:1: error: this row has 1"));
}

TEST(Blit, LeavesOutItsTransparentValue) {
    for (const char* layout : {"packed", "planar"}) {
        Bench bench{
            {.width = 8, .height = 2, .settings = {std::string("framebuffer.layout=") + layout}}};
        bench.run(
            ".picture P\n12342\n.end\nbackground 9\nclear\nimage 0, 0, P\n"
            "blit 0, 0, 5, 1, 1, 1, 2\nblit 0, 0, 5, 1, 2, 0, 2");
        EXPECT_THAT(bench, ShowsPicture("12143499 91934999"));
    }
    Bench bench{{.width = 4, .height = 2, .settings = {"framebuffer.layout=planar"}}};
    bench.run(".picture P\n1357\n.end\nimage 0, 0, P\nplane_mask 1\nblit 0, 0, 4, 1, 0, 1, 5");
    EXPECT_THAT(bench, ShowsPicture("1357 11.1")) << "the whole value counts, whatever is written";
}

TEST(Names, ThoseOfAProgramHideEveryBuiltInOne) {
    std::vector<std::string> names{"left",    "right", "up", "down", "space", "enter", "CELL_WIDTH",
                                   "picture", "rept",  "if", "else", "input", "off",   "any"};
    for (const Instruction& instruction : builtin_instructions().all()) {
        if (instruction.mnemonic != "add" && instruction.mnemonic != "jump")
            names.push_back(instruction.mnemonic);
    }
    for (const std::string& name : names) {
        EXPECT_EQ(r0_after(fmt::format(".macro {0} v\nadd r0, v\n.end\n{0} 5", name)), 5) << name;
        EXPECT_EQ(r0_after(fmt::format(".equ {0}, 6\nadd r0, {0}", name)), 6) << name;
        EXPECT_EQ(r0_after(fmt::format("jump {0}\nadd r0, 1\n{0}: add r0, 7", name)), 7) << name;
    }
    EXPECT_EQ(r0_after("jump .if\nadd r0, 1\n.if: add r0, 7"), 7);
}

TEST(Hints, AreNearOrAbsent) {
    for (const auto& [typed, meant] : {std::pair{"ltu", "lut"},
                                       {"colour", "color"},
                                       {"jmp", "jump"},
                                       {"fillrect", "fill_rect"},
                                       {"flood", "flood_fill"},
                                       {"backgruond", "background"}})
        EXPECT_THAT(failure_of(typed), HasSubstr(fmt::format("did you mean '{}'?", meant)));
    for (const char* far : {"rnd", "nop", "sqrt", "inc", "plot", "cmp", "sleep", "x", "shuffle"})
        EXPECT_THAT(failure_of(far), Not(HasSubstr("did you mean"))) << far;
}

}  // namespace
}  // namespace rasterlab
