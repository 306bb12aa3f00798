// What a data sheet allows of a part's settings.
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using PartSettings = CommandTest;

TEST_F(PartSettings, ChoosingAPartKeepsTheBoardsClock) {
    const auto clock = [&](const std::string& options) {
        return output_of("rasterlab list keys " + options + " | grep '^clock_mhz' | head -1");
    };
    EXPECT_THAT(clock("-m esp32-s3 --set memory.part=aps6404l"), StartsWith("clock_mhz = 80"));
    EXPECT_THAT(clock("-m stm32f429 --set memory.part=w9825g6kh-6"), StartsWith("clock_mhz = 90"));
    EXPECT_THAT(clock("--set memory.part=s27kl0642 --set memory.part=aps6404l"),
                StartsWith("clock_mhz = 84"));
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

}  // namespace
}  // namespace rasterlab
