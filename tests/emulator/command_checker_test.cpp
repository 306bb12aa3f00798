// The checker of command traces itself, on traces worked out from the parts' data sheets.
#include "support/command_checker.hpp"

#include <gmock/gmock.h>

#include "description/description.hpp"

namespace rasterlab {
namespace {

class DataSheet : public testing::Test {
protected:
    static IssuedCommand at(int clock, Command command, int bank = 0, int words = 0) {
        return {{clock}, {}, command, bank, 0, 0, words};
    }
    static IssuedCommand act(int clock, int bank = 0) { return at(clock, Command::activate, bank); }
    static IssuedCommand rd(int clock, int words = 8) { return at(clock, Command::read, 0, words); }
    static IssuedCommand wr(int clock, int words = 8) {
        return at(clock, Command::write, 0, words);
    }
    static IssuedCommand pre(int clock) { return at(clock, Command::precharge); }
    static IssuedCommand prea(int clock) { return at(clock, Command::precharge_all); }
    static IssuedCommand ref(int clock) { return at(clock, Command::refresh); }
    static IssuedCommand to(int row, int column, IssuedCommand command) {
        command.row = row;
        command.column = column;
        return command;
    }

    void use(const std::string& part, const std::string& mhz) {
        memory_ = machine_with({"memory.part=" + part, "memory.clock_mhz=" + mhz}).memory;
    }

    /// What the last command breaks. The others must break nothing.
    [[nodiscard]] BrokenRules broken_by(const CommandLog& trace) const {
        CommandChecker checker(memory_);
        for (std::size_t i = 0; i + 1 < trace.size(); ++i)
            EXPECT_EQ(checker.take(trace[i]), BrokenRules{}) << "command " << i;
        return checker.take(trace.back());
    }

