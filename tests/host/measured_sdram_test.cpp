#include "host/measurements.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {
namespace {

/// Each word is `GAP:COMMAND`, `GAP:COMMAND:BANK` or `GAP:COMMAND:BANK:ADDRESS`; the gap is in
/// clocks.
std::string sdram_dump(std::string_view commands, int period_ps = 10'000, bool has_clock = true) {
    const std::map<std::string_view, std::string_view> pins{
        {"MRS", "000"}, {"REF", "001"}, {"PRE", "010"}, {"ACT", "011"},
        {"WR", "100"},  {"RD", "101"},  {"NOP", "111"}, {"X", "x11"}};
    std::string text = fmt::format(
        "$timescale 1ps $end $var wire 1 r ras_n $end $var wire 1 c cas_n $end $var wire 1 w we_n "
        "$end $var wire 3 k ba $end "
        "$var wire 13 a addr $end $var wire 1 ! {} $end $enddefinitions $end\n",
        has_clock ? "clk" : "other");
    std::int64_t time = 0;
    const auto give = [&](std::string_view name, std::int64_t bank, std::int64_t address) {
        const std::string_view levels = pins.at(name);
        text += fmt::format("#{}\n0! {}r {}c {}w b{:b} k b{:b} a\n#{}\n1!\n", time, levels[0],
                            levels[1], levels[2], bank, address, time + period_ps / 2);
        time += period_ps;
    };
    const std::string all = std::string(commands) + " 2:NOP";
    for (const std::string_view word : split_words(all)) {
        auto parts = split(word, ':');
        parts.resize(4, "0");
        for (std::int64_t gap = parse_integer(parts[0]).value_or(0); gap > 1; --gap)
            give("NOP", 0, 0);
        give(parts[1], parse_integer(parts[2]).value_or(0), parse_integer(parts[3]).value_or(0));
    }
    return text;
}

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

using MeasuredController = CommandTest;

TEST_F(MeasuredController, HasTheKeysOfTheMachineThatWasRun) {
    const std::string board =
        "--set memory.part=mt48lc16m16a2-75 --set memory.clock_mhz=100 --set memory.fifo_words=64 "
        "--set framebuffer.planes=16 --set color.lut=none";
    for (const char* keys :
         {"command_words=2 reads_in_flight=4 return_clocks=8 burst_words=16 turn_clocks=3",
          "page_policy=auto-precharge overhead_clocks=5 burst_words=8 address_map=bank-row-column",
          "page_policy=closed overhead_clocks=3 burst_words=16 refresh_us=4",
          "overhead_clocks=1 miss_clocks=4 burst_words=8"}) {
        SCOPED_TRACE(keys);
        std::string settings;
        for (const std::string_view key : split_words(keys))
            settings += fmt::format(" --set memory.{}", key);
        write("p.dl", "halt");
        output_of(
            fmt::format("rasterlab run p.dl --headless --frames 1 {} {} --set "
                        "memory.arbitration=priority --set host.mb_per_s=20 "
                        "--set host.write_share=0.3 --set host.pattern=random --vcd d.vcd "
                        "--vcd-from 2ms --vcd-to 3ms",
                        board, settings));
        const auto sdram =
            json_of(fmt::format("measure d.vcd {} --strict --save-machine m.toml", board))["sdram"];
        for (const std::string_view key : split_words(keys)) {
            const auto& value = sdram["keys"]["memory." + std::string(split(key, '=').front())];
            const std::string_view wanted = split(key, '=').back();
            if (value.is_string()) {
                EXPECT_EQ(value.get<std::string>(), wanted);
            } else {
                // A light load costs the overhead a clock.
                EXPECT_NEAR(value.get<double>(), parse_real(wanted).value_or(-1),
                            key.starts_with("overhead") ? 1 : 0.02)
                    << key;
            }
        }
        const double own = json_of(fmt::format("budget {} {} --set memory.arbitration=priority",
                                               board, settings))["max_field_hz"];
        const auto budget = json_of("budget -m m.toml");
        EXPECT_THAT(budget["max_field_hz"].get<double>() / own,
                    AllOf(testing::Gt(0.9), testing::Le(1.0001)));
        EXPECT_NE(budget["verdict"], "tight");
        EXPECT_THAT(read("m.toml"), HasSubstr("# memory.early_clocks is not measured"));
    }
}

TEST_F(MeasuredController, HasTheCommandsOfARandomRun) {
    int compared = 0;
    for (int seed = 0; compared < case_count(20) && !HasFailure(); ++seed) {
        Dice dice(seed);
        const auto [config, settings] = tiny_burst_machine(dice);
        // A mode with little blanking begins to fetch before the dump does.
        if (config.memory.kind != MemoryKind::sdram || config.timing.vertical.blanking() < 3)
            continue;
        SCOPED_TRACE(settings);
        write("p.dl", random_program(dice, config));
        output_of(
            fmt::format("rasterlab run p.dl --headless --frames 6 --memory-trace t.csv --vcd d.vcd "
                        "--vcd-to 1s {}",
                        settings));
        const auto sdram = json_of("measure d.vcd --signal hsync=none " + settings)["sdram"];
        const std::string trace = read("t.csv");
        for (const auto& [name, count] : sdram["commands"].items()) {
            const auto lines = split(trace, '\n');
            const auto traced =
                std::ranges::count_if(lines, [&, command = name](std::string_view line) {
                    const auto cells = split(line, ',');
                    return cells.size() > 1 && (cells[1] == command ||
                                                (command.size() == 2 && cells[1] == command + 'A'));
                });
            // The end of the run may cut a command short.
            EXPECT_THAT(traced - count.get<std::int64_t>(), testing::AnyOf(0, 1)) << name;
        }
        ++compared;
    }
}

TEST_F(MeasuredController, IsMeasuredWhereAWriteFollowsEachRead) {
    std::string commands = "2:MRS:0:0x23 2:ACT 2:ACT:1";
    for (int burst = 0; burst < 8; ++burst)
        commands += fmt::format(" 12:RD:0:{0} 14:WR:1:{0}", 8 * burst);
    write("d.vcd", sdram_dump(commands));
    const auto keys = json_of("measure d.vcd --set memory.part=mt48lc16m16a2-75")["sdram"]["keys"];
    EXPECT_EQ(keys["memory.controller"], "measured");
    // One read in flight, which takes the 14 clocks less its 8 words and CL.
    EXPECT_EQ(keys["memory.return_clocks"], 4);
    write("ddr.vcd", sdram_dump("2:MRS:3 4:MRS:0:0x70 12:ACT"));
    EXPECT_THAT(refusal_of("rasterlab measure ddr.vcd --set memory.part=mt48lc16m16a2-75"),
                HasSubstr("those of DDR3"));
}

TEST_F(MeasuredController, StaysIdealIfTheWaveformShowsTooLittle) {
    write("d.vcd", sdram_dump("2:MRS:0:0x21 2:ACT 1:RD"));
    output_of("sed -i 's/3 k ba/2 k ba/' d.vcd");
    EXPECT_THAT(output_of("rasterlab measure d.vcd --save-machine m.toml"),
                HasSubstr("Their times are not checked"));
    EXPECT_THAT(read("m.toml"), HasSubstr("controller = \"ideal\""));
    EXPECT_EQ(run("rasterlab measure d.vcd --set memory.part=mt48lc16m16a2-75 --strict").status, 1);
    EXPECT_THAT(refusal_of("rasterlab measure d.vcd --png f.png"), HasSubstr("no video pins"));
}

}  // namespace
}  // namespace rasterlab
