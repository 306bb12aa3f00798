#include <gmock/gmock.h>

#include "description/description.hpp"

namespace rasterlab {
namespace {

using testing::AllOf;
using testing::HasSubstr;

MachineConfig machine_from(std::string_view text) {
    Description description;
    description.load_file(text, "m.toml");
    return description.resolve();
}

std::string machine_error(std::string_view text) {
    try {
        machine_from(text);
    } catch (const InputError& error) {
        return error.what();
    }
    return "no error";
}

TEST(MachineFile, ChangesItsBaseWhereverThatIsNamed) {
    const MachineConfig config = machine_from(
        "memory.bus_bits = 64\nbase = \"amiga-ocs\"\n[processor.cycles]\ndivide = 3\n");
    EXPECT_EQ(config.memory.bus_bits, 64);
    EXPECT_EQ(config.framebuffer.layout, Layout::planar);
    EXPECT_EQ(config.processor.cycles[static_cast<std::size_t>(Step::divide)], 3);
}

TEST(MachineFile, TheDefaultsAreTheDocumentedOnes) {
    EXPECT_EQ(to_machine_file(machine_from("")), to_machine_file(machine_from(R"(
        video = {mode = "640x480@60", refresh_hz = 0}
        framebuffer = {planes = 8, layout = "packed", buffers = 1, split_banks = false, offscreen_rows = 0}
        color = {guns = 3, lut = "indexed"}
        dac = {bits = 8, max_mhz = 135}
        processor = {clock_mhz = 20, blit_words = 8}
        [memory]
        kind = "vram"
        bus_bits = 32
        cycle_ns = 190
        page_cycle_ns = 60
        row_words = 512
        refresh_us = 15.625
        write_mask = "bit"
        block_write = 1
        serial_ns = 30
        serial_banks = 1
        fifo_words = 16
        arbitration = "steal")")));
}

TEST(MachineFile, EveryPresetSurvivesBeingSaved) {
    for (const EmbeddedFile& preset : presets()) {
        const MachineConfig original = machine_with({}, preset.name);
        const MachineConfig again = machine_from(to_machine_file(original));
        EXPECT_EQ(to_machine_file(again), to_machine_file(original)) << preset.name;
        EXPECT_EQ(again.timing, original.timing) << preset.name;
    }
}

TEST(MachineFile, AnErrorNamesPlaceKeyValueAndLimit) {
    EXPECT_EQ(machine_error("[memory]\nbus_bits = 24\n"),
              "m.toml:2:12: error: memory.bus_bits = 24: must be a power of two from 1 to "
              "256\nbus_bits = 24\n           ^");
}

TEST(MachineFile, ReportsAllErrorsWithTheNearestName) {
    EXPECT_THAT(
        machine_error("[memory]\nbus_bit = 8\nkind = \"drum\"\nplanes = 4\n"),
        AllOf(
            HasSubstr(
                "m.toml:2:1: error: unknown key 'memory.bus_bit'; did you mean 'memory.bus_bits'?"),
            HasSubstr("did you mean 'dram'?"), HasSubstr("did you mean 'framebuffer.planes'?")));
}

TEST(MachineFile, AConflictPointsAtTheLaterKey) {
    EXPECT_THAT(machine_error("[memory]\npage_cycle_ns = 90\ncycle_ns = 80\n"),
                AllOf(HasSubstr("m.toml:3:"), HasSubstr("must not exceed memory.cycle_ns = 80")));
    EXPECT_THAT(machine_error("framebuffer.planes = 24"), HasSubstr("at most 16 planes"));
}

TEST(MachineFile, ExplainsCommonSlips) {
    EXPECT_THAT(machine_error("memory.refresh_us = 15,6"), HasSubstr("decimal comma"));
    EXPECT_THAT(machine_error("memory.kind = dram"), HasSubstr("needs quotes"));
    EXPECT_THAT(machine_error("base = \"amiga\""), HasSubstr("did you mean 'amiga-ocs'?"));
}

TEST(MachineFile, ForgivesCapitalsAndWordProcessors) {
    EXPECT_EQ(machine_from("[MEMORY]\nKIND\u00A0=\t\u201CDRAM\u201D").memory.kind,
              MemoryKind::dram);
}

TEST(MachineFile, RefreshRateKeepsTheTotals) {
    const VideoTiming timing = machine_with({"video.refresh_hz=75"}).timing;
    EXPECT_DOUBLE_EQ(timing.pixel_clock.hz(), 800.0 * 525 * 75);
    EXPECT_EQ(timing.horizontal.total(), 800);
}

}  // namespace
}  // namespace rasterlab
