#include "host/commands.hpp"

namespace rasterlab {
namespace {

class HostLimits : public CommandTest {
public:
    /// With 20 s of processor time and, unless ASan needs the address space, 1 GiB.
    static std::string capped(const std::string& arguments) {
        return fmt::format("ulimit -t 20 {}; rasterlab {}", RASTERLAB_SANITIZED ? "" : "-v 1048576",
                           arguments);
    }
    void expect_refused(const std::string& program, const std::string& cause) const {
        write("p.dl", program);
        EXPECT_THAT(refusal_of(capped("run p.dl --headless")), HasSubstr(cause));
    }
};

TEST_F(HostLimits, ARasterOrSweepPastItsLimitIsRefused) {
    EXPECT_THAT(refusal_of(capped("run --mode raw:100000x2@60")), HasSubstr("16384"));
    EXPECT_THAT(refusal_of(capped("run --mode raw:16384x16384@1")), HasSubstr("67108864"));
    EXPECT_THAT(refusal_of(capped("sweep --vary memory.cycle_ns=1:1000:1e-9")),
                HasSubstr("1000000"));
    EXPECT_THAT(
        refusal_of(capped("sweep --vary memory.cycle_ns=1:2000:1 --vary dac.max_mhz=1:2000:1")),
        HasSubstr("1000000"));
}

TEST_F(HostLimits, AnEndlessOrInflatingFileIsRefused) {
    EXPECT_THAT(refusal_of(capped("run /dev/zero")), HasSubstr("128 MiB"));
    output_of(
        "head -c 1M /dev/zero | gzip >one.gz; for i in {1..2000}; do echo one.gz; done | "
        "xargs cat >bomb.gz");
    expect_refused(".font F, \"bomb.gz\"", "unpacked, the file is past the limit of 128 MiB");
    write("huge.pgm", "P5 16000 16000 255 ");
    expect_refused(".image I, \"huge.pgm\"", "limit");
}

TEST_F(HostLimits, NestingPastItsLimitIsRefused) {
    expect_refused(".include \"p.dl\"", "include");
    expect_refused(".macro m\nm\nm\n.end\nm", "64");
    expect_refused("color " + std::string(100'000, '(') + "1", "256");
    write("p.dl", "deep: call deep");
    const ShellResult result = run(capped("run p.dl --headless"));
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, HasSubstr("4096"));
}

TEST_F(HostLimits, ExponentialMacrosAndIncludesAreRefused) {
    if (RASTERLAB_SANITIZED) GTEST_SKIP() << "reaching the limit takes a minute under ASan";
    std::string macros = ".macro m0\nhalt\n.end\n";
    write("i0", "halt");
    for (int i = 1; i <= 30; ++i) {
        macros += fmt::format(".macro m{0}\nm{1}\nm{1}\n.end\n", i, i - 1);
        write(fmt::format("i{}", i), fmt::format(".include \"i{0}\"\n.include \"i{0}\"", i - 1));
    }
    expect_refused(macros + "m30", "limit");
    expect_refused(".include \"i30\"", "limit");
}

TEST_F(HostLimits, NeitherAnEndlessLoopNorAMachineWithoutASlotHangs) {
    write("p.dl", "spin: jump spin");
    output_of(capped("run p.dl --headless --set processor.clock_mhz=0.1"));
    write("p.dl", "clear");
    const ShellResult result = run(
        capped("run p.dl --headless --json --mode raw:64x64@60 --set memory.arbitration=blanking"));
    EXPECT_EQ(result.status, 0);
    EXPECT_THAT(result.err, HasSubstr("nothing can be drawn"));
    EXPECT_EQ(nlohmann::json::parse(result.out)["frames"], 600);
}

}  // namespace
}  // namespace rasterlab
