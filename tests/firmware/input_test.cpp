// Keys, the pointer and the light pen, against the beam's own times.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/random_cases.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

InputLog log_of(std::string_view text) {
    InputScript script;
    script.add_file(text, "in.txt");
    return script.log;
}

/// What the program has pushed after ten frames of 32 by 16 pixels.
std::vector<int> pushed_by(const std::string& program, std::string_view script,
                           std::vector<std::string> settings = {}) {
    settings.insert(settings.begin(), "video.mode=1 32 34 38 40 16 20 22 30");
    const MachineConfig machine = machine_with(settings);
    Simulation simulation(machine, assemble_text(program, machine, builtin_instructions()),
                          std::make_shared<const InputLog>(log_of(script)));
    for (int frame = 0; frame < 10; ++frame) simulation.run_frame();
    if (const auto& fault = simulation.processor().fault()) throw InputError({*fault});
    const auto pushed = simulation.processor().pushed_values();
    return {pushed.begin(), pushed.end()};
}

TEST(Input, ALineHoldsFromItsFramesStart) {
    const auto each_frame = [](const std::string& read) {
        return ".rept 5\n" + read + "\npush r0\nwait_vblank\n.end";
    };
    constexpr std::string_view script =
        "0 down left\n1 down A\n2 up left\n2 pointer 7 9 5\n4 up 'a'";
    EXPECT_THAT(pushed_by(each_frame("key r0, left"), script), ElementsAre(1, 1, 0, 0, 0));
    EXPECT_THAT(pushed_by(each_frame("key r0, right"), script), ElementsAre(0, 0, 0, 0, 0));
    for (const char* name : {"'a'", "'A'", "\"a\""})
        EXPECT_THAT(pushed_by(each_frame(fmt::format("wait_line 15\nkey r0, {}", name)), script),
                    ElementsAre(0, 1, 1, 1, 0));
    EXPECT_THAT(pushed_by("wait_vblank\n.rept 2\npointer r0, r1, r2\npush r0\npush r1\npush r2\n"
                          "wait_vblank\n.end",
                          script),
                ElementsAre(0, 0, 0, 7, 9, 5));
    EXPECT_THAT([] { pushed_by("key r0, 1", ""); },
                testing::ThrowsMessage<InputError>(HasSubstr("no key has the code 1")));
}

TEST(LightPen, SeesAPixelOnlyOnceTheBeamHasLitIt) {
    const std::string look = "light_pen r0, r1\npush r0\n";
    // Lit before the beam gets there; erased after it has passed; seen dark a frame later.
    const std::string program = "point 5, 8\nwait_line 8\n" + look + "wait_line 9\n" + look +
                                "clear\nwait_vblank\n" + look + "wait_line 8\n" + look +
                                "wait_line 9\n" + look;
    EXPECT_THAT(pushed_by(program, "0 pointer 5 8 0"), ElementsAre(-1, 5, 5, 5, -1));
    for (const char* elsewhere : {"", "0 pointer 6 8 1", "0 pointer 5 7 1", "0 pointer 5 -8 0"})
        EXPECT_THAT(pushed_by(program, elsewhere), testing::Each(-1)) << elsewhere;
}

TEST(LightPen, SeesLightAndNotValues) {
    const std::string look = "\nwait_vblank\nlight_pen r0, r1\npush r0\npush r1";
    EXPECT_THAT(pushed_by("point 5, 8\nlut 255, 0" + look, "0 pointer 5 8 0"), ElementsAre(-1, -1));
    EXPECT_THAT(pushed_by("lut 0, 0x000040" + look, "0 pointer 5 8 0"), ElementsAre(5, 8));
    EXPECT_THAT(pushed_by("point 5, 8" + look, "0 pointer 5 8 0", {"framebuffer.buffers=2"}),
                ElementsAre(-1, -1));
    EXPECT_THAT(
        pushed_by("point 5, 3" + look, "0 pointer 5 3 0", {"video.scale_x=2", "video.scale_y=2"}),
        ElementsAre(5, 3));
    EXPECT_THAT(
        pushed_by("point 5, 9\nwait_vblank" + look, "0 pointer 5 9 0", {"video.interlace=true"}),
        ElementsAre(5, 9));
    EXPECT_THAT([&] { pushed_by(look, "", {"crt.kind=panel"}); },
                testing::ThrowsMessage<InputError>(HasSubstr("a panel has no beam")));
}

TEST(LightPen, AMovedPenStillGivesWhereItWasUntilTheBeamComes) {
    EXPECT_THAT(pushed_by("point 5, 2\npoint 9, 12\nwait_vblank\nclear\npoint 9, 12\n.rept 2, I\n"
                          "wait_line 12 + I\nlight_pen r0, r1\npush r0\n.end",
                          "0 pointer 5 2 0\n1 pointer 9 12 0"),
                ElementsAre(5, 9));
}

TEST(InputScript, ALogReadsBackFromItsScript) {
    Dice dice(1);
    InputLog log;
    InputState state;
    for (int frame = 0; frame < 300; frame += dice.between(1, 3)) {
        state.keys ^= key_bit(dice.pick({-1, -2, -3, -4, +' ', +'\n', +'a', +'z', +'0', +'9'}));
        if (dice.one_in(2)) {
            state.pointer = Point{dice.between(-3, 3), dice.between(0, 1)};
            state.buttons = dice.between(0, 7);
        }
        log.set(frame, state);
    }
    const InputLog again = log_of(log.to_script(300));
    for (int frame = 0; frame < 300; ++frame) EXPECT_EQ(again.at(frame), log.at(frame)) << frame;
}

TEST(InputScript, ABadLineGetsItsPlaceAndCause) {
    for (const auto& [text, message] : {
             std::pair{"# fine\n\nx down a", "in.txt:3:1: error: the frame is a whole number"},
             {"-1 down a", "not '-1'"},
             {"1.5 down a", "not '1.5'"},
             {"5 down a\n4 up a", "in.txt:2:1: error: frame 4 comes after frame 5"},
             {"1", "expected down, up or pointer"},
             {"1 press a", "in.txt:1:3: error: expected down, up or pointer"},
             {"1 down", "expected FRAME down KEY"},
             {"1 up a b", "expected FRAME up KEY"},
             {"1 down shift", "in.txt:1:8: error: unknown key 'shift'"},
             {"1 pointer 3 4", "expected FRAME pointer X Y BUTTONS"},
             {"1 pointer 3 40000 0", "y is a whole number from -32768 to 32767"},
             {"1 pointer 3 4 8", "BUTTONS is a whole number from 0 to 7"},
         })
        EXPECT_THAT([script = text] { log_of(script); },
                    testing::ThrowsMessage<InputError>(HasSubstr(message)));
    InputScript tap;
    tap.add_file("1 down a\n1 up a", "in.txt");
    ASSERT_EQ(tap.warnings.size(), 1);
    EXPECT_THAT(tap.warnings[0].message, HasSubstr("never sees the key down"));
}

}  // namespace
}  // namespace rasterlab
