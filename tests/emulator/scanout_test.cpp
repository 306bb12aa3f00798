// What the display shows when drawing races it, in cases small enough to work out by hand.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "support/runs.hpp"

namespace rasterlab {
namespace {

using namespace std::chrono_literals;

constexpr Rgb black = 0x000000;
constexpr Rgb white = 0xFFFFFF;

/// A pixel a microsecond. Lines are 8 of blanking and 8 pixels; 2 blank lines precede 4 rows.
/// So row 0 is shown from 40 us, and its transfer of 1 us ends just then.
MachineConfig slow_machine(std::vector<std::string> settings = {}) {
    settings.insert(settings.begin(), {"video.mode=1 8 8 8 16 4 4 4 6", "memory.cycle_ns=1000",
                                       "memory.refresh_us=0"});
    return machine_with(settings);
}

/// The first frame, with `firmware` in place of a program.
Grid<Rgb> first_frame(const MachineConfig& config, const std::function<void(Hardware&)>& firmware) {
    Machine machine(config);
    machine.start_output(OutputLevel::picture);
    machine.boot([&] { firmware(machine); });
    machine.run_until(machine.frame_end());
    return machine.scanout().output().picture();
}

Rgb first_pixel_if_write_ends_at(Duration end, const MachineConfig& config) {
    return first_frame(config, [&](Hardware& hardware) {
        hardware.write_span(end - 1us, {.width = 1, .paint = {.color = 255}});
    })[{0, 0}];
}

TEST(Race, AWriteShowsOnlyIfItEndsByTheStartOfTheTransfer) {
    EXPECT_EQ(first_pixel_if_write_ends_at(39us - Duration{1}, slow_machine()), white);
    EXPECT_EQ(first_pixel_if_write_ends_at(39us, slow_machine()), white);
    EXPECT_EQ(first_pixel_if_write_ends_at(39us + Duration{1}, slow_machine()), black);
}

TEST(Race, AWordIsReadBeforeAWriteOfTheSameInstantLands) {
    // The write runs over the transfer, so whatever was read is shown inverted.
    const MachineConfig config = slow_machine({"memory.arbitration=processor"});
    EXPECT_EQ(first_pixel_if_write_ends_at(40us - Duration{1}, config), black);
    EXPECT_EQ(first_pixel_if_write_ends_at(40us, config), white);
    EXPECT_EQ(first_pixel_if_write_ends_at(40us + Duration{1}, config), white);
}

TEST(Race, ATableWriteShowsFromThePixelThatIsDue) {
    const auto first_changed = [](Duration time) {
        const Grid<Rgb> picture = first_frame(slow_machine(), [&](Hardware& hardware) {
            hardware.finish(time);
            hardware.write_table(0, 0, {255, 255, 255});
        });
        return std::ranges::find(picture.cells(), white) - picture.cells().begin();
    };
    EXPECT_EQ(first_changed(43us - Duration{1}), 3);
    EXPECT_EQ(first_changed(43us), 3);
    EXPECT_EQ(first_changed(43us + Duration{1}), 4);
}

TEST(Race, WaitLineChangesTheColourFromThatRow) {
    const auto run =
        run_frames(machine_with({}), "wait_line 100\nlut 0, 0x102030", 1, OutputLevel::picture);
    const Grid<Rgb>& picture = run->machine().scanout().output().picture();
    EXPECT_EQ((picture[{639, 99}]), black);
    EXPECT_EQ((picture[{0, 100}]), 0x102030U);
}

TEST(Race, ALoopOverAllRowsColoursBothFields) {
    const auto run = run_frames(machine_with({"video.mode=pal"}),
                                "top: mov r0, 0\nrow: wait_line r0\nlut 0, r0\nadd r0, 1\n"
                                "jump_lt r0, HEIGHT, row\nwait_vblank\njump top",
                                2, OutputLevel::picture);
    const Grid<Rgb>& picture = run->machine().scanout().output().picture();
    for (int row = 0; row < 576; ++row) ASSERT_EQ((picture[{0, row}]), row);
}

TEST(Race, BeamRowTellsWhereTheBeamIs) {
    const auto run = run_frames(machine_with({"video.mode=pal"}),
                                "beam_row r0\nwait_line 100\nbeam_row r1\n"
                                "wait_vblank\nbeam_row r2\nwait_line 100\nbeam_row r3",
                                1);
    const auto& registers = run->processor().registers();
    EXPECT_EQ(std::vector(registers.begin(), registers.begin() + 4),
              (std::vector{-1, 100, -1, 101}));
}

constexpr const char* repainting =
    "again: add r0, 1\ncolor r0\nfill_rect 0, 0, WIDTH, HEIGHT\nswap\njump again";

TEST(Memory, AFillIsSlowerOnDramThanOnVram) {
    const char* fill = "wait_line 0\nfill_rect 0, 0, WIDTH, HEIGHT";
    const ProcessorCounters vram = cost_on(machine_with({}), fill);
    const ProcessorCounters dram = cost_on(machine_with({"memory.kind=dram"}), fill);
    EXPECT_GT(dram.busy(), vram.busy() * 3 / 2);
    EXPECT_GT(dram.wait_scanout, 10 * vram.wait_scanout);
    EXPECT_EQ(dram.writes, 640 * 480 / 4);
}

TEST(Memory, OneBufferTearsAndTwoDoNot) {
    // Narrow and slow, so that the beam overtakes the fill.
    const auto run = [](int buffers) {
        return run_frames(machine_with({fmt::format("framebuffer.buffers={}", buffers),
                                        "memory.page_cycle_ns=0", "memory.cycle_ns=300"}),
                          repainting, 3, OutputLevel::picture);
    };
    const auto is_one_color = [](const Simulation& simulation) {
        const auto pixels = simulation.machine().scanout().output().picture().cells();
        return std::ranges::count(pixels, pixels.front()) == std::ssize(pixels);
    };
    const auto single = run(1);
    const auto twin = run(2);
    EXPECT_EQ(single->machine().frame_counters().torn_frames, 3);
    EXPECT_FALSE(is_one_color(*single));
    EXPECT_EQ(twin->machine().frame_counters().torn_frames, 0);
    EXPECT_TRUE(is_one_color(*twin));
}

TEST(Memory, TooSlowAMemoryStarvesTheDisplay) {
    const auto run = run_frames(
        machine_with({"memory.kind=dram", "memory.page_cycle_ns=0", "memory.cycle_ns=400"}),
        "fill_rect 0, 0, WIDTH, 10", 3, OutputLevel::picture);
    EXPECT_GT(run->machine().frame_counters().underflow_pixels, 640 * 480);
    EXPECT_EQ(run->machine().memory().shown().at({0, 15}), 0U);
    // The fetch has fallen so far behind that row 15 shows words of the bar above it.
    EXPECT_THAT(run->machine().scanout().output().picture().row(15), testing::Contains(white));
}

TEST(Memory, AMachineWithoutASlotStillRuns) {
    const auto run = run_frames(
        machine_with({"video.mode=raw:64x64@60", "memory.arbitration=blanking"}), "point 1, 1", 5);
    EXPECT_FALSE(run->machine().has_drawing_slot());
    EXPECT_FALSE(run->processor().stopped());
    EXPECT_EQ(run->machine().frame_counters().frames, 5);
}

TEST(Color, ThreePlanesGiveTheEightCornersOfTheCube) {
    const auto run = run_frames(machine_with({}, "three-color"),
                                "mov r0, 7\nnext: color r0\npoint r0, 0\nloop r0, next", 1,
                                OutputLevel::picture);
    EXPECT_THAT(run->machine().scanout().output().picture().row(0).first(8),
                testing::ElementsAre(black, 0x0000FF, 0x00FF00, 0x00FFFF, 0xFF0000, 0xFF00FF,
                                     0xFFFF00, white));
}

TEST(Color, PlanesDivideAmongTheGunsRedHighest) {
    for (const auto& [planes, red, green] : {std::tuple{8, 0xE0, 0x1C},
                                             {16, 0xF800, 0x07E0},
                                             {24, 0xFF0000, 0xFF00},
                                             {32, 0xFF0000, 0xFF00}}) {
        const LookupTable table{ColorWiring(
            machine_with({"color.lut=none", fmt::format("framebuffer.planes={}", planes)}))};
        EXPECT_EQ(table.codes(static_cast<Pixel>(red)), (DacCodes{255, 0, 0})) << planes;
        EXPECT_EQ(table.codes(static_cast<Pixel>(green)), (DacCodes{0, 255, 0})) << planes;
    }
}

TEST(Color, AtResetZeroIsBlackAndAllOnesIsWhite) {
    for (int planes = 1; planes <= 16; ++planes) {
        const LookupTable table{ColorWiring(
            machine_with({"dac.bits=6", fmt::format("framebuffer.planes={}", planes)}))};
        EXPECT_EQ(table.codes(0), (DacCodes{0, 0, 0})) << planes;
        EXPECT_EQ(table.codes(low_bits(planes)), (DacCodes{63, 63, 63})) << planes;
    }
}

}  // namespace
}  // namespace rasterlab
