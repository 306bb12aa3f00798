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

TEST_F(Trace, AndTheVcdSayThatTheyLeaveOutTheEngines) {
    write("p.dl", "clear_depth\nfill_rect 0, 0, 8, 8");
    output_of(
        "rasterlab run p.dl --headless --frames 1 --set framebuffer.depth_bits=8 --set "
        "rasterizer.engines_x=2 --trace t.json --vcd t.vcd --vcd-to 100us 2>warnings");
    EXPECT_THAT(read("t.json"), testing::HasSubstr("without its engines"));
    for (const char* file : {"t.vcd", "warnings"})
        EXPECT_THAT(read(file), testing::HasSubstr("leaves out the engines' cycles"));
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

/// A frame is 120 us, or 12,000 clocks, and shows 8 lines of 16 words.
constexpr const char* shared_sdram =
    "run p.dl --headless --frames 2 --mode '10 32 34 38 40 8 19 21 30' "
    "--set memory.part=mt48lc16m16a2-75 --set memory.clock_mhz=100 "
    "--set memory.arbitration=priority --set host.mb_per_s=16 --set host.burst_words=8 ";

struct TracedCommand {
    std::int64_t clock = 0;
    std::string name;
    int bank = 0, row = 0, column = 0, words = 0;
    std::string owner;
};

std::vector<TracedCommand> commands_in(std::string csv) {
    std::ranges::replace(csv, ',', ' ');
    std::istringstream in(csv.substr(csv.find('\n')));
    std::vector<TracedCommand> commands;
    for (TracedCommand c;
         in >> c.clock >> c.name >> c.bank >> c.row >> c.column >> c.words >> c.owner;)
        commands.push_back(c);
    return commands;
}

using MemoryTrace = CommandTest;

TEST_F(MemoryTrace, HasEveryWordOfEachOwnerWithinTheRunsFrames) {
    write("p.dl", "fill_rect 0, 2, 32, 3");
    output_of(fmt::format("rasterlab {} --memory-trace m.csv", shared_sdram));
    EXPECT_THAT(read("m.csv"), StartsWith("clock,command,bank,row,column,words,owner\n"));
    std::map<std::string, int> words;
    std::int64_t clock = -1;
    for (const TracedCommand& command : commands_in(read("m.csv"))) {
        EXPECT_LT(std::exchange(clock, command.clock), command.clock);
        words[command.owner + " " + command.name] += command.words;
    }
    EXPECT_LT(clock, 2 * 12'000);
    EXPECT_EQ(words["scanout RD"], 2 * 8 * 16);
    EXPECT_EQ(words["drawing WR"], 3 * 16);
    // 16 bytes each microsecond.
    EXPECT_EQ(words["host RD"], 240 * 8);
    EXPECT_TRUE(words.contains("refresh REF") && words.contains("host ACT"));
}

TEST_F(MemoryTrace, IsRefusedOnAMemoryWithoutCommands) {
    EXPECT_THAT(refusal_of("rasterlab run --headless --memory-trace m.csv"),
                AllOf(HasSubstr("--memory-trace"), HasSubstr("sdram or psram")));
    EXPECT_EQ(output_of("ls"), "");
}

TEST_F(Vcd, ShowsTheHostAndEachCommandForOneClock) {
    constexpr std::int64_t clock_ps = 10'000;
    write("p.dl", "fill_rect 0, 2, 32, 3");
    const auto report =
        json_of(fmt::format("{} --memory-trace m.csv --vcd w.vcd --vcd-to 240us", shared_sdram));
    auto times = time_at_values(read("w.vcd"));
    int code = 0;
    for (const char* owner : {"idle", "scanout", "refresh", "drawing", "host"}) {
        EXPECT_NEAR(static_cast<double>(times["bus_owner"][code++]) / (clock_ps * 24'000),
                    report["bus"][owner], 1e-9)
            << owner;
    }
    const std::vector<TracedCommand> commands = commands_in(read("m.csv"));
    code = 0;
    for (const char* name : {"ACT", "RD", "WR", "PRE", "PREA", "REF"}) {
        EXPECT_EQ(times["command"][++code],
                  clock_ps * std::ranges::count(commands, name, &TracedCommand::name))
            << name;
    }
    EXPECT_EQ(times["bank"][2], clock_ps * std::ranges::count(commands, 2, &TracedCommand::bank));
}

using SeveralRecorders = CommandTest;

TEST_F(SeveralRecorders, WriteWhatEachWouldAlone) {
    write("p.dl", "again: add r0, 1\ncolor r0\nfill_rect 0, 2, 32, 3\njump again");
    // Frames of 2.4 ms, whose lines do not divide a millisecond.
    output_of(fmt::format(R"(
        run() {{ rasterlab {} --set video.pixel_clock_mhz=0.5 "$@"; }}
        outputs='memory-trace vcd trace png raw crt-png'
        run $(for o in $outputs; do echo --$o all.$o; done)
        for o in $outputs; do run --$o one.$o; cmp all.$o one.$o >&2; done)",
                          shared_sdram));
}

}  // namespace
}  // namespace rasterlab
