#include <rasterlab/bench.hpp>

namespace {

using namespace rasterlab;

BenchOptions with_my_instructions() {
    BenchOptions options;
    add_instructions(options.instructions);
    return options;
}

TEST(RoundRect, HasRoundCorners) {
    Bench bench{with_my_instructions()};
    bench.run("fill_round_rect 0, 0, 12, 9, 4");
    EXPECT_THAT(bench, ShowsPicture(R"(
        ..########..
        .##########.
        ############
        ############
        ############
        ############
        ############
        .##########.
        ..########..)"));
    EXPECT_THAT(bench, WroteEachPixelOnce());
}

TEST(RoundRect, WritesWholeWords) {
    Bench bench{with_my_instructions()};
    const Cost cost = bench.run("fill_round_rect 0, 0, 8, 2, 0");
    EXPECT_THAT(bench.accesses(), testing::ElementsAre(Writes({0, 0}, 4), Writes({4, 0}, 4),
                                                       Writes({0, 1}, 4), Writes({4, 1}, 4)));
    EXPECT_THAT(cost, TakesAtMost(Cycles{40}));
}

TEST(RoundRect, RefusesANegativeRadius) {
    Bench bench{with_my_instructions()};
    EXPECT_THROW(bench.run("fill_round_rect 0, 0, 8, 8, -1"), std::runtime_error);
}

TEST(RoundRect, Conforms) {
    EXPECT_THAT("fill_round_rect 1, 2, 13, 11, 5", Conforms(with_my_instructions()));
}

}  // namespace
