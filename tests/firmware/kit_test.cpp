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

TEST(Kit, AScaledBenchKeepsItsSizeAndItsScreenGrows) {
    Bench bench{{3, 2, 8, {"video.scale_x=2", "video.scale_y=3"}}};
    bench.run("color 4\npoint WIDTH - 1, 0\nlut 4, 0x123456");
    EXPECT_EQ(bench.bounds(), (Rect{0, 0, 3, 2}));
    EXPECT_THAT(bench, ShowsPicture("..4"));
    EXPECT_THAT(bench, ShowsOnScreen("....44 ....44 ....44"));
    EXPECT_THAT(bench, Not(ShowsOnScreen("..4")));
    EXPECT_EQ(bench.screen().size(), 6);
    EXPECT_EQ(bench.screen()[2][5].color, 0x123456);
}

TEST(Kit, SeesTheSelectedLayerAndTheMixedScreen) {
    Bench bench{
        {6, 2, 8, {"layer1.kind=bitmap", "layer1.width=30", "layer1.height=9", "sprites.count=1"}}};
    bench.run("color 1\nfill_rect 0, 0, 6, 1");
    bench.run(
        "layer 1\ncolor 2\nfill_rect 0, 0, 2, 2\npoint 29, 8\npoint 29, 8\nlayer_position 1, 1, 0");
    EXPECT_EQ(bench.times_written({29, 8}), 2);
    EXPECT_EQ(bench.times_written({1, 1}), 1);
    EXPECT_EQ(bench.accesses().front().layer, 1);
    bench.run(".bitmap DOT\n#\n.end\ncolor 3\nsprite 0, 2, 1, DOT");
    EXPECT_THAT(bench, ShowsOnScreen("122111 .23..."));
    EXPECT_THAT(bench, HasPixels({{0, 0}, {1, 0}, {0, 1}, {1, 1}, {29, 8}}));
}

TEST(Kit, ACellIsWrittenAsAllOfItsPixels) {
    Bench bench{
        {6,
         2,
         4,
         {"framebuffer.kind=cells", "framebuffer.cell_width=2", "framebuffer.cell_height=2"}}};
    bench.run(".bitmap T\n#.\n.#\n.end\ntile 1, T\ncolor 5\nbackground 1\ncell 1, 0, 1");
    EXPECT_THAT(bench, ShowsPicture("..51.. ..15.."));
    EXPECT_THAT(bench, ShowsOnScreen("..51.. ..15.."));
    EXPECT_THAT(bench.accesses(), ElementsAre(Writes({1, 0})));
    EXPECT_THAT(bench, WroteOnlyInside({2, 0, 2, 2}));
    EXPECT_THAT(bench, Not(WroteOnlyInside({2, 0, 2, 1})));
}

TEST(Kit, ThePictureCarriesOverInRunsAndBands) {
    for (const char* kind : {"framebuffer.kind=runs", "framebuffer.kind=bands"}) {
        Bench bench{{4, 2, 8, {kind}}};
        bench.run("color 1\npoint 0, 0");
        EXPECT_THAT(bench, ShowsOnScreen("1..."));
        bench.run("wait_vblank\nwait_vblank\ncolor 2\nfill_rect 1, 1, 3, 1");
        EXPECT_THAT(bench, ShowsPicture("1... .222"));
        EXPECT_THAT(bench, ShowsOnScreen("1... .222"));
        EXPECT_THAT(bench, WroteOnlyInside({1, 1, 3, 1}));
        EXPECT_EQ(bench.times_written({3, 1}), 1);
    }
}

TEST(Kit, TheScreenShowsNoHiddenBufferAndNoStarvedPicture) {
    Bench bench{{2, 1, 8, {"framebuffer.buffers=3"}}};
    bench.run("point 0, 0");
    EXPECT_THAT(bench, ShowsOnScreen(".."));
    bench.run("swap");
    EXPECT_THAT(bench, ShowsOnScreen("#."));
    const Bench starved{
        {.settings = {"memory.kind=sram", "memory.bus_bits=1", "memory.cycle_ns=1e6"}}};
    EXPECT_THAT([&] { return starved.screen(); },
                testing::ThrowsMessage<std::runtime_error>(HasSubstr("not fed")));
}

TEST(Conforms, TriesEachDisplayThatTheSettingsAllow) {
    // Each run is on a new bench. This instruction goes wrong from the nth on.
    const auto failing_from = [](int nth) {
        int runs = 0;
        return nonconformity([&](Datapath& d) { d.write_pixel({++runs < nth ? 1 : 2, 1}); });
    };
    constexpr int conditions = 8;
    int nth = 2 + 6 * conditions;
    for (const char* display :
         {"layout=tight,", "layout=tight memory", "kind=runs", "kind=bands", "layer1.kind"}) {
        EXPECT_THAT(failing_from(nth), HasSubstr(display));
        nth += conditions;
    }
    EXPECT_THAT("point 1, 1", Conforms({.planes = 3, .settings = {"memory.block_write=2"}}));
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

BenchOptions with_sloping_span() {
    BenchOptions options = with_instruction([](Datapath& datapath) {
        Fragment first = datapath.fragment_of(datapath.color());
        first.z = 100;
        datapath.spend(Step::span_setup);
        datapath.write_fragments({0, 2}, 8, first, {.z = 10});
    });
    options.settings = {"framebuffer.depth_bits=8"};
    return options;
}

TEST(Kit, ReadsZAndTellsItsAccessesApart) {
    Bench bench{with_sloping_span()};
    bench.run("depth_test always\ndraw");
    EXPECT_EQ(bench.depth({7, 2}), 170);
    EXPECT_EQ(bench.depth({8, 2}), 0);
    const auto of_z = testing::Field(&MemoryAccess::in_z_buffer, true);
    EXPECT_THAT(bench.accesses(), ElementsAre(of_z, of_z, Writes({0, 2}, 4), Writes({4, 2}, 4)));
    EXPECT_THAT(bench.accesses().front(), Not(Writes({0, 2}, 4)));
    EXPECT_THAT(bench, WroteEachPixelOnce());
    EXPECT_THROW(static_cast<void>(bench.depth({16, 0})), std::out_of_range);
    EXPECT_THROW(static_cast<void>(Bench{}.depth({0, 0})), std::out_of_range);
    EXPECT_THAT("draw", Conforms(with_sloping_span(), "depth_test greater"));
}

TEST(Kit, CountsTheCyclesOfEnginesButDoesNotListThem) {
    Bench bench{
        {.settings = {"rasterizer.engines_x=2", "memory.cycle_ns=1000", "memory.page_cycle_ns=0"}}};
    const Cost cost = bench.run("fill_rect 0, 0, 16, 2");
    EXPECT_EQ(cost.writes, 8);
    EXPECT_GE(cost.time, 4us);
    EXPECT_THAT(bench, WroteEachPixelOnce());
    EXPECT_THROW(static_cast<void>(bench.accesses()), std::logic_error);
}

}  // namespace
}  // namespace rasterlab
