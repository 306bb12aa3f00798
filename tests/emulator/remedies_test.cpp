#include "budget/remedies.hpp"

#include <gmock/gmock.h>

#include "budget/remedy_search.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::Field;

std::vector<Remedy> remedies_with(const Settings& settings) {
    return find_remedies(changed(Description(), settings));
}

Settings settings_for(const std::vector<Remedy>& remedies, const std::string& what) {
    const auto remedy = std::ranges::find(remedies, what, &Remedy::what);
    return remedy != remedies.end() ? remedy->settings : Settings{};
}

TEST(Remedies, EachOneEndsTheUnderflowInSimulation) {
    Description machine;
    machine.load_preset("fpga");
    machine.assign("framebuffer.planes=32");
    ASSERT_GT(one_idle_frame(machine.resolve()).underflow_pixels, 0);
    std::vector<std::string> kinds;
    for (const Remedy& remedy : find_remedies(machine)) {
        Description mended = machine;
        for (const std::string& setting : remedy.settings) mended.assign(setting);
        EXPECT_EQ(one_idle_frame(mended.resolve()).underflow_pixels, 0) << remedy.what;
        kinds.push_back(remedy.what);
    }
    EXPECT_THAT(kinds, testing::IsSupersetOf({"a wider bus", "faster memory", "a deeper FIFO",
                                              "fewer planes", "a lower refresh rate", "interlace",
                                              "video RAM"}));
}

TEST(Remedies, AreTheSmallestOfTheirKind) {
    Description machine;
    machine.load_preset("fpga");
    machine.assign("framebuffer.planes=32");
    const std::vector<Remedy> remedies = find_remedies(machine);
    // 25.175 MHz of 32-bit pixels is 806 Mbit/s: twice the bus or half the pixel is under 640.
    EXPECT_THAT(remedies,
                Contains(Field(&Remedy::settings, testing::ElementsAre("memory.bus_bits=32"))));
    EXPECT_THAT(remedies,
                Contains(Field(&Remedy::settings, testing::ElementsAre("framebuffer.planes=16"))));
    EXPECT_THAT(find_remedies(Description()), testing::IsEmpty());
}

TEST(Remedies, ComeCheapestFirst) {
    std::vector<std::string> kinds;
    for (const Remedy& remedy : remedies_with({"memory.kind=dram", "video.mode=1024x768@60"}))
        kinds.push_back(remedy.what);
    const auto place = [&](const char* what) { return std::ranges::find(kinds, what); };
    EXPECT_LT(place("a deeper FIFO"), place("a wider bus"));
    EXPECT_LT(place("a wider bus"), place("faster memory"));
    EXPECT_LT(place("faster memory"), place("fewer planes"));
    EXPECT_LT(place("interlace"), place("a lower refresh rate"));  // that rate is no standard
    EXPECT_NE(place("a lower refresh rate"), kinds.end());
}

TEST(Remedies, PreferAStandardMode) {
    // Of VESA's modes of 800x600, that at 60 Hz has 40 MHz, and the next 49.5.
    const auto slower = remedies_with({"video.mode=800x600@85", "dac.max_mhz=45"});
    EXPECT_THAT(settings_for(slower, "a lower refresh rate"), ElementsAre("video.mode=800x600@60"));
    const auto interlaced = remedies_with({"video.mode=1024x768@60", "dac.max_mhz=45"});
    EXPECT_THAT(settings_for(interlaced, "interlace"), ElementsAre("video.mode=1024x768i@87"));
    const auto scaled = remedies_with({"video.refresh_hz=100", "dac.max_mhz=26"});
    EXPECT_THAT(settings_for(scaled, "a lower refresh rate"),
                ElementsAre("video.mode=640x480@60", "video.refresh_hz=0"));
}

TEST(Remedies, ArePairsWhereNoSingleChangeWillDo) {
    // No mode mends a memory that is too small, and no memory a DAC that is too slow.
    const Settings failing{"memory.size_kib=256", "dac.max_mhz=20"};
    const std::vector<Remedy> remedies = remedies_with(failing);
    ASSERT_FALSE(remedies.empty());
    EXPECT_THAT(remedies, Contains(Field(&Remedy::settings,
                                         ElementsAre("memory.size_kib=300", "dac.max_mhz=26"))));
    for (const Remedy& remedy : remedies) {
        EXPECT_THAT(remedy.what, testing::HasSubstr(" + "));
        const Description mended = changed(changed(Description(), failing), remedy.settings);
        EXPECT_TRUE(compute_budget(mended.resolve()).always_works()) << remedy.what;
    }
}

TEST(Remedies, APairOfSettingsComesBeforeOtherParts) {
    const auto remedies = remedies_with(
        {"video.mode=timing:9 480 2 41 2 272 2 10 2", "framebuffer.planes=16",
         "memory.part=aps6404l", "memory.clock_mhz=66", "memory.arbitration=round-robin",
         "memory.fifo_words=64", "host.mb_per_s=4", "host.burst_words=64"});
    ASSERT_FALSE(remedies.empty());
    EXPECT_EQ(remedies.front().what, "the display first + a deeper FIFO");
    EXPECT_THAT(remedies, Contains(Field(&Remedy::what, "a wider bus")));
}

TEST(Remedies, APairThatKeepsThePictureComesBeforeALesserMode) {
    const auto remedies =
        remedies_with({"memory.kind=dram", "video.mode=1024x768@60", "dac.max_mhz=50"});
    ASSERT_FALSE(remedies.empty());
    EXPECT_EQ(remedies.front().what, "a deeper FIFO + a faster DAC");
    EXPECT_THAT(remedies, Contains(Field(&Remedy::what, "interlace")));
}

}  // namespace
}  // namespace rasterlab
