// Small instructions that show the rest of the API, each with its test.
#include <rasterlab/bench.hpp>

namespace {

using namespace rasterlab;

void sloping_span(Datapath& datapath, const Operands& /*operands*/) {
    Fragment first = datapath.fragment_of(datapath.color());
    first.z = 100;
    datapath.spend(Step::span_setup);
    datapath.write_fragments({0, 2}, 8, first, {.z = 10});
}

TEST(More, ASpanSlopesAwayInZ) {
    BenchOptions options{.settings = {"framebuffer.depth_bits=8"}};
    options.instructions.add({"sloping_span", {}, sloping_span, "Eight pixels with depth."});
    Bench bench{options};
    bench.run("depth_test always\nsloping_span");
    EXPECT_EQ(bench.depth({7, 2}), 170U);
}

}  // namespace
