// Any two features go together, unless that makes no sense as hardware.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "budget/budget.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

struct Feature {
    std::string name;
    std::vector<std::string> settings;  ///< two whose first has the same key are alternatives
};

std::vector<Feature> all_features() {
    std::vector<Feature> all{
        {"slots", {"memory.arbitration=slots", "memory.slots=0 40"}},
        {"host", {"host.mb_per_s=1"}},
        {"split banks", {"framebuffer.split_banks=true", "framebuffer.buffers=2"}},
        {"block write", {"memory.block_write=4"}},
        {"paced words", {"processor.cycles.fill_word=1"}},
        {"overlay", {"layer1.kind=bitmap"}},
        {"sprites", {"sprites.count=2"}},
        {"window IDs", {"framebuffer.window_bits=2"}},
        {"shared tiles", {"framebuffer.kind=cells", "framebuffer.tile_memory=shared"}},
        {"tight", {"framebuffer.layout=tight", "framebuffer.planes=3"}},
        {"planar", {"framebuffer.layout=planar", "framebuffer.planes=2"}},
        {"line buffer", {"framebuffer.line_buffer=true"}},
        {"z", {"framebuffer.depth_bits=16"}},
        {"engines", {"rasterizer.engines_x=2"}},
        {"stages", {"rasterizer.stages=true"}}};
    const auto add = [&](const std::string& key, std::initializer_list<const char*> values) {
        for (const std::string value : values)
            all.push_back({value, {fmt::format("{}={}", key, value)}});
    };
    add("memory.kind", {"dram", "sram", "sdram", "psram"});
    add("memory.arbitration", {"interleave", "blanking", "processor", "priority", "round-robin"});
    add("framebuffer.kind", {"cells", "runs", "bands"});
    return all;
}

std::string first_key_of(const Feature& feature) {
    return feature.settings[0].substr(0, feature.settings[0].find('='));
}

TEST(Pairs, AllRunThatMakeSenseAsHardware) {
    const std::vector<Feature> features = all_features();
    std::set<std::string> refused;
    for (auto one = features.begin(); one != features.end(); ++one) {
        for (auto other = features.begin(); other != one; ++other) {
            if (first_key_of(*one) == first_key_of(*other)) continue;
            const auto [first, second] = std::minmax(one->name, other->name);
            const std::string pair = fmt::format("{} + {}", first, second);
            SCOPED_TRACE(pair);
            std::vector<std::string> settings{"video.mode=2 64 68 72 80 32 33 34 36"};
            for (const auto feature : {one, other})
                settings.insert(settings.end(), feature->settings.begin(), feature->settings.end());
            std::optional<MachineConfig> config;
            try {
                config = machine_with(settings);
            } catch (const InputError&) {
                refused.insert(pair);
                continue;
            }
            const auto run = start(*config, "color 1\nclear");
            for (int frame = 0; frame < 40 && !run->processor().stopped(); ++frame)
                run->run_frame();
            EXPECT_TRUE(run->processor().stopped());
            EXPECT_FALSE(run->processor().fault());
            if (compute_budget(*config).always_works()) {
                EXPECT_EQ(run->machine().frame_counters().underflow_pixels, 0);
            }
        }
    }
    EXPECT_EQ(
        refused,
        (std::set<std::string>{
            // Bands have no memory, and an engine of their own.
            "bands + engines", "bands + host", "bands + overlay", "bands + sprites",
            "bands + stages", "bands + tight", "bands + window IDs",
            // Cells have no pixels to test.
            "cells + window IDs", "cells + z", "shared tiles + window IDs", "shared tiles + z",
            // A memory with a clock has no cycle of a fixed length.
            "interleave + psram", "interleave + sdram", "processor + psram", "processor + sdram",
            "psram + slots", "sdram + slots",
            // What is shown and drawn at once cannot have a bus of its own.
            "overlay + split banks", "shared tiles + split banks", "slots + split banks",
            "split banks + sprites", "split banks + window IDs",
            // A row of runs is written whole.
            "engines + runs", "runs + stages"}));
}

TEST(Pairs, ALimitOnBurstsChangesNothingWhereDrawingHasNone) {
    const auto time_with = [](const std::string& bytes) {
        return cost_on(machine_with({"processor.burst_bytes=" + bytes}, "amiga-ocs"),
                       "mov r0, 50\nagain: line r0, 0, 200, 199\nloop r0, again")
            .busy();
    };
    EXPECT_EQ(time_with("65536"), time_with("0"));
}

}  // namespace
}  // namespace rasterlab
