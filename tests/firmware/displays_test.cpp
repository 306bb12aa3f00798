// However a picture is kept, it looks as a plain bitmap does. And what a display refuses.
#include <fmt/ranges.h>

#include <set>

#include "screens.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// A random program, less what depends on the beam and, unless `may_read`, on a frame buffer.
std::string timeless_program(Dice& dice, const MachineConfig& machine, bool may_read) {
    std::vector<std::string_view> left_out{"beam_row", "wait_", "swap"};
    if (!may_read)
        left_out.insert(left_out.end(), {"blit", "flood_fill", "fill_polygon.edge_f",
                                         "line.antialiased", "scroll"});
    const std::string all = random_program(dice, machine) + random_program(dice, machine);
    std::string program = "circle 5, 5, 4\n";
    for (const std::string_view line : split(all, '\n')) {
        if (std::ranges::none_of(left_out, [&](auto word) { return line.starts_with(word); }))
            program += std::string(line) + '\n';
    }
    return program;
}

void expect_picture_of_a_bitmap(const Settings& display, bool may_read, const char* ending = "") {
    int with_detail = 0;
    const int cases = case_count(40);
    for (int seed = 0; seed < cases; ++seed) {
        Dice dice(seed);
        const Point size{dice.between(8, 40), dice.between(8, 14)};
        const int planes = dice.pick({1, 2, 3, 5, 8, 12, 24, 32});
        Settings settings;
        set(settings, "framebuffer.planes", planes);
        set(settings, "color.lut", planes > 8 ? "per-gun" : "indexed");
        set(settings, "framebuffer.offscreen_rows", may_read ? dice.pick({0, 3}) : 0);
        set(settings, "framebuffer.offscreen_columns", may_read ? dice.pick({0, 5}) : 0);
        const MachineConfig plain = unhurried_machine(size, settings);
        const std::string program = timeless_program(dice, plain, may_read);

        const Point scale{dice.pick({1, 1, 2, 3}), dice.pick({1, 1, 2, 3})};
        set(settings, "video.scale_x", scale.x);
        set(settings, "video.scale_y", scale.y);
        set(settings, "framebuffer.layout", dice.pick({"packed", "planar", "parallel"}));
        set(settings, "framebuffer.band_rows", dice.pick({1, 2, 5}));
        set(settings, "memory.kind", dice.pick({"vram", "dram", "sram"}));
        set(settings, "memory.bus_bits", dice.pick({8, 16, 32, 128}));
        set(settings, "memory.write_mask", dice.pick({"bit", "byte", "none"}));
        settings.insert(settings.end(), display.begin(), display.end());
        SCOPED_TRACE(fmt::format("seed {}: {}\n{}", seed, fmt::join(settings, " "), program));

        const Grid<Rgb> wanted = still_frame(plain, program).picture;
        const MachineConfig machine =
            unhurried_machine({size.x * scale.x, size.y * scale.y}, settings);
        ASSERT_TRUE(shows_scaled(still_frame(machine, program + ending).picture, wanted, scale));
        with_detail += std::set(wanted.cells().begin(), wanted.cells().end()).size() > 1 ? 1 : 0;
    }
    EXPECT_GT(with_detail, cases / 2);
}

TEST(SamePicture, Scaled) {
    expect_picture_of_a_bitmap({}, true);
}

TEST(SamePicture, WithALineBuffer) {
    expect_picture_of_a_bitmap({"framebuffer.line_buffer=true"}, true);
}

TEST(SamePicture, Tight) {
    expect_picture_of_a_bitmap({"framebuffer.layout=tight"}, true);
}

TEST(SamePicture, InThreeBuffers) {
    expect_picture_of_a_bitmap({"framebuffer.buffers=3"}, true, "swap");
}

TEST(SamePicture, InRuns) {
    expect_picture_of_a_bitmap({"framebuffer.kind=runs"}, true);
}

TEST(SamePicture, InBandsAfterAHalt) {
    expect_picture_of_a_bitmap({"framebuffer.kind=bands"}, false);
}

TEST(SamePicture, InBandsAfterASwap) {
    expect_picture_of_a_bitmap({"framebuffer.kind=bands"}, false, "swap");
}

