#include "controller/policy.hpp"

#include <gtest/gtest.h>

#include "description/description.hpp"

namespace rasterlab {
namespace {

/// Of a V9938, whose cycle is six of a line's 1368 ticks.
std::int64_t slots_in_frame(const std::string& shown, const std::string& blank) {
    const MachineConfig config =
        machine_with({"memory.slots=" + shown, "memory.blank_slots=" + blank}, "v9938");
    const FetchRules rules(config);
    const Duration frame = rules.beam.frame_period();
    return (frame - Policy::of(config, rules)->kept_between({}, Instant{frame})) /
           config.memory.cycle;
}

TEST(SlotTable, ASlotIsLeftOutWhereTheOtherKindOfLineRunsIntoIt) {
    constexpr int lines = 262;
    EXPECT_EQ(slots_in_frame("6 1362", "0 1360"), 2 * lines);
    EXPECT_EQ(slots_in_frame("6 1363", "0 1360"), 2 * lines - 1);
    EXPECT_EQ(slots_in_frame("0 1360", "6 1363"), 2 * lines - 1);
}

TEST(SlotTable, ALineMayNotRunIntoOneOfItsOwnKind) {
    EXPECT_THROW(slots_in_frame("0 1363", "6 1360"), InputError);
    EXPECT_THROW(slots_in_frame("6 1360", "0 1363"), InputError);
}

}  // namespace
}  // namespace rasterlab
