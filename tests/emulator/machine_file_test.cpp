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
    EXPECT_THAT(machine_error("memory.kind = \"ddr3\""), HasSubstr("sdram is SDR and DDR"));
    EXPECT_THAT(machine_error("memory.clock_mhz = \"25.5\""), HasSubstr("leave out the quotes"));
    EXPECT_THAT(machine_error("memory.rcd_ns = \"20 ns\""), HasSubstr("leave out the unit"));
    EXPECT_THAT(machine_error("base = \"amiga\""), HasSubstr("did you mean 'amiga-ocs'?"));
}

TEST(MachineFile, AHintIsNearOrAbsent) {
    for (const auto& [typed, hint] : std::vector<std::pair<std::string, std::string>>{
             {"memory.cas", "'memory.cas_clocks' or 'memory.cas_ns'?"},
             {"memory.cas_latency", "'memory.cas_clocks' or 'memory.cas_ns'?"},
             {"memory.CL", "'memory.cas_clocks'?"},
             {"memory.tRCD", "'memory.rcd_ns'?"},
             {"memory.t_rcd_ns", "'memory.rcd_ns'?"},
             {"memory.trefi_ns", "'memory.refresh_us'?"},
             {"memory.ras_clocks", "'memory.ras_ns'?"},
             {"memory.size_mib", "'memory.size_kib'?"},
             {"memory.arbitation", "'memory.arbitration'?"},
             {"memroy.clock_mhz", "'memory.clock_mhz'?"},
             {"memory_kind", "'memory.kind'?"},
             {"clock_mhz", "'memory.clock_mhz' or 'processor.clock_mhz'?"},
             {"memory.mb_per_s", "'host.mb_per_s'?"},
             {"processor.divide", "'processor.cycles.divide'?"}})
        EXPECT_THAT(machine_error(typed + " = 1"), HasSubstr("did you mean " + hint)) << typed;
    for (const std::string far : {"memory.width", "memory.ddr", "memory.speed", "host.load", "x"})
        EXPECT_THAT(machine_error(far + " = 1"), HasSubstr("'rasterlab list keys'")) << far;
}

TEST(MachineFile, SlotsAreAStringOrAnArray) {
    for (const std::string list : {R"("2 8:32:8 50")", R"("2, 8:32:8, 50")", R"([2, "8:32:8", 50])",
                                   "[\n  2, 8, 16,  # early\n  24, 32, 0x32,\n]"})
        EXPECT_THAT(machine_from("memory.slots = " + list).memory.slots,
                    testing::ElementsAre(2, 8, 16, 24, 32, 50))
            << list;
    EXPECT_THAT(machine_from("memory.blank_slots = []").memory.blank_slots, testing::IsEmpty());
    EXPECT_THAT(to_machine_file(machine_with({"memory.slots=[2,8,16,24,32,50,51,52]"})),
                HasSubstr(R"(slots = "2 8:32:8 50 51 52")"));
}

TEST(MachineFile, ABadListNamesItsItem) {
    EXPECT_THAT(machine_error("memory.slots = [8, 24, 16]"), HasSubstr("'16' follows 24"));
    EXPECT_THAT(machine_error("memory.slots = [8, 9.5]"), HasSubstr("'9.5' is not made of whole"));
    EXPECT_THAT(machine_error(R"(memory.slots = "8:4:1")"), HasSubstr("is not a rising range"));
    EXPECT_THAT(machine_error("memory.slots = [[8]]"), HasSubstr("takes a list of rising ticks"));
    EXPECT_THAT(machine_error("memory.slots = 8, 16"), HasSubstr("needs quotes or brackets"));
    EXPECT_THAT(machine_error("memory.slots = [0:64:8]"), HasSubstr("in an array needs quotes"));
    EXPECT_THAT(machine_error("memory.banks = [4]"), HasSubstr("takes one number"));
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
