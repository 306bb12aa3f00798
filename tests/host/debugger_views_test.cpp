// The probe, the bus map and the pictures of the memory.
#include "debugger/bus_map.hpp"
#include "debugger/fifo_levels.hpp"
#include "debugger/memory_pictures.hpp"
#include "debugger/monitor.hpp"
#include "debugger/probe.hpp"
#include "debugger/tints.hpp"
#include "host/debugger.hpp"

namespace rasterlab {
namespace {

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

TEST_F(Debugger, TheBusMapShowsTheHostAndTheWaitForARow) {
    // Each 100 us the host reads 4 words: 1 us each, and 2 us more if their row is not open.
    load("wait_line 4\nfill_rect 0, 12, 4, 1",
         {"memory.kind=dram", "memory.cycle_ns=3000", "memory.page_cycle_ns=1000",
          "memory.refresh_us=0", "memory.arbitration=priority", "host.mb_per_s=0.16",
          "host.burst_words=4"});
    run_to(1200us);
    const Grid<Rgb> map = draw_bus_map(*session, false);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::host), 12 * 4);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::scanout), 16 * 8);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::drawing), 1);
    // In the blanking the host is alone, and misses only once.
    EXPECT_THAT(map.row(0).first(3),
                ElementsAre(map_color::row_miss, map_color::row_miss, map_color::host));
    EXPECT_EQ((map[{20, 2}]), map_color::host);
    EXPECT_THAT(describe_bus_point(*session, {3, 0}),
                AllOf(HasSubstr("host\nreads 4 words"), HasSubstr("row miss: waits 2 ")));
    EXPECT_THAT(describe_bus_point(*session, {20, 2}),
                AllOf(HasSubstr("host"), Not(HasSubstr("miss"))));
    const auto index =
        static_cast<int>(std::ranges::find(map.cells(), map_color::drawing) - map.cells().begin());
    EXPECT_THAT(describe_bus_point(*session, {index % 40, index / 40}),
                AllOf(HasSubstr("fill_rect at "), HasSubstr("writes 1 word")));
    const History::Totals frame = session->history().last(1);
    EXPECT_EQ(frame.host_requests, 12);
    EXPECT_EQ(frame.bus.total(), 1200us);
    EXPECT_EQ(frame.opening, std::ranges::count(map.cells(), map_color::row_miss) * 1us);
}

TEST_F(Debugger, TheProbeAgreesWithTheMapWhereBurstsAreShorterThanATick) {
    load("halt", {"memory.kind=sdram", "host.mb_per_s=7"});
    run_to(2000us);
    const Grid<Rgb> map = draw_bus_map(*session, false);
    EXPECT_GT(std::ranges::count(map.cells(), map_color::host), 100);
    // The oldest point is left out, as the map begins there.
    for (Point at{0, 0}; at.y < 20; ++at.y) {
        for (at.x = 0; at.x < 40; ++at.x) {
            if (map[at] == map_color::row_miss) continue;
            EXPECT_EQ(describe_bus_point(*session, at).find("\nhost") != std::string::npos,
                      map[at] == map_color::host)
                << at.x << ", " << at.y;
        }
    }
}

TEST_F(Debugger, TheBusMapLeavesOnlyTheSlotsFree) {
    load("halt", {"memory.kind=dram", "memory.cycle_ns=1000", "memory.page_cycle_ns=0",
                  "memory.refresh_us=0", "memory.arbitration=slots", "memory.slots=0 9 20"});
    run_to(2400us);
    const Grid<Rgb> map = draw_bus_map(*session, false);
    EXPECT_EQ(std::ranges::count(map.cells(), map_color::scanout), 30 * (40 - 3));
    // Ticks count from the sync, which is 2 into the line.
    EXPECT_THAT(describe_bus_point(*session, {11, 1}), HasSubstr("idle"));
    EXPECT_THAT(describe_bus_point(*session, {12, 1}), HasSubstr("between slots"));
}

