#include <sstream>

#include "host/commands.hpp"

namespace rasterlab {
namespace {

using Trace = CommandTest;

TEST_F(Trace, HasASliceForEachInstructionAndNoneOverlap) {
    write("p.dl", "mov r0, 3\nagain: line 0, 0, 99, 0\nwait_vblank\nloop r0, again");
    output_of("rasterlab run p.dl --headless --trace t.json");
    std::map<int, std::int64_t> track_ends;
    std::vector<nlohmann::json> lines;
    const auto trace = nlohmann::json::parse(read("t.json"));
    for (const auto& event : trace["traceEvents"]) {
        if (event["ph"] != "X") continue;
        const auto in_ns = [&](const char* key) {
            return std::llround(event[key].get<double>() * 1e3);
        };
        EXPECT_GE(in_ns("ts"), track_ends[event["tid"]]) << event;
        track_ends[event["tid"]] = in_ns("ts") + in_ns("dur");
        if (event["name"] == "line") lines.push_back(event);
    }
    ASSERT_EQ(lines.size(), 3);
    EXPECT_EQ(lines[1]["args"]["source"], "p.dl:2");
    EXPECT_EQ(lines[1]["args"]["pixels"], 100);
    EXPECT_NEAR(lines[2]["ts"].get<double>() - lines[1]["ts"].get<double>(), 800 * 525 / 25.175,
                0.01);
}

/// For each wire of a VCD file, the picoseconds that it spent at each value.
std::map<std::string, std::map<int, std::int64_t>> time_at_values(const std::string& text) {
    std::map<std::string, std::string> names;
    std::map<std::string, int> levels;
    std::map<std::string, std::map<int, std::int64_t>> times;
    std::istringstream in(text);
    std::int64_t now = -1;
    for (std::string word, code; in >> word;) {
        if (word == "$var") {
            in >> word >> word >> code;
            in >> names[code];
        } else if (word.starts_with('#')) {
            const std::int64_t next = std::stoll(word.substr(1));
            EXPECT_GT(next, now);
            for (const auto& [name, level] : levels) times[name][level] += next - now;
            now = next;
        } else if (now >= 0 && word.starts_with('b')) {
            in >> code;
            levels[names.at(code)] = std::stoi(word.substr(1), nullptr, 2);
        } else if (now >= 0) {
            levels[names.at(word.substr(1))] = word[0] - '0';
        }
    }
    return times;
}

using Vcd = CommandTest;

TEST_F(Vcd, ShowsTheModesSyncsThePixelsAndTheBusOfTheReport) {
    constexpr std::int64_t pixel_ps = 100'000;
    write("p.dl", "lut 255, 0x804020\nfill_rect 3, 2, 5, 4");
    const auto report = json_of(
        "run p.dl --headless --frames 1 --mode '10 32 34 38 40 8 19 21 30 -hsync +vsync' "
        "--set memory.kind=dram --vcd w.vcd");
    auto times = time_at_values(read("w.vcd"));
    EXPECT_EQ(times["hsync"][0], pixel_ps * 4 * 30);
    EXPECT_EQ(times["vsync"][1], pixel_ps * 40 * 2);
    EXPECT_EQ(times["blank"][0], pixel_ps * 32 * 8);
    EXPECT_EQ(times["red"][0x80], pixel_ps * 5 * 4);
    EXPECT_EQ(times["blue"][0x20], pixel_ps * 5 * 4);
    int code = 0;
    for (const char* owner : {"idle", "scanout", "refresh", "drawing"}) {
        EXPECT_NEAR(static_cast<double>(times["bus_owner"][code++]) / (pixel_ps * 40 * 30),
                    report["bus"][owner], 1e-9)
            << owner;
    }
}

TEST_F(Vcd, CoversTheChosenStretch) {
    output_of("rasterlab run --headless --frames 3 --vcd w.vcd --vcd-from 20ms --vcd-to 20100us");
    auto times = time_at_values(read("w.vcd"));
    EXPECT_THAT(read("w.vcd"), HasSubstr("$end\n#20000000000\n"));
    EXPECT_EQ(times["blank"][0] + times["blank"][1], 100'000'000);
    EXPECT_THAT(refusal_of("rasterlab run --vcd w.vcd --vcd-from 20"), HasSubstr("unit"));
}

}  // namespace
}  // namespace rasterlab
