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

}  // namespace
}  // namespace rasterlab