TEST_F(Debugger, TheFifoLosesAWordEveryFourPixelsAndGainsABurstWhenThatFits) {
    for (const char* arbitration : {"memory.arbitration=steal", "memory.arbitration=priority"}) {
        SCOPED_TRACE(arbitration);
        load("halt",
             {"memory.kind=dram", "memory.refresh_us=0", "memory.fifo_words=8", arbitration});
        EXPECT_EQ(FifoLevels(*session).at({8, 20}), std::nullopt);
        run_to(2000us);
        const FifoLevels levels(*session);
        // Line 16 is of this frame, and line 24 of the last. A burst of 4 takes less than a tick.
        for (const int line : {16, 24}) {
            std::vector<int> along;
            for (int x = 7; x <= 24; ++x) along.push_back(levels.at({x, line}).value());
            EXPECT_THAT(along, ElementsAre(8, 7, 7, 7, 7, 6, 6, 6, 6, 5, 5, 5, 5, 4, 8, 8, 8, 7));
        }
        EXPECT_EQ(levels.at({0, 2}), 0);
        EXPECT_EQ(levels.tightest_line(), 14);
        EXPECT_EQ(session->history().fifo_least_words(), 4);
    }
    load("halt");
    run_to(2000us);
    EXPECT_EQ(FifoLevels(*session).at({8, 20}), std::nullopt) << "VRAM has none";
}

TEST_F(Debugger, AStripedPictureOfRunsDrainsTheFifoAsABitmapOfAsManyBits) {
    std::string stripes = "color 1\n";
    for (int x = 1; x < 32; x += 2) stripes += fmt::format("fill_rect {}, 0, 1, 16\n", x);
    const auto levels_with = [&](const char* setting) {
        load(stripes, {"memory.kind=dram", "memory.refresh_us=0", "memory.fifo_words=8",
                       "memory.arbitration=priority", setting});
        run_to(5 * 1200us);
        const FifoLevels levels(*session);
        std::vector<int> along{levels.tightest_line()};
        for (int x = 0; x < 40; ++x) along.push_back(levels.at({x, 20}).value());
        return along;
    };
    EXPECT_EQ(levels_with("framebuffer.kind=runs"), levels_with("framebuffer.planes=16"));
}

/// A picture of 16 by 8, with text over it, a small layer over that, and a sprite.
const std::vector<std::string> layered_machine{"video.scale_x=2",
                                               "video.scale_y=2",
                                               "framebuffer.buffers=3",
                                               "memory.kind=dram",
                                               "framebuffer.window_bits=1",
                                               "framebuffer.offscreen_columns=8",
                                               "layer1.kind=cells",
                                               "framebuffer.cell_width=4",
                                               "framebuffer.cell_height=4",
                                               "layer2.kind=bitmap",
                                               "layer2.width=4",
                                               "layer2.height=2",
                                               "sprites.count=2"};
constexpr std::string_view layered_program = R"(.bitmap DOT
##
.end
lut 1, 0x110000
lut 2, 0x220000
lut 3, 0x330000
lut 4, 0x440000
window 1
lut 1, 0x001100
window any
layer windows
color 1
point 23, 7
layer 1
tile 7, DOT
color 2
cell 1, 1, 7
layer 2
color 3
point 1, 1
layer_position 2, 10, 2
layer 0
color 4
sprite 1, 2, 1, DOT
color 1
fill_rect 0, 0, 24, 8
scroll 8, 0
swap)";

TEST_F(Debugger, TheProbeNamesWhatGivesEachPixel) {
    load(layered_program, layered_machine);
    run_to(4 * 1200us);
    EXPECT_THAT(probe_screen(*session, {1, 1}),
                AllOf(HasSubstr("pixel    8, 0\nwindow   0"), HasSubstr("by fill_rect")));
    EXPECT_THAT(probe_screen(*session, {31, 15}),
                AllOf(HasSubstr("pixel    23, 7\nwindow   1"), HasSubstr("0, 17, 0\n")));
    EXPECT_THAT(probe_screen(*session, {10, 9}),
                AllOf(HasSubstr("5, 4 of layer 1"), HasSubstr("1, 1: tile 7, colour 2 on 0"),
                      HasSubstr("by cell at")));
    EXPECT_THAT(probe_screen(*session, {22, 6}),
                AllOf(HasSubstr("1, 1 of layer 2"), HasSubstr("by point")));
    EXPECT_THAT(probe_screen(*session, {7, 2}), HasSubstr("1, 0 of sprite 1"));
    // The probe says so if the mixer put out another colour than that of the source that it names.
    for (Point at{0, 0}; at.y < 16; ++at.y) {
        for (at.x = 0; at.x < 32; ++at.x)
            EXPECT_THAT(probe_screen(*session, at), Not(HasSubstr("as the beam passed")));
    }
    EXPECT_EQ(screen_point_of(session->machine(), {2, {1, 1}}), (Point{23, 7}));
    EXPECT_EQ(screen_point_of(session->machine(), {0, {7, 0}}), std::nullopt);
}

