#include "host/commands.hpp"

namespace rasterlab {
namespace {

using Sweeps = CommandTest;

TEST_F(Sweeps, HaveARowForEachCombinationWithTheLastKeyQuickest) {
    const auto rows = json_of("sweep --vary memory.kind=dram,vram --vary crt.gamma=2.2:2.4:0.1");
    std::vector<std::string> sets;
    for (const auto& row : rows)
        sets.push_back(row["set"]["memory.kind"].dump() + row["set"]["crt.gamma"].dump());
    EXPECT_THAT(sets, ElementsAre(R"("dram"2.2)", R"("dram"2.3)", R"("dram"2.4)", R"("vram"2.2)",
                                  R"("vram"2.3)", R"("vram"2.4)"));
}

TEST_F(Sweeps, ARowIsWhatBudgetAndRunGive) {
    const std::string program = " " + example("workload.dl") + " --frames 3 ";
    const auto row = json_of("sweep" + program + "--vary video.mode=pal,800x600@60")[1];
    EXPECT_EQ(row["run"], json_of("run --headless" + program + "--mode 800x600@60"));
    auto budget = json_of("budget --mode 800x600@60");
    budget.erase("remedies");
    EXPECT_EQ(row["budget"], budget);
}

TEST_F(Sweeps, TheCsvHasTheHostTheClocksAndTheFifo) {
    write("p.dl", "clear");
    const std::string sweep =
        "sweep p.dl --frames 2 --mode raw:64x64@1000 --set memory.kind=sdram "
        "--set memory.arbitration=priority --vary host.mb_per_s=20";
    const auto row = json_of(sweep + " --csv s.csv --plot s.svg --figure worst_latency_ns")[0];
    const std::string csv = read("s.csv");
    const auto lines = split(csv, '\n');
    const auto names = split(lines[0], ',');
    const auto cells = split(lines[1], ',');
    for (std::string name :
         {"budget.bus.host", "budget.longest_wait_ns", "budget.while_drawing.longest_wait_ns",
          "budget.clocks.data", "run.clocks.opening", "run.row_misses", "run.fifo_least_words",
          "run.bus.host", "run.host.bytes_per_s", "run.host.mean_latency_ns",
          "run.processor.wait_host_ns"}) {
        const std::string_view cell =
            cells.at(to_size(std::ranges::find(names, name) - names.begin()));
        std::ranges::replace(name, '.', '/');
        EXPECT_EQ(parse_real(cell), row.at(nlohmann::json::json_pointer("/" + name)).get<double>())
            << name;
    }
    EXPECT_THAT(read("s.svg"), HasSubstr("worst latency (ns)"));
}

TEST_F(Sweeps, AnInvalidCombinationIsARowWithItsReason) {
    const auto rows = json_of("sweep --vary framebuffer.planes=8,24,16");
    ASSERT_EQ(rows.size(), 3);
    EXPECT_THAT(rows[1].value("error", ""), HasSubstr("framebuffer.planes"));
    EXPECT_EQ(rows[2]["budget"]["framebuffer"]["colors"], 65536);
}

TEST_F(Sweeps, ALargeNumberKeepsToItsColumn) {
    // The serial port gives 4 pixels in 30 ns, and a frame has 3,072.
    EXPECT_THAT(
        output_of("rasterlab sweep --vary video.mode=raw:64x48@60"),
        AllOf(HasSubstr("  fits  max Hz  bottleneck"), HasSubstr("   yes   43403  serial_port")));
}

TEST_F(Sweeps, FlickerIsTheFusionRateAndTheMarginToIt) {
    const std::string sweep = "sweep --vary video.refresh_hz=60,120";
    EXPECT_THAT(output_of("rasterlab " + sweep), HasSubstr("fuses at  margin\n"));
    for (const auto& row : json_of(sweep)) {
        const auto& flicker = row["budget"]["flicker"];
        const double margin = flicker["margin_hz"];
        EXPECT_NEAR(margin + flicker["fusion_hz"].get<double>(), row["set"]["video.refresh_hz"],
                    1e-6);
        EXPECT_EQ(margin < 0, flicker["field"]["visible"]);
    }
}

TEST_F(Sweeps, SlipsAreNamed) {
    const ShellResult dots = run("rasterlab sweep --vary memory.cycle_ns=50..100");
    EXPECT_THAT(dots.out, HasSubstr("FROM:TO:STEP"));
    EXPECT_THAT(dots.err, HasSubstr("every row is an error"));
    EXPECT_THAT(refusal_of("rasterlab sweep --vary dac.bits=4,6 --plot a.png"), HasSubstr("SVG"));
}

TEST_F(Sweeps, ThreadsAndShardsChangeNothing) {
    const std::string sweep = fmt::format(
        "rasterlab sweep {} --frames 2 --mode raw:64x64@60 --vary memory.cycle_ns=100:500:25 --csv "
        "-",
        example("workload.dl"));
    const std::string whole = output_of(sweep + " --jobs 1");
    EXPECT_EQ(std::ranges::count(whole, '\n'), 1 + 17);
    EXPECT_EQ(output_of(sweep + " --jobs 7"), whole);
    EXPECT_EQ(whole.substr(whole.find('\n') + 1),
              output_of("for i in 1 2 3 4 5; do " + sweep + " --shard $i/5 | tail -n +2; done"));
    EXPECT_THAT(refusal_of(sweep + " --shard 0/5"), HasSubstr("I from 1 to N"));
}

TEST_F(Sweeps, NamesStayTextInSvgAndCsv) {
    write("=<b>&\"x\"", "1 5 6 7 8 1 50 51 52");
    output_of(R"(rasterlab sweep --vary 'video.mode=pal,=<b>&"x"' --plot p.svg --csv p.csv)");
    EXPECT_THAT(output_of("xmllint --xpath 'string(/)' p.svg"), HasSubstr(R"(=<b>&"x")"));
    EXPECT_THAT(read("p.csv"), HasSubstr("\n\"'=<b>&\"\"x\"\"\",5,1,"));
}

TEST_F(Sweeps, ShowAProgressBarOnlyOnATerminal) {
    const std::string sweep =
        fmt::format("rasterlab sweep {} --frames 1000000 --vary memory.cycle_ns=100:900:1", "p.dl");
    write("p.dl", "halt");
    const std::string brief = "timeout --foreground -s INT 2 " + sweep;
    EXPECT_THAT(run("script -qc '" + brief + "' /dev/null").out, HasSubstr(" of 801 rows"));
    EXPECT_THAT(run(brief).err, Not(HasSubstr(" of 801 rows")));
}

using ListTests = CommandTest;

TEST_F(ListTests, PassFailAndBreakWithTheirOwnStatus) {
    EXPECT_THAT(output_of("rasterlab test " + example("")), HasSubstr("11 passed, 0 failed"));
    write("t/a.dl",
          ".test \"right\"\npoint 1, 1\nexpect_pixel 1, 1, 255\n.end\n"
          ".test \"starts from reset\"\nexpect_pixel 1, 1, 255\n.end\n"
          ".test \"slow\"\nclear\nexpect_cycles 10\n.end\n"
          ".test \"endless\"\nagain: wait_vblank\njump again\n.end\n");
    const ShellResult result = run("rasterlab test t");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.out, HasSubstr("1 passed, 3 failed"));
    EXPECT_THAT(result.err,
                AllOf(HasSubstr("t/a.dl:6:"), HasSubstr("t/a.dl:10:"), HasSubstr("still running")));
    write("t/b.dl", "expct 1, 1");
    EXPECT_EQ(run("rasterlab test t").status, 2);
    write("none/p.dl", "clear");
    EXPECT_THAT(refusal_of("rasterlab test none"), HasSubstr("no .test block"));
}

TEST_F(ListTests, JunitKeepsNamesAsText) {
    write("a.dl",
          ".test \"<b> & \\\"c\\\" ]]>\"\nexpect 1, 2 ; <\x01>\n.end\n"
          ".test \"fine\"\nexpect 1, 1\n.end");
    EXPECT_EQ(run("rasterlab test a.dl --junit r.xml").status, 1);
    EXPECT_EQ(output_of("xmllint --xpath 'string(//testcase[failure]/@name)' r.xml"),
              "<b> & \"c\" ]]>\n");
    EXPECT_EQ(output_of("xmllint --xpath 'concat(/*/@tests, /*/@failures)' r.xml"), "21\n");
}

}  // namespace
}  // namespace rasterlab
