#include "host/commands.hpp"

namespace rasterlab {
namespace {

class Outputs : public CommandTest {
public:
    /// Starts `command`, waits until `ready` succeeds, and signals it. Gives its exit status.
    int interrupt(const std::string& command, const std::string& ready, const char* signal) const {
        return run(fmt::format("set -m\n{} >table 2>notes &\n"
                               "for i in {{1..600}}; do {} && break; sleep 0.05; done\n"
                               "kill -{} $!; wait $!",
                               command, ready, signal))
            .status;
    }
    [[nodiscard]] bool has_leftovers() const { return run("ls .rasterlab-*").status == 0; }
};

TEST_F(Outputs, AFailingProgramLeavesExistingFilesAsTheyWere) {
    write("p.dl", "wait_vblank\nwait_vblank\nexpect 1, 2");
    write("old", "precious");
    for (const char* option : {"--png", "--raw", "--pixels", "--crt-png", "--trace", "--vcd",
                               "--set memory.kind=sdram --memory-trace"}) {
        EXPECT_EQ(run(fmt::format("rasterlab run p.dl --headless {} old", option)).status, 1);
        EXPECT_EQ(read("old"), "precious") << option;
    }
    EXPECT_FALSE(has_leftovers());
}

TEST_F(Outputs, AnInterruptLeavesAnExistingFileAsItWas) {
    write("old", "precious");
    for (const auto& [name, number] : {std::pair{"INT", 2}, {"TERM", 15}}) {
        EXPECT_EQ(interrupt("rasterlab run --headless --frames 1000000000 --png old",
                            "ls .rasterlab-*", name),
                  128 + number);
        EXPECT_EQ(read("old"), "precious");
        EXPECT_FALSE(has_leftovers());
    }
}

TEST_F(Outputs, AFullDiskIsAnError) {
    for (const char* command :
         {"run --headless --frames 1 --png /dev/full", "budget >/dev/full", "list modes >/dev/full",
          "--help >/dev/full", "sweep --vary dac.bits=1,2 --csv /dev/full >/dev/null"}) {
        EXPECT_THAT(refusal_of(fmt::format("rasterlab {}", command)), HasSubstr("No space left"));
    }
    write("old", "precious");
    EXPECT_THAT(refusal_of("ulimit -f 64; rasterlab run --headless --frames 1 --raw old"),
                AllOf(StartsWith("old: error"), HasSubstr("too large")));
    EXPECT_EQ(read("old"), "precious");
    EXPECT_FALSE(has_leftovers());
}

TEST_F(Outputs, AClosedPipeIsQuiet) {
    for (const char* command :
         {"run --headless --frames 100000 --raw -", "sweep --vary memory.cycle_ns=100:9000:1"}) {
        const ShellResult result = run(fmt::format("rasterlab {} | head -c 10", command));
        EXPECT_EQ(result.out.size(), 10);
        EXPECT_EQ(result.err, "");
    }
}

TEST_F(Outputs, ASweepFinishesItsFilesWhenNobodyReadsTheTable) {
    run("rasterlab sweep --vary memory.cycle_ns=101:2100:1 --csv rows.csv | head -n 1");
    EXPECT_EQ(std::ranges::count(read("rows.csv"), '\n'), 1 + 2000);
}

TEST_F(Outputs, AnInterruptedSweepKeepsItsFinishedRows) {
    write("p.dl", "halt");
    const std::string sweep =
        "rasterlab sweep p.dl --frames 2000 --vary memory.cycle_ns=100:900000:1 --csv rows.csv";
    EXPECT_EQ(interrupt(sweep, "grep -q ^101 table", "INT"), 130);
    const std::string first = read("rows.csv");
    EXPECT_THAT(first, AllOf(HasSubstr("\n101,640,480,"), testing::EndsWith(",\n")));
    EXPECT_THAT(read("notes"), HasSubstr(fmt::format("interrupted after {} rows",
                                                     std::ranges::count(first, '\n') - 1)));
    output_of("rm table");
    EXPECT_EQ(interrupt(sweep, "grep -q ^101 table", "INT"), 130);
    EXPECT_EQ(read("rows.csv"), first);
    EXPECT_THAT(read("rows.csv.partial"), HasSubstr("\n101,640,480,"));
}

TEST_F(Outputs, LinksPermissionsAndPipesStayWhatTheyAre) {
    write("p.dl", "point 0, 0");
    EXPECT_EQ(
        output_of("touch real; chmod 600 real; ln -s real link; mkfifo pipe; cat pipe >piped &\n"
                  "for f in link pipe; do\n"
                  "  rasterlab run p.dl --headless --mode raw:1x1@60 --pixels $f >/dev/null\n"
                  "done; wait; stat -c %F link pipe; stat -c %a real; cat real piped"),
        "symbolic link\nfifo\n600\n255\n255\n");
}

TEST_F(Outputs, OneThatWouldLoseDataIsRefused) {
    write("p.dl", "clear");
    EXPECT_THAT(refusal_of("rasterlab asm p.dl -o ./p.dl"), HasSubstr("one of the inputs"));
    EXPECT_EQ(read("p.dl"), "clear");
    EXPECT_THAT(refusal_of("rasterlab run --png a --raw ./a"), HasSubstr("two outputs"));
    EXPECT_THAT(refusal_of("rasterlab run --png - --json"), HasSubstr("standard output"));
    EXPECT_THAT(refusal_of("rasterlab run --png no/such.png"), HasSubstr("no/such.png"));
}

}  // namespace
}  // namespace rasterlab