    /// The last command is on time, and breaks just `rules` if it comes a clock early.
    void expect_bound(const BrokenRules& rules, CommandLog trace) const {
        SCOPED_TRACE(rules.front());
        EXPECT_EQ(broken_by(trace), BrokenRules{});
        --trace.back().clock.count;
        EXPECT_EQ(broken_by(trace), rules);
    }

private:
    MemoryConfig memory_;
};

// At 7.5 ns: CL 2, tRCD 2, tRP 2, tRAS 5, tRC 8, tRRD 2, tWR 2, tRFC 9.
TEST_F(DataSheet, EachRuleOfSdrHoldsOnTimeAndBreaksAClockEarly) {
    use("mt48lc16m16a2-7e", "133.33");
    expect_bound({"one command a clock"}, {act(0), rd(2), act(3, 1)});
    expect_bound({"tRCD"}, {act(0), rd(2)});
    expect_bound({"tRCD"}, {act(0), wr(2)});
    expect_bound({"tRAS"}, {act(0), pre(5)});
    expect_bound({"tRAS"}, {act(0), act(10, 1), prea(15)});
    expect_bound({"tRP"}, {act(0), pre(20), act(22)});
    expect_bound({"tRP"}, {act(0, 1), prea(20), act(22, 1)});
    expect_bound({"tRP"}, {act(0), prea(20), ref(22)});
    expect_bound({"tRC"}, {act(0), pre(5), act(8)});
    expect_bound({"tRC"}, {act(0), pre(5), ref(8)});
    expect_bound({"tRRD"}, {act(0), act(2, 1)});
    expect_bound({"tRFC"}, {ref(0), act(9)});
    expect_bound({"tRFC"}, {ref(0), ref(9)});
    // A read at 10 has its words at 12 to 19, and a write at 10 to 17.
    expect_bound({"data pins"}, {act(0), rd(10), rd(18)});
    expect_bound({"data pins"}, {act(0), wr(10), wr(18)});
    expect_bound({"data pins"}, {act(0), rd(10, 3), rd(13)});
    expect_bound({"read to write"}, {act(0), rd(10), wr(21)});
    expect_bound({"tWTR"}, {act(0), wr(10), rd(18)});
    expect_bound({"read cut short"}, {act(0), rd(10), pre(18)});
    expect_bound({"tWR"}, {act(0), wr(10), pre(19)});
    expect_bound({"tWR"}, {act(0), wr(10), prea(19)});
}

// At 1.25 ns: CL 11, CWL 8, tRCD 11, tRP 11, tRAS 28, tRC 39, tRRD 6, tFAW 32, tWR 12, tWTR 6,
// tRTP 6, tRFC 128; a burst takes 4 clocks.
TEST_F(DataSheet, EachRuleOfDdr3HoldsOnTimeAndBreaksAClockEarly) {
    use("mt41k128m16-125", "800");
    expect_bound({"tRCD"}, {act(0), rd(11)});
    expect_bound({"tRAS"}, {act(0), pre(28)});
    expect_bound({"tRP"}, {act(0), pre(50), act(61)});
    expect_bound({"tRP", "tRC"}, {act(0), pre(28), act(39)});
    expect_bound({"tRRD"}, {act(0), act(6, 1)});
    expect_bound({"tFAW"}, {act(0), act(6, 1), act(12, 2), act(18, 3), act(32, 4)});
    expect_bound({"tFAW"}, {act(0), act(10, 1), act(16, 2), act(22, 3), act(32, 4), act(42, 5)});
    expect_bound({"tRFC"}, {ref(0), act(128)});
    expect_bound({"tCCD", "data pins"}, {act(0), rd(50, 1), rd(54)});
    expect_bound({"tCCD", "data pins"}, {act(0), wr(50), wr(54)});
    expect_bound({"tRTP"}, {act(0), rd(50), pre(56)});
    expect_bound({"read to write"}, {act(0), rd(50), wr(50 + 11 + 4 + 2 - 8)});
    expect_bound({"tWTR"}, {act(0), wr(50), rd(50 + 8 + 4 + 6)});
    expect_bound({"tWR"}, {act(0), wr(50), pre(50 + 8 + 4 + 12)});
}

TEST_F(DataSheet, AtASlowClockTheLeastNumbersOfClocksBind) {
    use("mt41k128m16-125", "200");
    expect_bound({"tRRD"}, {act(0), act(4, 1)});
    expect_bound({"tRTP", "read cut short"}, {act(0), rd(50), pre(54)});
    expect_bound({"tWTR"}, {act(0), wr(50), rd(50 + 8 + 4 + 4)});
    use("is42s16400j-7", "50");
    expect_bound({"tWR"}, {act(0), wr(10), pre(19)});
}

TEST_F(DataSheet, ACommandNeedsItsBankInTheRightState) {
    use("mt48lc16m16a2-75", "100");
    EXPECT_EQ(broken_by({act(0), act(50)}), BrokenRules{"bank idle"});
    EXPECT_EQ(broken_by({act(0, 3), ref(50)}), BrokenRules{"bank idle"});
    EXPECT_EQ(broken_by({act(0, 1), rd(50)}), BrokenRules{"row open"});
    EXPECT_EQ(broken_by({act(0), pre(20), wr(50)}), BrokenRules{"row open"});
    EXPECT_EQ(broken_by({act(0), to(1, 0, rd(50))}), BrokenRules{"row open"});
    EXPECT_EQ(broken_by({act(0), to(0, 5, rd(50, 3))}), BrokenRules{});
    EXPECT_EQ(broken_by({act(0), to(0, 5, rd(50, 4))}), BrokenRules{"burst length"});
    EXPECT_EQ(broken_by({act(0, 4)}), BrokenRules{"address"});
    EXPECT_EQ(broken_by({to(8192, 0, act(0))}), BrokenRules{"address"});
    EXPECT_EQ(broken_by({act(0), to(0, 512, rd(50))}), BrokenRules{"address"});
}

// At 84 MHz: 18 ns are 2 clocks, and 8 us are 672.
TEST_F(DataSheet, EachRuleOfQuadPsramHoldsOnTimeAndBreaksAClockEarly) {
    use("aps6404l", "84");
    expect_bound({"tCPH"}, {rd(0, 64), rd(14 + 64 + 2)});
    expect_bound({"tCPH"}, {wr(0, 64), rd(8 + 64 + 2)});
    EXPECT_EQ(broken_by({rd(0, 672 - 14)}), BrokenRules{});
    EXPECT_EQ(broken_by({rd(0, 672 - 14 + 1)}), BrokenRules{"tCEM"});
    EXPECT_EQ(broken_by({to(0, 2040, rd(0, 8))}), BrokenRules{});
    EXPECT_EQ(broken_by({to(0, 2040, rd(0, 9))}), BrokenRules{"page"});
    EXPECT_EQ(broken_by({act(0)}), (BrokenRules{"no such command", "page"}));
}

// At 200 MHz: a latency of 7 clocks, and 2 deselected.
TEST_F(DataSheet, EachRuleOfHyperRamHoldsOnTimeAndBreaksAClockEarly) {
    use("s27kl0642", "200");
    // The latency is doubled. The 7 clocks of tRWR end with the next command's second clock.
    expect_bound({"tRWR"}, {rd(0, 64), wr(3 + 2 * 7 + 32 + 5)});
    expect_bound({"tRFH"}, {ref(0), rd(7)});
}

}  // namespace
}  // namespace rasterlab
