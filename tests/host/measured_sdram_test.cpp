#include "host/measurements.hpp"
#include "host/sdram_dump.hpp"

namespace rasterlab {
namespace {

std::string rules_broken_by(const std::string& dump, const char* part = "mt48lc16m16a2-75") {
    std::string names;
    for (const BrokenRule& broken :
         sdram_in(measured(dump, {fmt::format("memory.part={}", part)})).broken_rules)
        names += fmt::format("{}{}", names.empty() ? "" : " ", broken.rule);
    return names;
}

/// `commands` has `{}` for one gap, for which `least` is just enough.
struct RuleCase {
    const char* rule;
    const char* commands;
    int least;
};

void expect_each_rule(const std::vector<RuleCase>& cases, const std::string& start, int period_ps,
                      const char* part) {
    for (const auto& [rule, commands, least] : cases) {
        const std::string text = start + commands;
        const auto with_gap = [&](int gap) {
            return sdram_dump(fmt::format(fmt::runtime(text), gap), period_ps);
        };
        EXPECT_EQ(rules_broken_by(with_gap(least), part), "") << commands;
        EXPECT_THAT(rules_broken_by(with_gap(least - 1), part), HasSubstr(rule)) << commands;
    }
}

// The least gaps are the data sheets' times, divided by the period and rounded up.

TEST(MeasuredSdram, BreaksEachRuleOfSdrOneClockEarly) {
    expect_each_rule({{"tMRD", "{}:ACT", 2},
                      {"tRCD", "9:ACT {}:RD", 2},
                      {"tRAS", "9:ACT {}:PRE", 5},
                      {"tRP", "9:ACT 9:PRE {}:ACT", 2},
                      {"tRP", "9:ACT 9:PRE:0:0x400 {}:REF", 2},
                      {"tRC", "9:ACT 5:PRE {}:ACT", 2},
                      {"tRRD", "9:ACT {}:ACT:1", 2},
                      {"tWR", "9:ACT 9:WR {}:PRE", 3},
                      {"tRFC", "9:REF {}:ACT", 7},
                      {"tRP", "9:ACT 9:RD:0:0x400 {}:ACT", 4},
                      {"tRP", "9:ACT 9:WR:0:0x400 {}:ACT", 5}},
                     "2:MRS:0:0x21 ", 10'000, "mt48lc16m16a2-75");
}

TEST(MeasuredSdram, BreaksEachRuleOfDdr3OneClockEarly) {
    const std::string start = "2:MRS:2:0x18 4:MRS:0:0x70 12:ACT ";  // CWL 8, CL 11
    expect_each_rule({{"tRCD", "{}:RD", 11},
                      {"tCCD", "11:RD {}:RD", 4},
                      {"tRTP", "30:RD {}:PRE", 6},
                      {"tWR", "11:WR {}:PRE", 8 + 4 + 12},
                      {"tWTR", "11:WR {}:RD", 8 + 4 + 6},
                      {"read_to_write", "11:RD {}:WR", 11 + 4 + 2 - 8},
                      {"tFAW", "6:ACT:1 6:ACT:2 6:ACT:3 {}:ACT:4", 32 - 18}},
                     start, 1250, "mt41k128m16-125");
    const MeasuredSdram sdram =
        sdram_in(measured(sdram_dump(start + "11:RD", 1250), {"memory.part=mt41k128m16-125"}));
    EXPECT_EQ(std::tuple(sdram.chip.clock_mhz, sdram.mode.cas, sdram.mode.cwl),
              std::tuple(800, Clocks{11}, Clocks{8}));
}

TEST(MeasuredSdram, BreaksTheRulesOfOrderAndOfRefresh) {
    EXPECT_EQ(rules_broken_by(sdram_dump("2:ACT 9:ACT")), "open_row");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:ACT 9:REF")), "open_row");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:PRE 9:RD")), "no_open_row");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:RD 9:RD")), "") << "a dump may begin with a row open";
    EXPECT_EQ(rules_broken_by(sdram_dump("1:X 2:ACT 3:X")), "unknown_level");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:ACT 9:PRE 7000:NOP")), "");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:ACT 9:PRE 7100:NOP")), "tREFI");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:MRS:0:0x21 2:ACT 3:RD", 7'500)), "CL");
    EXPECT_EQ(rules_broken_by(sdram_dump("2:MRS:0:0x31 2:ACT 3:RD", 7'000)), "tCK");
}

TEST(MeasuredSdram, IsTheSameWithoutItsClock) {
    for (const bool has_clock : {true, false}) {
        const MeasuredSdram sdram =
            sdram_in(measured(sdram_dump("3:MRS:0:0x30 2:ACT 3:RD 1:RD:0:1 1:RD:0:2 4:WR 3:PRE "
                                         "3:ACT 2:RD 9:PRE:0:0x400 3:REF",
                                         7'519, has_clock),
                              {"memory.part=mt48lc16m16a2-75"}));
        EXPECT_THAT(sdram.commands, ElementsAre(2, 4, 1, 1, 1, 1, 1));
        EXPECT_NEAR(sdram.chip.clock_mhz, 133, 0.01);
        EXPECT_EQ(std::pair(sdram.use.reading, sdram.use.writing), std::pair(Clocks{4}, Clocks{1}));
        ASSERT_EQ(sdram.broken_rules.size(), 1);
        EXPECT_NEAR(in_ns(sdram.broken_rules[0].first.time_since_epoch()), 21.5 * 7.519, 0.01);
    }
}

}  // namespace
}  // namespace rasterlab
