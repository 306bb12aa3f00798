// A user's instruction that reads z, or chooses its layer.
#include "rasterlab/bench.hpp"

namespace rasterlab {
namespace {

using testing::ElementsAre;

/// A bench on which `own` runs `function`.
Bench bench_running(std::vector<std::string> settings,
                    const std::function<void(Datapath&)>& function) {
    BenchOptions options{.settings = std::move(settings)};
    options.instructions.add(
        {"own",
         {},
         [function](Datapath& datapath, const Operands& /*operands*/) { function(datapath); },
         "For a test."});
    return Bench{options};
}

void expect_own_to_fail(Bench bench, const std::string& setup, const std::string& message) {
    bench.run(setup);
    EXPECT_THAT([&] { bench.run("own"); },
                testing::ThrowsMessage<std::runtime_error>(testing::HasSubstr(message)));
}

TEST(ReadingDepth, GivesWhatWasWrittenOnEachKindOfMemory) {
    for (const char* memory : {"memory.kind=vram", "memory.kind=sdram", "rasterizer.engines_x=2",
                               "framebuffer.layout=planar"}) {
        std::vector<Pixel> depths(5, 1);
        Bench bench = bench_running({"framebuffer.depth_bits=16", memory}, [&](Datapath& datapath) {
            datapath.write_fragments({1, 3}, 2, {.z = 500}, {.z = 7});
            datapath.read_depths({-1, 3}, depths);
        });
        bench.run("clear_depth 40000\ndepth_test less\nclip 1, 0, 2, 16\nown");
        EXPECT_THAT(depths, ElementsAre(0, 40000, 500, 507, 40000)) << memory;
    }
}

TEST(ReadingDepth, TakesACycleForEachWord) {
    Bench bench =
        bench_running({"framebuffer.depth_bits=16", "memory.bus_bits=32"}, [](Datapath& datapath) {
            std::array<Pixel, 4> depths{};
            datapath.read_depths({1, 0}, depths);  // of the words with pixels 0-1, 2-3 and 4-5
            EXPECT_EQ(datapath.read_depth({0, 16}), 0U);
        });
    EXPECT_EQ(bench.run("own").reads, 3);
    EXPECT_THAT(bench.accesses(), testing::Each(testing::Field(&MemoryAccess::in_z_buffer, true)));
}

TEST(ReadingDepth, SaysWhatItLacks) {
    const auto read = [](Datapath& datapath) { datapath.read_depth({0, 0}); };
    const std::string z = "framebuffer.depth_bits=8";
    expect_own_to_fail(bench_running({}, read), "", "set framebuffer.depth_bits");
    expect_own_to_fail(bench_running({z, "layer1.kind=bitmap"}, read), "layer 1", "select layer 0");
    expect_own_to_fail(bench_running({z, "framebuffer.kind=bands"}, read), "",
                       "reading z needs a frame buffer");
}

TEST(ChoosingALayer, SendsEachWriteToTheLayerOfItsTime) {
    Bench bench = bench_running({"layer1.kind=bitmap", "layer1.planes=2"}, [](Datapath& datapath) {
        datapath.change_each_pixel_once();
        datapath.write_pixel({1, 0});
        datapath.select_layer(1);
        EXPECT_EQ(datapath.layer(), 1);
        EXPECT_EQ(datapath.planes(), 2);
        datapath.write_span({0, 0}, 4);
        datapath.select_layer(0);
        datapath.write_span({0, 0}, 4);
        datapath.select_layer(1);
        datapath.write_pixel({0, 0});
    });
    bench.run("color 6\nrop xor\nclip 1, 0, 2, 1\nown");
    EXPECT_THAT(bench, ShowsPicture(".66"));
    EXPECT_EQ(bench.clip(), (Rect{1, 0, 2, 1}));
    EXPECT_EQ(bench.run("rop copy\npoint 1, 0").writes, 1);
    EXPECT_THAT(bench, ShowsPicture(".66"));
    bench.run("layer 1");
    EXPECT_THAT(bench, ShowsPicture("2222"));
}

TEST(ChoosingALayer, ReachesTheWindowIds) {
    Bench bench = bench_running({"framebuffer.window_bits=1"}, [](Datapath& datapath) {
        EXPECT_FALSE(datapath.has_layer(1));
        EXPECT_FALSE(datapath.has_layer(4));
        datapath.select_layer(Datapath::window_ids);
        EXPECT_EQ(datapath.layer(), Datapath::window_ids);
        datapath.write_solid({1, 0}, 2, 1);
    });
    bench.run("window 1\nown\ncolor 5\nfill_rect 0, 0, 4, 2");
    EXPECT_THAT(bench, ShowsPicture(".55. ...."));
}

TEST(ChoosingALayer, EndsWithAnInstructionThatFails) {
    Bench bench = bench_running({"layer1.kind=cells"}, [](Datapath& datapath) {
        datapath.select_layer(1);
        datapath.write_pixel({0, 0});
    });
    EXPECT_THAT([&] { bench.run("own"); }, testing::ThrowsMessage<std::runtime_error>(
                                               testing::HasSubstr("layer 1 has cells")));
    bench.run("color 3\npoint 1, 0");
    EXPECT_THAT(bench, ShowsPicture(".3"));
}

TEST(ChoosingALayer, SaysWhatItLacks) {
    for (const auto& [number, message] :
         {std::pair{2, "select_layer: this machine has no layer 2; set layer2.kind"},
          {-1, "set framebuffer.window_bits"},
          {4, "the layer is 4, outside -1 to 3"},
          {-2, "the layer is -2, outside -1 to 3"}}) {
        const auto select = [layer = number](Datapath& datapath) { datapath.select_layer(layer); };
        expect_own_to_fail(bench_running({}, select), "", message);
    }
}

}  // namespace
}  // namespace rasterlab
