// Gouraud triangles of 100 pixels under a z-buffer: timed, and by llvmpipe on one thread. Items are
// triangles, and each round begins with a clear.
#include "bench/workloads.hpp"
#include "support/mesa.hpp"

namespace rasterlab {
namespace {

constexpr int scene_triangles = 20'000;

std::vector<TestTriangle> triangle_scene() {
    Dice dice(4);
    std::vector<TestTriangle> scene(scene_triangles);
    for (TestTriangle& triangle : scene) triangle = small_triangle(dice, bench_screen);
    return scene;
}

void llvmpipe_triangles(benchmark::State& state) {
    const Mesa mesa(bench_screen.width, bench_screen.height);
    std::vector<Mesa::Vertex> vertices;
    for (const TestTriangle& triangle : triangle_scene()) Mesa::append(vertices, triangle);
    mesa.draw(vertices);  // compiles its shaders
    while (state.KeepRunning()) mesa.draw(vertices);
    state.SetItemsProcessed(state.iterations() * scene_triangles);
}
BENCHMARK(llvmpipe_triangles);

void triangles(benchmark::State& state) {
    std::string program = "subpixel 8\ndepth_test less\nagain: clear\nclear_depth\n";
    for (const TestTriangle& triangle : triangle_scene()) program += instruction_for(triangle);
    const auto simulation =
        start(bench_machine({"framebuffer.planes=24", "color.lut=none", "framebuffer.depth_bits=16",
                             "framebuffer.buffers=2", "memory.serial_banks=4"}),
              program + "swap\nadd r0, 1\njump again");
    while (state.KeepRunning()) {
        const std::int32_t round = simulation->processor().registers()[0];
        while (simulation->processor().registers()[0] == round) simulation->run_frame();
    }
    state.SetItemsProcessed(simulation->machine().rasterizer_counters().triangles);
}
BENCHMARK(triangles);

}  // namespace
}  // namespace rasterlab
