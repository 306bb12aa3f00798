// The parts against their data sheets, and which of a part and a key wins.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "budget/budget.hpp"
#include "description/description.hpp"

namespace rasterlab {
namespace {

using namespace std::chrono_literals;

MemoryConfig chip(std::string_view name, std::vector<std::string> settings = {}) {
    settings.push_back(fmt::format("memory.part={}", name));
    return machine_with(settings).memory;
}

/// The highest clock in MHz, and the size in KiB, that the budget holds the part to.
double limit_of_part(std::string_view limit, std::string_view name, int cas_clocks = 0) {
    const Budget budget = compute_budget(
        machine_with({"video.mode=raw:16x8@10000", fmt::format("memory.part={}", name),
                      fmt::format("memory.cas_clocks={}", cas_clocks)}));
    const auto found = std::ranges::find(budget.limits, limit, &Limit::name);
    return found != budget.limits.end() ? found->available : 0;
}

TEST(Parts, SdramsHaveTheirDataSheetsFigures) {
    struct Sheet {
        const char* name;
        std::vector<double> ns;            ///< tRCD, tRP, tRAS, tRC, tRRD, tWR, tRFC, tREFI
        std::vector<std::int64_t> clocks;  ///< tRRD, tWR
        std::vector<int> geometry;
    };
    for (const Sheet& sheet : std::vector<Sheet>{
             {"mt48lc16m16a2-75",
              {20, 20, 44, 66, 15, 15, 66, 7812.5},
              {0, 0},
              {4, 8192, 512, 16, 1}},
             {"mt48lc16m16a2-7e",
              {15, 15, 37, 60, 14, 14, 66, 7812.5},
              {0, 0},
              {4, 8192, 512, 16, 1}},
             {"is42s16400j-7", {15, 15, 42, 63, 14, 0, 63, 15625}, {0, 2}, {4, 4096, 256, 16, 1}},
             {"w9825g6kh-6", {15, 15, 42, 60, 0, 15, 60, 7812.5}, {2, 2}, {4, 8192, 512, 16, 1}},
             {"mt41k128m16-125",
              {13.75, 13.75, 35, 48.75, 7.5, 15, 160, 7812.5},
              {4, 0},
              {8, 16384, 1024, 16, 2}}}) {
        SCOPED_TRACE(sheet.name);
        const MemoryConfig m = chip(sheet.name);
        std::vector<double> ns;
        for (const Duration time :
             {m.rcd, m.rp, m.ras, m.rc, m.rrd, m.wr, m.rfc, m.refresh_interval})
            ns.push_back(in_ns(time));
        EXPECT_EQ(m.kind, MemoryKind::sdram);
        EXPECT_THAT(ns, testing::Pointwise(testing::DoubleEq(), sheet.ns));
        EXPECT_EQ((std::vector{m.rrd_clocks.count, m.wr_clocks.count}), sheet.clocks);
        EXPECT_EQ((std::vector{m.banks, m.rows, m.row_words, m.bus_bits, m.data_rate}),
                  sheet.geometry);
    }
    const MemoryConfig ddr3 = chip("mt41k128m16-125");
    EXPECT_EQ((std::vector{ddr3.wtr, ddr3.rtp, ddr3.faw, ddr3.clock_period()}),
              (std::vector<Duration>{Duration{7500}, Duration{7500}, 40ns, Duration{1250}}));
    EXPECT_THAT(
        (std::vector{ddr3.cas_latency().count, ddr3.cwl_clocks.count, ddr3.ccd_clocks.count}),
        testing::ElementsAre(11, 8, 4));
    EXPECT_EQ(ddr3.command_words, 8);
}

TEST(Parts, TheShortestClockFollowsTheCasLatency) {
    for (const auto& [name, cas, ns] :
         std::vector<std::tuple<const char*, int, double>>{{"mt48lc16m16a2-75", 3, 7.5},
                                                           {"mt48lc16m16a2-75", 2, 10},
                                                           {"mt48lc16m16a2-7e", 3, 7},
                                                           {"mt48lc16m16a2-7e", 2, 7.5},
                                                           {"is42s16400j-7", 3, 7},
                                                           {"is42s16400j-7", 2, 7.5},
                                                           {"w9825g6kh-6", 3, 6},
                                                           {"w9825g6kh-6", 2, 7.5},
                                                           {"mt41k128m16-125", 11, 1.25}})
        EXPECT_NEAR(1000 / limit_of_part("memory_clock", name, cas), ns, 0.01) << name;
}

TEST(Parts, SerialOnesHaveTheirDataSheetsFigures) {
    const auto figures = [](const char* name) {
        const MemoryConfig m = chip(name);
        const auto clocks = [](Clocks time) { return static_cast<double>(time.count); };
        EXPECT_EQ(m.kind, MemoryKind::psram) << name;
        EXPECT_EQ(m.row_words * m.bus_bits / 8, 1024) << name;
        EXPECT_EQ(limit_of_part("memory_size", name), 8192) << name;
        return std::vector{limit_of_part("memory_clock", name),
                           m.bus_bits * m.data_rate / 8.0,
                           clocks(m.read_clocks),
                           clocks(m.write_clocks),
                           in_ns(m.latency),
                           clocks(m.hold_clocks),
                           in_ns(m.deselect),
                           clocks(m.deselect_clocks),
                           in_us(m.select)};
    };
    EXPECT_THAT(figures("s27kl0642"), testing::ElementsAre(200, 2, 3, 3, 35, 0, 6, 0, 4));
    EXPECT_THAT(figures("aps6404l"), testing::ElementsAre(133.34, 0.5, 14, 8, 0, 0, 18, 0, 8));
    // Set-up, command and wait.
    EXPECT_THAT(figures("esp32-s3-octal"),
                testing::ElementsAre(120, 2, 3 + 3 + 10, 3 + 3 + 5, 0, 3, 0, 2, 4));
}

TEST(Parts, ThoseWithoutAClockHaveTheirCycles) {
    const auto cycles = [](const char* name) {
        const MemoryConfig m = chip(name);
        return std::tuple{m.kind, m.cycle, m.page_cycle, m.refresh_interval};
    };
    EXPECT_EQ(cycles("44c256-80"), std::tuple(MemoryKind::dram, 150ns, 50ns, 15625ns));
    EXPECT_EQ(cycles("edo-60"), std::tuple(MemoryKind::dram, 104ns, 25ns, 15625ns));
    EXPECT_EQ(cycles("44c251-10"), std::tuple(MemoryKind::vram, 190ns, 60ns, 15625ns));
    EXPECT_EQ(cycles("sram-25"), std::tuple(MemoryKind::sram, 25ns, 0ns, 0ns));
}

TEST(Parts, EachSetsOnlyKeysThatItUsesAndLeavesNothingToTheNext) {
    for (const EmbeddedFile& part : parts()) {
        const std::string setting = fmt::format("memory.part={}", part.name);
        MachineConfig machine = machine_with({setting});
        machine.memory.fixed_latency = false;  // a HyperRAM's refresh shows only then
        for (const auto& [key, value] : settings_of_part(part.name))
            EXPECT_TRUE(key->is_used_by(machine)) << part.name << ' ' << key->name;
        for (const EmbeddedFile& earlier : parts())
            EXPECT_EQ(to_machine_file(machine_with(
                          {fmt::format("memory.part={}", earlier.name), setting}, "vga")),
                      to_machine_file(machine_with({setting}, "vga")));
    }
}

TEST(Parts, AKeyWinsWhereverItStandsAndAPresetLoses) {
    EXPECT_EQ(machine_with({"memory.bus_bits=64", "memory.part=edo-60"}).memory.bus_bits, 64);
    EXPECT_EQ(machine_with({"memory.part=edo-60", "memory.bus_bits=64"}).memory.bus_bits, 64);
    EXPECT_EQ(machine_with({"memory.part=edo-60"}, "vga").memory.bus_bits, 16);
}

TEST(Parts, AnEarlierFilesKeyWinsWithAWarning) {
    Description machine;
    machine.load_file("memory = {bus_bits = 32, cycle_ns = 104, fifo_words = 8}", "m.toml");
    machine.assign("memory.part=edo-60");
    EXPECT_EQ(machine.resolve().memory.bus_bits, 32);
    ASSERT_EQ(machine.warnings().size(), 1);
    EXPECT_THAT(machine.warnings()[0].message,
                testing::EndsWith("win over it: memory.bus_bits = 32"));
}

TEST(Parts, AnotherKindReplacesTheFilesPart) {
    Description machine;
    machine.load_file("memory.part = \"edo-60\"", "m.toml");
    machine.assign("memory.kind=vram");
    const MemoryConfig memory = machine.resolve().memory;
    EXPECT_EQ(std::tuple(memory.kind, memory.part, memory.cycle),
              std::tuple(MemoryKind::vram, "", 104ns));
}

}  // namespace
}  // namespace rasterlab
