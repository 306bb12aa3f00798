#include "host/measurements.hpp"
#include "host/sdram_dump.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {
namespace {

class MeasuredController : public CommandTest {
protected:
    auto keys_of(const std::string& commands) {
        write("d.vcd", sdram_dump(commands));
        auto report = json_of("measure d.vcd --set memory.part=mt48lc16m16a2-75");
        return decltype(report)(report["sdram"]["keys"]);
    }
};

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
    const auto keys = keys_of(commands);
    EXPECT_EQ(keys["memory.controller"], "measured");
    // One read in flight, which takes the 14 clocks less its 8 words and CL.
    EXPECT_EQ(keys["memory.return_clocks"], 4);
    write("ddr.vcd", sdram_dump("2:MRS:3 4:MRS:0:0x70 12:ACT"));
    EXPECT_THAT(refusal_of("rasterlab measure ddr.vcd --set memory.part=mt48lc16m16a2-75"),
                HasSubstr("those of DDR3"));
}

TEST_F(MeasuredController, HasNoOverheadIfRequestsJoinIntoOneBurst) {
    const auto overhead_with = [&](bool joins) {
        std::string commands = "2:MRS:0:0x23 2:ACT";
        for (int burst = 0; burst < 60; ++burst)
            commands += fmt::format(" {}:RD:0:{}", joins && burst % 5 == 4 ? 8 : 10, 8 * burst);
        const auto keys = keys_of(commands);
        return keys["memory.overhead_clocks"].get<int>() +
               keys["memory.reads_in_flight"].get<int>();
    };
    EXPECT_GT(overhead_with(false), 0);
    EXPECT_EQ(overhead_with(true), 0);
}

TEST_F(MeasuredController, HasAQueueIfItOpensARowDuringTheBurstBefore) {
    const auto early_clocks_with = [&](const char* gaps) {
        std::string commands = "2:MRS:0:0x23 2:ACT";
        for (int round = 0; round < 60; ++round) {
            commands +=
                fmt::format(" 12:RD:0:{} 9:RD:0:{}", 16 * round % 512, (16 * round + 8) % 512);
            commands += fmt::format(fmt::runtime(gaps), round);
        }
        return keys_of(commands)["memory.early_clocks"];
    };
    EXPECT_EQ(early_clocks_with(" 1:PRE:1 2:ACT:1:{} 6:RD:1"), 3 * 9) << "three bursts";
    EXPECT_EQ(early_clocks_with(" 8:PRE:1 2:ACT:1:{} 2:RD:1"), 2) << "the CAS latency";
}

TEST_F(MeasuredController, ThatOpensARowForEachBurstReturnsItsWordsSoon) {
    for (const auto& [mode, words] : {std::pair{0x20, 1}, {0x22, 4}}) {
        std::string commands = fmt::format("2:MRS:0:{}", mode);
        for (int burst = 0; burst < 20; ++burst)
            commands += fmt::format(" 9:ACT 2:RD:0:{}", 0x400 + words * burst);
        EXPECT_EQ(keys_of(commands)["memory.return_clocks"], words + 3);
    }
}

TEST_F(MeasuredController, ThatRefreshesBeforeEachBurstMayNeedItsTimerOnlyWhenIdle) {
    const auto refresh_us_with = [&](bool timer_runs_on) {
        const std::string refresh = " 12:REF";
        std::string commands = "2:MRS:0:0x23";
        for (int burst = 0; burst < 60; ++burst) {
            if (timer_runs_on && burst % 10 == 9) commands += refresh;
            commands += fmt::format(" 12:REF 8:ACT 2:RD:0:{}", 0x400 + 8 * burst);
        }
        commands += refresh + " 220:REF 220:REF 220:REF 12:REF 8:ACT 2:RD:0:0x400";
        commands += refresh + " 12:REF 8:ACT 2:RD:0:0x408";
        return keys_of(commands)["memory.refresh_us"].get<double>();
    };
    EXPECT_EQ(refresh_us_with(false), 0);
    EXPECT_NEAR(refresh_us_with(true), 2.2, 0.4);
}

TEST_F(MeasuredController, CountsRefreshesThatComeCloseTogetherAsOneLongOne) {
    const auto keys_with = [&](int group) {
        std::string commands = "2:MRS:0:0x23 2:ACT";
        for (int burst = 0; burst < 450; ++burst) {
            const bool refreshes = burst % 100 >= 10 && burst % 100 < 10 + group;
            commands += fmt::format(" {}:RD:0:{}", refreshes ? "8:PRE 2:REF 22:ACT 2" : "10",
                                    8 * burst % 512);
        }
        return keys_of(commands);
    };
    const auto single = keys_with(1);
    const auto four = keys_with(4);
    // A hundred bursts of 10 clocks, and 24 clocks more for each refresh.
    EXPECT_DOUBLE_EQ(single["memory.refresh_us"].get<double>(), 10.24);
    EXPECT_DOUBLE_EQ(four["memory.refresh_us"].get<double>(), 10.96);
    EXPECT_GE(four["memory.refresh_clocks"].get<int>() - single["memory.refresh_clocks"].get<int>(),
              3 * 24);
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
