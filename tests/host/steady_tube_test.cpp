// The tube's quick way to a steady picture, against its slow way.
#include <gtest/gtest.h>

#include "crt/tube.hpp"
#include "description/description.hpp"
#include "support/random_cases.hpp"

namespace rasterlab {
namespace {

TEST(SteadyTube, GivesTheLightOfItsChargedPhosphor) {
    for (const char* setting :
         {"crt.phosphor=p39", "crt.bandwidth_mhz=0.3", "video.interlace=true", "color.guns=1"}) {
        const MachineConfig config =
            machine_with({"video.mode=1 32 34 38 40 16 20 22 30", setting});
        Grid<Rgb> picture(32, 16);
        Dice dice(1);
        std::ranges::generate(picture.cells(),
                              [&] { return static_cast<Rgb>(dice.between(0, 0xFFFFFF)); });
        Tube tube(config);
        ASSERT_TRUE(tube.locked());
        tube.jump_to({}, picture);
        Grid<Light> quick;
        tube.steady_light(quick);
        Grid<Light> slow;
        tube.instant_light(slow);  // for which the tube must charge its phosphor
        tube.steady_light(slow);
        for (std::size_t i = 0; i < 3 * slow.cells().size(); ++i)
            ASSERT_EQ(quick.cells()[i / 3][i % 3], slow.cells()[i / 3][i % 3]) << setting;
    }
}

}  // namespace
}  // namespace rasterlab
