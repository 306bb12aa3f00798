// What a data sheet allows of a part's settings.
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using PartSettings = CommandTest;

TEST_F(PartSettings, ChoosingAPartKeepsTheBoardsClock) {
    const auto clock = [&](const std::string& options) {
        return output_of("rasterlab list keys " + options + " | grep '^memory.clock_mhz'");
    };
    EXPECT_THAT(clock("-m esp32-s3 --set memory.part=aps6404l"),
                StartsWith("memory.clock_mhz = 80"));
    EXPECT_THAT(clock("-m stm32f429 --set memory.part=w9825g6kh-6"),
                StartsWith("memory.clock_mhz = 90"));
    EXPECT_THAT(clock("--set memory.part=s27kl0642 --set memory.part=aps6404l"),
                StartsWith("memory.clock_mhz = 84"));
}

TEST_F(PartSettings, Ddr3NeedsTheLatenciesOfItsClock) {
    const std::string fast = "budget -m fpga-ddr3 --set memory.clock_mhz=800";
    EXPECT_EQ(json_of(fast)["remedies"][0]["set"],
              nlohmann::json({"memory.cas_clocks=11", "memory.cwl_clocks=8"}));
    EXPECT_EQ(json_of(fast + " --set memory.cas_clocks=11")["feasible"], false);
    const auto warning = [&](const std::string& options) {
        return run("rasterlab budget -m fpga-ddr3 --mode 640x480@60 " + options).err;
    };
    EXPECT_EQ(warning(""), "");
    EXPECT_THAT(warning("--set memory.clock_mhz=100"), AllOf(HasSubstr("303"), HasSubstr("DLL")));
    EXPECT_THAT(warning("--set memory.cas_clocks=11 --set memory.cwl_clocks=8"),
                HasSubstr("memory.cas_clocks = 5 and memory.cwl_clocks = 5"));
}

TEST_F(PartSettings, AHyperRamWaitsItsLatencyTwiceUnlessToldOtherwise) {
    const std::string board = "--set memory.part=s27kl0642 --set memory.arbitration=priority";
    const std::string variable = board + " --set memory.fixed_latency=false";
    EXPECT_THAT(output_of("rasterlab budget " + board), HasSubstr("with fixed latency"));
    EXPECT_THAT(output_of("rasterlab budget " + variable), HasSubstr("with variable latency"));
    // A burst of 8 bytes is 3 clocks of command, 7 or 14 of latency, 4 of data and 5 to recover.
    const auto clocks_a_burst = [&](const std::string& options) {
        const nlohmann::json run =
            json_of("budget --set memory.fifo_words=64 --set memory.burst_words=8 " + options);
        return run["bus"]["scanout"].get<double>() * 200e6 / (640 * 480 / 8.0 * 59.94);
    };
    EXPECT_NEAR(clocks_a_burst(board), 26, 0.01);
    EXPECT_NEAR(clocks_a_burst(variable), 19, 0.01);
}

}  // namespace
}  // namespace rasterlab
