// `sweep --where` and `--cheapest`, against the whole sweep filtered by their definitions.
#include "host/commands.hpp"

namespace rasterlab {
namespace {

using Row = nlohmann::json;

class Searches : public CommandTest {
protected:
    /// Each key's values rise with their price.
    const std::string space =
        "sweep p.dl --frames 3 --mode raw:96x64@2000 --set memory.kind=dram "
        "--vary memory.bus_bits=8,16,32,64 --vary memory.fifo_words=2,8,32 "
        "--vary processor.clock_mhz=2,8,64";
    const std::string wanted = " --where feasible --where 'pixels_per_s >= 1e7'";

    Searches() { write("p.dl", "again: fill_circle 40, 30, 20\njump again"); }

    static bool is_wanted(const Row& row) {
        return row["budget"]["feasible"] == true && row["run"]["drawing"]["pixels_per_s"] >= 1e7;
    }
    static bool beats(const Row& one, const Row& other) {
        bool is_as_cheap = true;
        for (const auto& key : one["set"].items())
            is_as_cheap &= key.value() <= other["set"][key.key()];
        return is_as_cheap && one != other && is_wanted(one);
    }
    static Row those_of(const Row& rows, const std::function<bool(const Row&)>& keep) {
        Row kept = Row::array();
        std::ranges::copy_if(rows, std::back_inserter(kept), keep);
        return kept;
    }
    static bool is_beaten(const Row& row, const Row& all) {
        return std::ranges::any_of(all, [&](const Row& other) { return beats(other, row); });
    }
    std::size_t rows_where(const std::string& requirement) {
        return json_of("sweep --vary video.refresh_hz=50:70:10 --where '" + requirement + "'")
            .size();
    }
};

TEST_F(Searches, WhereKeepsTheRowsThatMeetAllAndRunsNoneThatItsBudgetRulesOut) {
    const Row all = json_of(space);
    EXPECT_EQ(json_of(space + wanted), those_of(all, is_wanted));
    const Row feasible = those_of(all, [](const Row& row) { return row["budget"]["feasible"]; });
    ASSERT_LT(feasible.size(), all.size());
    EXPECT_THAT(run("rasterlab " + space + wanted).err,
                HasSubstr(fmt::format("of 36 rows, and simulated {}\n", feasible.size())));
}

TEST_F(Searches, CheapestKeepsTheUnbeatenAndRunsNoneThatIsBeaten) {
    const Row all = json_of(space);
    const Row cheapest =
        those_of(all, [&](const Row& row) { return is_wanted(row) && !is_beaten(row, all); });
    ASSERT_GE(cheapest.size(), 2);
    EXPECT_EQ(json_of(space + wanted + " --cheapest --jobs 5"), cheapest);
    const Row needed = those_of(all, [&](const Row& row) {
        return row["budget"]["feasible"] == true && !is_beaten(row, all);
    });
    EXPECT_THAT(run("rasterlab " + space + wanted + " --cheapest --jobs 1").err,
                HasSubstr(fmt::format("simulated {}\n", needed.size())));
}

TEST_F(Searches, ShardsJoinToTheSameAnswer) {
    const std::string search = space + wanted + " --cheapest";
    const Row whole = json_of(search);
    for (const int count : {2, 7}) {
        Row joined = Row::array();
        for (int shard = 1; shard <= count; ++shard) {
            for (const Row& row : json_of(fmt::format("{} --shard {}/{}", search, shard, count)))
                joined.push_back(row);
        }
        EXPECT_EQ(joined, whole) << count;
    }
}

TEST_F(Searches, EachRelationHoldsInTheUnitOfTheCsv) {
    EXPECT_EQ(rows_where("field_hz>=60"), 2);
    EXPECT_EQ(rows_where("field_hz>60"), 1);
    EXPECT_EQ(rows_where("field_hz=60"), 1);
    EXPECT_EQ(rows_where("field_hz<=50"), 1);
    EXPECT_EQ(rows_where("field_hz<50"), 0);
    EXPECT_EQ(rows_where("bus.free>=0.3"), 3);
    EXPECT_EQ(rows_where("pixel_clock_hz>25e6"), 2);  // 800 x 525 x 60 is 25.2 million
    EXPECT_EQ(rows_where("feasible=false"), 0);
    EXPECT_EQ(rows_where("limits.dac.needed<22"), 1);
}

TEST_F(Searches, FindingNoneFailsAndSaysWhatCameNearest) {
    const ShellResult result =
        run("rasterlab sweep --vary framebuffer.planes=8,24 --where 'field_hz>=60' --cheapest");
    EXPECT_EQ(result.status, 1);
    EXPECT_THAT(result.err, AllOf(HasSubstr("kept 0 of 2"), HasSubstr("is 59.94"),
                                  HasSubstr("left out 1 row with an error")));
    EXPECT_THAT(run("rasterlab sweep --vary crt.kind=tube,panel --where 'fusion_hz>0'").err,
                HasSubstr("left out 1 row without the figure"));
}

TEST_F(Searches, SayWhenARunIsTooShortForItsRate) {
    write("p.dl", "again: swap\njump again");
    const std::string sweep = "rasterlab sweep p.dl --vary dac.bits=4 --where 'frames_per_s>9'";
    EXPECT_THAT(run(sweep + " --frames 4").err, HasSubstr("is rough"));
    EXPECT_THAT(run(sweep + " --frames 12").err, Not(HasSubstr("is rough")));
}

TEST_F(Searches, AStarvedHostShowsAlthoughTheDisplayIsFed) {
    // The chip moves 200 MB/s at the peak.
    const std::string sweep = "sweep -m fpga-sdram --vary host.mb_per_s=1,300";
    const Row kept = json_of(sweep + " --where host_starved=no");
    ASSERT_EQ(kept.size(), 1);
    EXPECT_EQ(kept[0]["set"]["host.mb_per_s"], 1);
    EXPECT_THAT(output_of("rasterlab " + sweep), HasSubstr("the host is starved"));
    EXPECT_THAT(output_of("rasterlab budget -m fpga-sdram --set host.mb_per_s=300"),
                HasSubstr("The host is STARVED"));
}

TEST_F(Searches, SlipsAreNamed) {
    const std::string sweep = "rasterlab sweep --vary dac.max_mhz=10,50 ";
    EXPECT_THAT(refusal_of(sweep + "--where 'bus.free=>0.3'"), HasSubstr("FIGURE>=N"));
    EXPECT_THAT(refusal_of(sweep + "--where 'bus.free>=30%'"), HasSubstr("from 0 to 1"));
    EXPECT_THAT(refusal_of(sweep + "--where 'bus.free>='"), HasSubstr("not a number"));
    EXPECT_THAT(refusal_of(sweep + "--where feasable"), HasSubstr("feasible"));
    EXPECT_THAT(refusal_of(sweep + "--where 'frames_per_s>1'"), HasSubstr("needs a program"));
    EXPECT_THAT(run(sweep + "--where bus.free>=0.3").err, HasSubstr("use quotes"));
    EXPECT_THAT(refusal_of(sweep + "--where 'max Hz>60'"), HasSubstr("budget.max_field_hz"));
    EXPECT_THAT(run(sweep + "--frames 3").err, HasSubstr("--frames is ignored"));
    EXPECT_THAT(run(sweep + "--cheapest").err, HasSubstr("break a limit"));
}

}  // namespace
}  // namespace rasterlab