TEST(ThreeBuffers, SwapWaitsOnlyIfNoneIsFree) {
    using namespace std::chrono_literals;
    const MachineConfig machine = unhurried_machine({8, 8}, {"framebuffer.buffers=3"});
    const Beam beam(machine.timing);
    const auto end_of = [&](const std::string& program) {
        return run_to_stop(machine, program)->machine().processor_time();
    };
    std::map<bool, int> waits;
    for (int seed = 0; seed < 10; ++seed) {
        Dice dice(seed);
        std::string program;
        Instant one_is_free;
        for (int swaps = 0; swaps < 6; ++swaps) {
            for (int left = dice.between(0, 2); left > 0; --left)
                program += fmt::format("wait_line {}\n", dice.between(0, 7));
            const Instant asked = end_of(program);
            const Instant done = end_of(program += "swap\n");
            const Instant wanted = std::max(asked, one_is_free);
            ASSERT_TRUE(done >= wanted && done <= wanted + 10ns) << program;
            ++waits[asked < one_is_free];
            one_is_free = beam.next_blanking(done);
        }
    }
    EXPECT_GT(waits[true], 5);
    EXPECT_GT(waits[false], 15);
}

TEST(ThreeBuffers, EachIsShownInTurn) {
    const MachineConfig machine = unhurried_machine({8, 8}, {"framebuffer.buffers=3"});
    const auto simulation = start(machine, "next: add r0, 1\ncolor r0\npoint 0, 0\nswap\njump next",
                                  OutputLevel::signal);
    simulation->run_frame();
    const auto shown = [&] { return simulation->machine().scanout().output().values()[{0, 0}]; };
    for (int frame = 0; frame < 7; ++frame) {
        const Pixel before = shown();
        simulation->run_frame();
        EXPECT_EQ(shown(), before + 1);
    }
}

struct Refusal {
    std::string settings;
    std::string allowed;  ///< a last line of the program that runs
    std::string refused;  ///< a last line that fails
    std::string reason;
};

/// The fault of a program that ends with `last_line`, which is line 9.
std::string fault_of(std::string_view settings, const std::string& last_line) {
    ReadyImages files;
    files.images["low"] = {2, 1, {0, 3}, {}, {}};
    files.images["high"] = {2, 1, {0, 4}, {}, {}};
    Settings assignments;
    for (const std::string_view word : split_words(settings)) assignments.emplace_back(word);
    const auto simulation = run_to_stop(
        unhurried_machine({16, 16}, assignments),
        ".image LOW, \"low\"\n.image HIGH, \"high\"\n.bitmap WIDE\n###\n.end\nmov r4, 4\n"
        "mov r5, -2\nlayer " +
            std::string(settings.starts_with("layer1") ? "1\n" : "0\n") + last_line,
        files);
    const auto& fault = simulation->processor().fault();
    return fault ? to_string(*fault) : "";
}

