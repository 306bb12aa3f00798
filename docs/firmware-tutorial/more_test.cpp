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

struct Pen {
    Point at;
};

/// `walk dx, dy` moves a pen, and draws the pixel where it stops.
void walk(Datapath& datapath, const Operands& operands) {
    Pen& pen = datapath.own_state<Pen>();
    pen.at = {std::clamp(pen.at.x + operands[0], min_coordinate, max_coordinate),
              std::clamp(pen.at.y + operands[1], min_coordinate, max_coordinate)};
    datapath.spend(Step::arithmetic, 2);
    datapath.write_pixel(pen.at);
}

TEST(More, EachMachineKeepsItsOwnPen) {
    BenchOptions options;
    options.instructions.add(
        {"walk", {Operand::coordinate("dx"), Operand::coordinate("dy")}, walk, "Moves the pen."});
    Bench first{options};
    Bench second{options};
    first.run("walk 2, 1");
    second.run("walk 0, 3");
    first.run("walk 2, 1");
    EXPECT_THAT(first, HasPixels({{2, 1}, {4, 2}}));
    EXPECT_THAT(second, HasPixels({{0, 3}}));
}

/// `pick rN, x, y` gives the z of a pixel.
void pick(Datapath& datapath, const Operands& operands) {
    const Pixel z = datapath.read_depth(operands.point(1));
    operands.set_result(0, static_cast<std::int32_t>(z));
}

TEST(More, AnInstructionReadsZ) {
    BenchOptions options{.settings = {"framebuffer.depth_bits=8"}};
    options.instructions.add(
        {"pick",
         {Operand::result("rN"), Operand::coordinate("x"), Operand::coordinate("y")},
         pick,
         "Reads z."});
    Bench bench{options};
    bench.run("clear_depth 90");
    EXPECT_EQ(bench.run("pick r1, 4, 2").reads, 1);
    EXPECT_EQ(bench.register_value(1), 90);
}

/// `mark x, y` draws a dash on layer 1, whichever layer the program is drawing.
void mark(Datapath& datapath, const Operands& operands) {
    datapath.select_layer(1);
    datapath.spend(Step::span_setup);
    datapath.write_span(operands.point(0), 3);
}

TEST(More, AnInstructionChoosesItsLayer) {
    BenchOptions options{.settings = {"layer1.kind=bitmap"}};
    options.instructions.add(
        {"mark", {Operand::coordinate("x"), Operand::coordinate("y")}, mark, "A dash on layer 1."});
    Bench bench{options};
    bench.run("color 7\nmark 1, 0\npoint 0, 0");
    EXPECT_THAT(bench, ShowsPicture("7..."));
    EXPECT_THAT(bench, ShowsOnScreen("7777"));
}

}  // namespace
