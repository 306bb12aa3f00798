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

/// `tally rN, IMAGE, address` counts an image's pixels by value, and gives the picture's width.
void add_tally(InstructionSet& set) {
    const Step count_pixel = set.add_step("count_pixel", Cycles{3});
    const auto tally = [count_pixel](Datapath& datapath, const Operands& operands) {
        for (const Pixel value : operands.image(1).pixels) {
            datapath.spend(count_pixel);
            const std::int64_t address = std::int64_t{operands[2]} + value;
            operands.store(address, operands.load(address) + 1);
        }
        operands.set_result(0, datapath.picture().width);
    };
    set.add(
        {.mnemonic = "tally",
         .operands = {Operand::result("rN"), Operand::image("IMAGE"), Operand::value("address")},
         .run = tally,
         .help = "Counts an image's pixels by value."});
}

constexpr const char* tallying = ".picture P\n0212\n.end\ncounts: .space 3\ntally r5, P, counts";

TEST(More, AnInstructionHasImagesDataAndAResult) {
    BenchOptions options{.width = 20, .settings = {"framebuffer.offscreen_columns=12"}};
    add_tally(options.instructions);
    Bench bench{options};
    EXPECT_EQ(bench.run(tallying).cycles.count, 5 + 4 * 3);  // five words to decode, four pixels
    EXPECT_THAT(bench.data(), testing::ElementsAre(1, 1, 2));
    EXPECT_EQ(bench.register_value(5), 20);
}

TEST(More, AMachinePricesItsStep) {
    BenchOptions options{.settings = {"processor.own_cycles.count_pixel=10"}};
    EXPECT_THROW(Bench{options}, std::runtime_error);
    add_tally(options.instructions);
    EXPECT_EQ(Bench{options}.run(tallying).cycles.count, 5 + 4 * 10);
}

}  // namespace
