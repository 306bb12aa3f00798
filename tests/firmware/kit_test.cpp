// The test kit itself: each matcher must be able to fail. And costs worked out by hand.
#include "rasterlab/bench.hpp"

namespace rasterlab {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

template <typename Subject>
std::string objection_of(const testing::Matcher<const Subject&>& matcher, const Subject& subject) {
    testing::StringMatchResultListener why;
    return matcher.MatchAndExplain(subject, &why) ? "it matches" : why.str();
}

BenchOptions with_instruction(const std::function<void(Datapath&)>& draw) {
    BenchOptions options;
    options.instructions.add(
        {"draw",
         {},
         [draw](Datapath& datapath, const Operands& /*operands*/) { draw(datapath); },
         "For a test."});
    return options;
}

std::string nonconformity(const std::function<void(Datapath&)>& draw) {
    return objection_of(Conforms(with_instruction(draw)), std::string("draw"));
}

TEST(Kit, AnInstructionThatOnlyWorksIsStopped) {
    Bench bench{with_instruction([](Datapath& datapath) {
        for (;;) datapath.spend(Cycles{100});
    })};
    EXPECT_THAT([&] { bench.run("draw"); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("did not halt")));
}

TEST(Kit, AnInstructionHasStackForAWholePicture) {
    Bench bench{with_instruction([](Datapath& datapath) {
        std::array<Pixel, std::size_t{1280} * 1024> picture{};
        picture.front() = 7;
        datapath.write_values({0, 0}, picture);
    })};
    bench.run("draw");
    EXPECT_EQ(bench.pixel({0, 0}), 7);
}

TEST(Kit, AWrongPictureIsShownSideBySide) {
    Bench bench{{.width = 4, .height = 2}};
    bench.run("color 7\nline 0, 0, 2, 0");
    EXPECT_EQ(objection_of(ShowsPicture("#1.# ...."), bench),
              "where 3 pixels differ; the first is at 1, 0: expected 1, got 7\n"
              "expected  actual    difference (- missing, + extra, * other value)\n"
              "#1.#      777.      .*+-\n"
              "....      ....      ....");
}

TEST(Kit, EachMatcherCanFail) {
    Bench bench;
    const Cost cost = bench.run("point 1, 1\npoint 1, 1\npoint 9, 9");
    EXPECT_THAT(bench, HasPixels({{1, 1}, {9, 9}}));
    EXPECT_THAT(bench, Not(HasPixels({{1, 1}})));
    EXPECT_THAT(bench, Not(WroteEachPixelOnce()));
    EXPECT_THAT(bench, WroteOnlyInside({1, 1, 9, 9}));
    EXPECT_THAT(bench, Not(WroteOnlyInside({1, 1, 8, 9})));
    EXPECT_THAT(bench.accesses().front(), Not(Reads({1, 1})));
    EXPECT_THAT(cost, TakesAtMost(cost.cycles));
    EXPECT_THAT(cost, Not(TakesAtMost(Cycles{cost.cycles.count - 1})));
}

TEST(Kit, ErrorsFaultsAndEndlessLoopsThrow) {
    const auto throws = [](const char* text) {
        return testing::ThrowsMessage<std::runtime_error>(HasSubstr(text));
    };
    EXPECT_THAT([] { Bench().run("lime 1"); }, throws("did you mean 'line'"));
    EXPECT_THAT([] { Bench().run("\ndiv r0, 0"); }, throws("program:2:1: error: division by zero"));
    EXPECT_THAT([] { Bench().run("again: wait_vblank\njump again"); }, throws("did not halt"));
}

TEST(Conforms, HoldsForTheBuiltInDrawingInstructions) {
    const std::string backdrop = "color 9\ncircle 8, 8, 7\ncolor 0x5D";
    for (const char* program :
         {"point 6, 6", "line 1, 2, 14, 9", "polygon 1, 1, 14, 12, 14, 1, 1, 12", "rect 2, 2, 9, 7",
          "circle 8, 8, 6", "arc 8, 8, 6, 20, 290", "bezier 0, 12, 30, -9, -14, -9, 15, 12",
          "line_width 3\nellipse 8, 8, 6, 3", "shade 5\nfill_circle 8, 8, 6",
          "fill_polygon.fence_fill 1, 1, 14, 5, 4, 14", "flood_fill 8, 8",
          "boundary_fill.stack 8, 8, 9", "text_style bold | italic | opaque\ntext 0, 3, \"gW\"",
          "blit 0, 0, 12, 12, 3, 2", "line.antialiased 0, 0, 15, 6"}) {
        for (const int planes : {3, 8, 24})
            EXPECT_THAT(program, Conforms({.planes = planes}, backdrop));
    }
}

TEST(Conforms, NamesTheRuleThatIsBroken) {
    EXPECT_THAT(nonconformity([](Datapath& /*datapath*/) {}), HasSubstr("draws nothing"));
    EXPECT_THAT(nonconformity([](Datapath& d) { d.write_pixel({1, 1}), d.write_span({0, 1}, 3); }),
                HasSubstr("number of writes"));
    EXPECT_THAT(nonconformity([](Datapath& d) { d.write_pixel({d.clip().x, d.clip().y}); }),
                HasSubstr("and 'clip "));
}

TEST(Cost, ASpanIsOneFullCycleAndThenPageCycles) {
    Bench bench;
    const Cost cost = bench.run("fill_rect 2, 0, 11, 1");
    EXPECT_THAT(bench.accesses(), ElementsAre(Writes({2, 0}, 2), Writes({4, 0}, 4),
                                              Writes({8, 0}, 4), Writes({12, 0})));
    EXPECT_EQ(cost.work, (6 + 4) * 50ns);  // six words to decode, and a span's set-up
    EXPECT_EQ(cost.time - cost.work, 190ns + 3 * 60ns);
}

TEST(Cost, WhatCannotBeMaskedIsReadFirst) {
    Bench bench{{.settings = {"memory.write_mask=none"}}};
    bench.run("fill_rect 2, 0, 6, 1");
    EXPECT_THAT(bench.accesses(),
                ElementsAre(Reads({2, 0}, 2), Writes({2, 0}, 2), Writes({4, 0}, 4)));
}

TEST(Cost, APixelTakesAnAccessForEachPlaneOnlyWhenPlanar) {
    const auto writes = [](const char* layout) {
        return Bench({.planes = 5, .settings = {layout}}).run("point 1, 1").writes;
    };
    EXPECT_EQ(writes("framebuffer.layout=planar"), 5);
    EXPECT_EQ(writes("framebuffer.layout=parallel"), 1);
    EXPECT_EQ(writes("memory.bus_bits=2"), 3);
}

TEST(InstructionSet, RefusesAMalformedRowAndReplacesANamesake) {
    BenchOptions options;
    const auto corner = [](Datapath& datapath, const Operands& /*operands*/) {
        datapath.write_pixel({0, 0});
    };
    EXPECT_THROW(options.instructions.add({"two words", {}, corner, ""}), std::invalid_argument);
    EXPECT_THROW(options.instructions.add({"empty", {}, nullptr, ""}), std::invalid_argument);
    options.instructions.add({"circle", {}, corner, "Not round at all."});
    Bench bench(options);
    bench.run("circle");
    EXPECT_THAT(bench, HasPixels({{0, 0}}));
}

}  // namespace
}  // namespace rasterlab