TEST_F(Debugger, ABreakpointOnAPixelKeepsToItsLayerAndFindsItsCell) {
    for (const auto& [layer, pixel, reason] :
         {std::tuple{0, Point{1, 1}, "pixel 1, 1 written by fill_rect"},
          {1, {7, 5}, "pixel 7, 5 of layer 1 written by cell"},
          {2, {1, 1}, "pixel 1, 1 of layer 2 written by point"},
          {window_layer, {23, 7}, "pixel 23, 7 of window IDs written by point"}}) {
        load(layered_program, layered_machine);
        session->set_breakpoints({.lines = {}, .beam = {}, .pixel = pixel, .layer = layer});
        run_to(2400us);
        EXPECT_THAT(session->stop_reason(), HasSubstr(reason));
    }
}

TEST_F(Debugger, TheMemorysPicturesShowLayersTilesAndSprites) {
    load(layered_program, layered_machine);
    run_to(4 * 1200us);
    const Machine& machine = session->machine();
    const Grid<Rgb> picture = layer_picture(machine, 0, machine.memory().shown_index());
    EXPECT_THAT(picture.row(7).last(2), ElementsAre(0x110000, 0x001100));
    EXPECT_EQ(std::ranges::count(map_picture(machine, 1).cells(), Rgb{0}), 4 * 2 - 1);
    const PatternSheet sprites(machine, PatternKind::sprite, 0, 2);
    EXPECT_EQ(std::ranges::count(sprites.picture().cells(), Rgb{0x440000}), 2);
    EXPECT_EQ(sprites.describe({0, 0}), "sprite 0: never shown");
    EXPECT_EQ(sprites.describe({17, 0}), "sprite 1: at 2, 1");
    EXPECT_THAT(PatternSheet(machine, PatternKind::tile, 1, 1).describe({7 * 5, 0}).value(),
                AllOf(StartsWith("tile 7"), HasSubstr("by 1 cell")));
}

TEST_F(Debugger, TheBusMapShowsEachBandAndTheLateOnes) {
    // A band has 4 lines, or 160 us. A word costs 10 us, and a row has 8.
    load("color 1\nfill_rect 0, 0, 32, 1\nfill_rect 0, 8, 32, 3",
         {"framebuffer.kind=bands", "framebuffer.band_rows=4", "processor.cycles.band_word=200"});
    run_to(3 * 1200us);
    const Grid<Rgb> map = draw_bus_map(*session, false);
    // The first band is begun on line 10, and the third as the second shows, on line 18.
    EXPECT_EQ((map[{1, 10}]), map_color::drawing);
    EXPECT_EQ((map[{1, 13}]), map_color::idle_in_blanking);
    EXPECT_EQ((map[{1, 23}]), map_color::late_band);
    EXPECT_THAT(describe_bus_point(*session, {1, 10}), HasSubstr("in time"));
    EXPECT_THAT(
        describe_bus_point(*session, {1, 23}),
        AllOf(HasSubstr("band 2 (rows 8 to 11)"), HasSubstr("late"), Not(HasSubstr("FIFO"))));
}