TEST(DisplayFaults, EachNamesItsLineAndCause) {
    const std::string cells = "framebuffer.kind=cells framebuffer.tiles=128";
    const std::string narrow = cells + " framebuffer.cell_width=2 framebuffer.cell_height=1";
    const std::string bands = "framebuffer.kind=bands";
    const std::string sprites = "sprites.count=4 sprites.width=2 sprites.planes=2";
    for (const Refusal& row : std::vector<Refusal>{
             {"layer1.kind=bitmap", "layer 1", "layer 2", "no layer 2; set layer2.kind"},
             {"layer3.kind=bitmap", "layer 3", "layer r4", "n is 4, outside"},
             {"", "layer 0", "layer r5", "n is -2, outside"},
             {"", "layer 0", "layer windows", "no window IDs"},
             {"layer1.kind=bitmap", "layer_position 1, 0, 0", "layer_position 2, 0, 0",
              "no layer 2"},
             {"layer1.kind=bitmap", "layer_position 1, 0, 0", "layer_position r0, 0, 0",
              "outside 1 to 3"},
             {"", "window any", "window 0", "no window IDs"},
             {"framebuffer.window_bits=2", "window 3", "window r4", "outside 0 to 3"},
             {"framebuffer.window_bits=2", "window 0", "window r5", "id is -2"},
             {"", "clear", "cell 0, 0, 0", "has no cells"},
             {"", "clear", "tile 0, LOW", "has no cells"},
             {"", "clear", "tile_font builtin", "has no cells"},
             {"layer2.kind=cells", "tile 0, LOW", "cell_text 0, 0, \"a\"", "'layer' selects one"},
             {cells, "cell 0, 0, 127", "cell 0, 0, 128", "framebuffer.tiles is 128"},
             {cells, "cell 0, 0, 0", "cell 0, 0, -1", "outside 0 to 127"},
             {cells, "cell_text 0, 0, \"~\"", R"(cell_text 0, 0, "\u00e9")", "U+00E9 is beyond"},
             {cells, "tile 127, LOW", "tile 128, LOW", "outside 0 to 127"},
             {cells, "tile 0, LOW", "tile r5, LOW", "outside 0 to 127"},
             {narrow, "tile 0, LOW", "tile 0, WIDE", "is 3x1, and framebuffer.cell_width"},
             {narrow, "tiles 0, LOW", "tiles 0, WIDE", "not whole tiles of 2x1"},
             {narrow + " framebuffer.cell_width=1", "tiles 125, WIDE", "tiles 126, WIDE",
              "do not fit"},
             {cells + " framebuffer.tile_planes=2", "tile 0, LOW", "tile 0, HIGH",
              "tile_planes is 2"},
             {cells, "clear", "point 1, 1", "has cells, not pixels"},
             {cells, "clear", "line 0, 0, 9, 5", "has cells, not pixels"},
             {cells, "clear", "fill_rect 0, 0, 9, 5", "has cells, not pixels"},
             {cells, "clear", "text 0, 0, \"a\"", "has cells, not pixels"},
             {cells, "clear", "flood_fill 1, 1", "has cells, not pixels"},
             {cells, "clear", "blit 0, 0, 2, 2, 4, 4", "has cells, not pixels"},
             {"layer1.kind=cells", "clear", "image 0, 0, LOW", "layer 1 has cells"},
             {"layer1.kind=bitmap layer1.planes=2", "image 0, 0, LOW", "image 0, 0, HIGH",
              "at most 4 colours"},
             {"", "clear", "sprite 0, 0, 0, LOW", "no sprites"},
             {sprites, "sprite 3, 0, 0, LOW", "sprite r4, 0, 0, LOW", "sprites.count is 4"},
             {sprites, "sprite 0, 0, 0, LOW", "sprite r5, 0, 0, LOW", "outside 0 to 3"},
             {sprites, "sprite 0, 0, 0, LOW", "sprite 0, 0, 0", "no picture yet"},
             {sprites, "sprite 0, 0, 0, LOW", "sprite 0, 0, 0, WIDE", "is 3x1, and sprites.width"},
             {sprites, "sprite 0, 0, 0, LOW", "sprite 0, 0, 0, HIGH", "sprites.planes is 2"},
             {bands, "point 1, 1", "flood_fill 1, 1", "needs a frame buffer"},
             {bands, "point 1, 1", "boundary_fill 1, 1, 3", "needs a frame buffer"},
             {bands, "point 1, 1", "blit 0, 0, 2, 2, 4, 4", "needs a frame buffer"},
             {bands, "point 1, 1", "scroll 0, 1", "needs a frame buffer"},
             {bands, "fill_polygon 0, 0, 9, 0, 0, 9", "fill_polygon.edge_flag 0, 0, 9, 0, 0, 9",
              "needs a frame buffer"}}) {
        EXPECT_EQ(fault_of(row.settings, row.allowed), "") << row.allowed;
        EXPECT_THAT(fault_of(row.settings, row.refused),
                    testing::AllOf(testing::StartsWith("program:9:1: error: "),
                                   testing::HasSubstr(row.reason)))
            << row.refused;
    }
}

TEST(DisplayFaults, AListHasALimitThatEachSwapRenews) {
    const auto fault_after = [](const char* ending) {
        return fault_of("framebuffer.kind=bands",
                        std::string("mov r0, 65536\nnext: point 1, 1\nloop r0, next\n") + ending);
    };
    EXPECT_EQ(fault_after("swap\npoint 1, 1"), "");
    EXPECT_THAT(
        fault_after("point 1, 1"),
        testing::StartsWith("program:12:1: error: the list of a frame holds at most 65536"));
}

}  // namespace
}  // namespace rasterlab