TEST_F(Debugger, AnOldListsWritesAreForgotten) {
    load("color 1\npoint 1, 1\nswap\nswap\npoint 2, 2\nswap\nagain: wait_vblank\njump again",
         {"framebuffer.kind=bands"});
    run_to(5 * 1200us);
    EXPECT_THAT(probe_screen(*session, {1, 1}), HasSubstr("never"));
    EXPECT_THAT(probe_screen(*session, {2, 2}), HasSubstr("by point"));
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

TEST_F(Debugger, APanelHoldsItsPictureInEveryLook) {
    load("background -1\nclear", {"video.refresh_hz=20", "crt.kind=panel"});
    Monitor monitor(*session);
    for (int picture = 0; picture < 4; ++picture) {
        run_to(150ms + picture * 16667us);
        for (const Look look : {Look::steady, Look::exposure, Look::trail})
            EXPECT_TRUE(monitor.render(look, {0, 0, 32, 16}) == Grid<Rgb>(32, 16, 0xFFFFFF));
    }
}

TEST_F(Debugger, CountsOverdrawSinceAClearOnEveryMemory) {
    for (const char* setting :
         {"framebuffer.layout=packed", "framebuffer.layout=planar", "memory.bus_bits=4",
          "memory.kind=sdram", "rasterizer.engines_x=2"}) {
        load("fill_rect 0, 0, 8, 1\nclear\nfill_rect 0, 0, 3, 1\nfill_rect 1, 0, 1, 1", {setting});
        run_to(10ms);
        std::array<int, 4> writes{};
        for (int x = 0; x < 4; ++x) writes[to_size(x)] = session->pixels().writes(0, {x, 0});
        EXPECT_THAT(writes, testing::ElementsAre(1, 2, 1, 0)) << setting;
    }
    load("again: point 1, 1\nswap\njump again", {"framebuffer.buffers=2"});
    run_to(10ms);
    EXPECT_THAT(probe_screen(*session, {1, 1}), testing::HasSubstr("writes   1"));
}

TEST_F(Debugger, KnowsEachPixelsEngine) {
    const auto engines = [&](std::vector<std::string> settings) {
        settings.emplace_back("rasterizer.engines_x=2");
        load("point 17, 0\npoint 2, 1", settings);
        run_to(5ms);
        std::vector<int> found;
        for (const Point pixel : {Point{17, 0}, Point{2, 1}, Point{3, 1}})
            found.push_back(session->pixels().engine(0, pixel).value_or(-1));
        return found;
    };
    using testing::ElementsAre;
    EXPECT_THAT(engines({"rasterizer.engines_y=2"}), ElementsAre(1, 2, 3));
    EXPECT_THAT(engines({"rasterizer.partition=primitives"}), ElementsAre(0, 1, -1));
    EXPECT_THAT(engines({"rasterizer.partition=regions", "rasterizer.region_width=16"}),
                ElementsAre(1, 0, -1));
}

TEST_F(Debugger, ShowsTheZOfTheBufferOnShowFromNearToFar) {
    for (const auto& [test, clear, nearest] :
         {std::tuple{"less", 200, Point{1, 1}}, {"greater", 5, Point{17, 1}}}) {
        for (const char* setting : {"framebuffer.buffers=2", "framebuffer.kind=bands"}) {
            load("clear_depth " + std::to_string(clear) + "\ndepth_test " + test +
                     "\ntriangle 0, 0, 10, 1, 8, 0, 10, 1, 0, 8, 10, 1"
                     "\ntriangle 16, 0, 90, 1, 24, 0, 90, 1, 16, 8, 90, 1\nswap"
                     "\nclear_depth 7\nagain: jump again",
                 {"framebuffer.depth_bits=8", setting});
            run_to(6ms);
            const Grid<Rgb> z = tinted_screen(*session, Tint::depth).picture;
            EXPECT_EQ(z[nearest], 0xFFFFFF) << test << setting;
            EXPECT_EQ((z[{18 - nearest.x, 1}]), 0x404040);
            EXPECT_THAT(probe_screen(*session, {17, 1}), testing::HasSubstr("z        90"));
            EXPECT_THAT(probe_screen(*session, {31, 15}),
                        testing::HasSubstr(std::to_string(clear) + ", clear"));
        }
    }
}

TEST_F(Debugger, BreaksOnAPixelsColourAndNotItsZ) {
    for (const char* setting :
         {"memory.kind=dram", "memory.kind=sdram", "rasterizer.engines_x=2"}) {
        load("clear_depth\npoint 1, 1\npoint 2, 2", {"framebuffer.depth_bits=8", setting});
        session->set_breakpoints({.lines = {}, .beam = {}, .pixel = Point{1, 1}});
        run_to(10ms);
        EXPECT_THAT(session->stop_reason(), testing::HasSubstr("by point")) << setting;
        EXPECT_EQ(session->machine().memory().shown().at({2, 2}), 0) << setting;
        EXPECT_THAT(probe_screen(*session, {3, 3}), testing::HasSubstr("never"));
    }
}

TEST_F(Debugger, TheBusMapSaysThatItLeavesOutTheEngines) {
    load("clear", {"rasterizer.engines_x=2"});
    run_to(1200us - 1ns);
    EXPECT_EQ(std::ranges::count(draw_bus_map(*session, false).cells(), map_color::drawing), 0);
    EXPECT_THAT(describe_bus_point(*session, {20, 1}), testing::HasSubstr("not shown"));
}

}  // namespace
}  // namespace rasterlab
