#include "support/triangle_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "runs/resource_files.hpp"
#include "support/figure_tools.hpp"
#include "support/random_cases.hpp"
#include "support/runs.hpp"
#include "support/shell.hpp"

namespace rasterlab {
namespace {

constexpr const char* foley_on_triangles =
    "Foley et al., *Computer Graphics: Principles and Practice*, 2nd ed., chapter 18.";

// Triangles that cover exactly so many pixels, in 4, 15 and 50 rows.
constexpr const char* of_10_pixels = "triangle 0, 0, 1, 1, 5, 2, 1, 1, 0, 4, 1, 1\n";
constexpr const char* of_100_pixels = "triangle 2, 0, 1, 1, 14, 10, 1, 1, 0, 15, 1, 1\n";
constexpr const char* of_1000_pixels = "triangle 0, 0, 1, 1, 40, 5, 1, 1, 0, 50, 1, 1\n";

struct Drawn {
    ProcessorCounters cost;
    RasterizerCounters rasterizer;

    [[nodiscard]] double accesses() const { return real(cost.reads + cost.writes); }
    [[nodiscard]] double seconds() const { return in_seconds(cost.busy()); }
    [[nodiscard]] double footprint_percent() const {
        return 100 * real(rasterizer.pixels_covered) / real(rasterizer.pixels_visited);
    }
    [[nodiscard]] double regions_each() const {
        return real(rasterizer.bucket_entries) / real(rasterizer.triangles_in_buckets);
    }
};

/// `text` may name the files of docs/examples.
std::shared_ptr<const Program> among_examples(const MachineConfig& machine, std::string_view text) {
    DiskFiles disk;
    ResourceFiles files(disk);
    const auto parsed = parse_program(std::string(text), project_path("docs/examples/e.dl"), files);
    return std::make_shared<const Program>(
        assemble(*parsed, machine, builtin_instructions(), files));
}

Drawn drawn_on(const MachineConfig& machine, const std::shared_ptr<const Program>& program) {
    Simulation run(machine, program);
    run.machine().start_output(OutputLevel::timing);
    for (int frame = 0; frame < 600 && !run.processor().stopped(); ++frame) run.run_frame();
    if (!run.processor().stopped() || run.processor().fault())
        throw std::runtime_error("the triangles did not halt cleanly");
    return {run.machine().processor_counters(), run.machine().rasterizer_counters()};
}

Drawn drawn_on(const MachineConfig& machine, std::string_view text) {
    return drawn_on(machine, among_examples(machine, text));
}

std::string copies_of(std::string_view line, int count) {
    std::string text;
    for (int i = 0; i < count; ++i) text += line;
    return text;
}

/// What one more such triangle adds, once the stages are full.
double seconds_each(const MachineConfig& machine, std::string_view triangle) {
    constexpr int count = 10;
    const auto time = [&](int copies) {
        const char* test = machine.framebuffer.depth_bits > 0 ? "depth_test greater_equal\n" : "";
        return drawn_on(machine, test + copies_of(triangle, copies)).seconds();
    };
    return (time(2 * count) - time(count)) / count;
}

using Offset = std::array<double, 2>;

/// A convex shape, as a fan of triangles, at places within 512 by 512 pixels, and at any angle if
/// it `turns`. Each is nearer than the last.
std::string scattered(const std::vector<Offset>& shape, int count, bool turns = true) {
    constexpr int fine = 256;
    Dice dice(1);
    std::string text = "subpixel 8\ndepth_test greater\n";
    for (int z = 1; z <= count; ++z) {
        const int x = dice.between(64 * fine, 448 * fine);
        const int y = dice.between(64 * fine, 448 * fine);
        const double angle = turns ? dice.between(0, 359) * std::numbers::pi / 180 : 0;
        const auto corner = [&](std::size_t i) {
            const auto [u, v] = shape[i];
            return fmt::format("{}, {}, {}, {}",
                               x + std::lround(fine * (u * std::cos(angle) - v * std::sin(angle))),
                               y + std::lround(fine * (u * std::sin(angle) + v * std::cos(angle))),
                               z, 50 * i);
        };
        for (std::size_t i = 2; i < shape.size(); ++i)
            text += fmt::format("triangle {}, {}, {}\n", corner(0), corner(i - 1), corner(i));
    }
    return text;
}

/// Halves of squares, with an area of 100 pixels.
std::string half_squares(int count) {
    const double side = std::sqrt(200.0);
    return scattered({{0, 0}, {side, 0}, {0, side}}, count);
}

/// A word each for colour and z, on one port of 100 ns. The processor is no limit.
MachineConfig one_port(const Assignments& more = {}) {
    return machine_with(
        Assignments{"framebuffer.depth_bits=32", "memory.cycle_ns=100", "memory.page_cycle_ns=0",
                    "memory.refresh_us=0", "processor.clock_mhz=10000"} +
            more,
        "workstation");
}

Figures overlapping_stages() {
    const MachineConfig machine =
        machine_with({"rasterizer.stages=true", "memory.cycle_ns=10", "memory.page_cycle_ns=0",
                      "processor.clock_mhz=40", "processor.cycles.shade_pixel=10",
                      "processor.cycles.triangle_row=80",
                      "processor.cycles.triangle_setup=786"});  // and its 14 words
    return {{"stages of 20 µs a polygon, 2 µs a row and 250 ns a pixel: triangles/s of 100 pixels "
             "in 15 rows",
             "33333", 1 / seconds_each(machine, of_100_pixels)},
            {"of 10 pixels in 4 rows", "50000", 1 / seconds_each(machine, of_10_pixels)},
            {"of 1000 pixels in 50 rows", "4000", 1 / seconds_each(machine, of_1000_pixels)}};
}

Figures footprints_and_regions() {
    constexpr int count = 1000;
    const auto with_regions = [](int width, int height) {
        return machine_with({"video.mode=cvt:512x512@60", "framebuffer.depth_bits=16",
                             "rasterizer.partition=regions",
                             fmt::format("rasterizer.region_width={}", width),
                             fmt::format("rasterizer.region_height={}", height)});
    };
    const MachineConfig squares = with_regions(128, 128);
    const auto small = among_examples(squares, half_squares(count));
    // Stripes count the crossings of each direction. One that crosses both ways has 4 squares.
    const double across = drawn_on(with_regions(128, 512), small).regions_each() - 1;
    const double down = drawn_on(with_regions(512, 128), small).regions_each() - 1;
    const double both = drawn_on(squares, small).regions_each() - 1 - across - down;
    return {{"4x4 engines in lock step, % busy on 100 pixels (\"as little as\")", "45",
             drawn_on(machine_with({}, "stellar-gs2000"), small).footprint_percent(),
             tolerance::at_least},
            {"regions of 128x128, % of those triangles that cross a border (\"about\")", "20",
             100 * (across + down - both), Tolerance{0.1}},
            {"regions for a box of 64x32: (1 + 64/128)(1 + 32/128)", "1.875",
             drawn_on(squares, scattered({{0, 0}, {64, 0}, {32, 32}}, count, false)).regions_each(),
             Tolerance{0.05}, Basis::definition}};
}

Figures serial_banks() {
    Figures figures;
    for (const auto& [side, published] : {std::pair{512, "1"}, {1024, "3"}, {2048, "9"}}) {
        const Assignments machine{fmt::format("video.mode=raw:{0}x{0}@60", side),
                                  "memory.bus_bits=8", "memory.serial_ns=35"};
        const auto keeps_up = [&](int banks) {
            const Budget budget =
                budget_of(machine + Assignments{fmt::format("memory.serial_banks={}", banks)});
            return std::ranges::any_of(budget.limits, [](const Limit& limit) {
                return limit.name == "serial_port" && limit.ok;
            });
        };
        int banks = 1;
        while (!keeps_up(banks)) ++banks;
        figures.push_back({fmt::format("banks of a 35 ns serial port for {0}x{0} at 60 Hz", side),
                           published, real(banks), tolerance::exact});
    }
    return figures;
}

/// How many triangles the band of one row has time for.
double triangles_in_a_row(const MachineConfig& machine) {
    constexpr int count = 20;
    const auto run = run_frames(
        machine, "depth_test greater_equal\n" + copies_of(of_100_pixels, count) + "swap", 3);
    return count * in_seconds(machine.timing.line_time()) /
           in_seconds(run->machine().frame_counters().bands.worst_time);
}

}  // namespace

FigureTable classic_load_figures() {
    const MachineConfig plain = one_port();
    const MachineConfig eight =
        one_port({"rasterizer.engines_x=8", "rasterizer.partition=primitives"});
    const auto scene =
        among_examples(plain, file_contents(project_path("docs/examples/triangles.dl")));
    const Drawn whole = drawn_on(plain, scene);
    const auto unhidden = among_examples(plain, half_squares(800));
    return {
        "10,000 triangles of 100 pixels",
        std::string(foley_on_triangles) +
            " The scene is\n[`triangles.dl`](examples/triangles.dl) at 1280x1024, with a word each "
            "for colour and z; three pixels in four pass.",
        {{"accesses for the triangles", "2500000",
          whole.accesses() - drawn_on(plain, "clear\nclear_depth").accesses(), tolerance::exact},
         {"with both buffers cleared", "5121440", whole.accesses(), tolerance::exact},
         {"millions a second at 10 frames/s", "51", whole.accesses() * 10 / 1e6,
          tolerance::as_printed},
         {"frames/s on one port of 100 ns, waits aside", "1.95",
          1 / in_seconds(whole.cost.work + whole.cost.memory), tolerance::as_printed},
         {"8 renderers merged by z: times as many triangles, with no clear", "8",
          drawn_on(plain, unhidden).seconds() / drawn_on(eight, unhidden).seconds(),
          Tolerance{0.02}},
         {"times as many frames, as each clears its own buffers", "1.75",
          whole.seconds() / drawn_on(eight, scene).seconds(), Tolerance{0.02}}}};
}

FigureTable architecture_figures() {
    // The stages are the book's exercise 18.4, which has no printed answers: those rows have the
    // rate of the slowest stage.
    return {"Footprints and regions",
            std::string(foley_on_triangles) +
                " The triangles\nare 1,000 halves of squares, at random places and angles.",
            footprints_and_regions() + as_definitions(overlapping_stages() + serial_banks())};
}

FigureTable triangle_machine_figures() {
    constexpr int count = 200;
    const auto preset = [](const char* name) { return machine_with({}, name); };
    const auto rate = [&](const char* name, const std::string& shapes) {
        return count / drawn_on(preset(name), shapes).seconds();
    };
    const auto speed = [](const char* what, const char* published, double simulated) {
        return Figure{what, published, simulated, tolerance::drawing_speed, Basis::calibrated};
    };
    const MachineConfig slam = preset("slam");
    const MachineConfig planes4 = preset("pixel-planes-4");
    const auto slam_cycles = [&](const char* triangle) {
        return seconds_each(slam, triangle) / in_seconds(slam.memory.cycle);
    };
    const Drawn whole_screen =
        drawn_on(preset("pixel-planes-5"), "triangle 0, 0, 0, 1, 2560, 0, 0, 1, 0, 2048, 0, 1");
    return {
        "Machines for triangles",
        std::string(foley_on_triangles) +
            " It gives the rates without the\ncycle times, so each preset has a step that is "
            "calibrated. Unless a row says otherwise, a shape has 100\npixels, is shaded, and "
            "passes the depth test.",
        {speed("`i860`, triangles/s", "50000", rate("i860", half_squares(count))),
         {"`sgi-gtx`, quadrilaterals/s (\"over\")", "100000",
          rate("sgi-gtx", scattered({{0, 0}, {10, 0}, {10, 10}, {0, 10}}, count)),
          tolerance::at_least, Basis::calibrated},
         {"`sgi-gtx`, bits a pixel", "96",
          real(budget_of({}, "sgi-gtx").framebuffer.bytes) * 8 / (1280 * 1024), tolerance::exact,
          Basis::definition},
         speed("`stellar-gs2000`, triangles/s", "150000",
               rate("stellar-gs2000", half_squares(count))),
         {"`slam`, cycles for a span of 1000 pixels", "1",
          drawn_on(slam, "fill_rect 3, 0, 1000, 50").accesses() / 50, tolerance::exact,
          Basis::definition},
         {"`slam`, cycles for a triangle of n = 15 rows: 2n + 2", "32", slam_cycles(of_100_pixels),
          tolerance::as_printed, Basis::calibrated},
         {"the same, of 50 rows", "102", slam_cycles(of_1000_pixels), tolerance::as_printed,
          Basis::definition},
         speed("`pixel-planes-4`, triangles/s", "40000", 1 / seconds_each(planes4, of_100_pixels)),
         {"the same, of 1000 pixels", "40000", 1 / seconds_each(planes4, of_1000_pixels),
          tolerance::drawing_speed, Basis::definition},
         {"`pixel-planes-4`, % busy (\"under\")", "1",
          drawn_on(planes4, of_100_pixels).footprint_percent(), tolerance::at_most,
          Basis::definition},
         {"`pixel-planes-5`, regions of the screen", "80", whole_screen.regions_each(),
          tolerance::exact, Basis::definition},
         {"engines that share them (10 to 16)", "16",
          real(std::ranges::count_if(whole_screen.rasterizer.engine_busy,
                                     [](Duration busy) { return busy > Duration::zero(); })),
          tolerance::exact, Basis::definition},
         speed("`scan-line`, triangles in a row's time (SAGE)", "512",
               triangles_in_a_row(preset("scan-line")))}};
}

FigureTable depth_and_texel_figures() {
    // Each z and each texel is a word.
    const MachineConfig machine =
        machine_with({"framebuffer.planes=32", "framebuffer.depth_bits=32", "color.lut=none"});
    const auto added_by = [&](const std::string& before, const std::string& more) {
        ProcessorCounters change;
        change.add_change(cost_on(machine, before), cost_on(machine, before + more));
        return change;
    };
    const ProcessorCounters rogers = added_by(
        "depth_test greater\ntriangle 10, 5, 40, 1, 25, 5, 40, 1, 25, 25, 40, 1\n"
        "triangle 10, 5, 40, 1, 25, 25, 40, 1, 10, 25, 40, 1\n",
        "triangle 15, 15, 60, 2, 25, 25, 20, 2, 30, 10, 20, 2");
    const auto textured = [&](const char* filter, const char* triangle) {
        return drawn_on(machine, fmt::format(".image PLANET, \"planet.png\"\ntexture PLANET, {}\n"
                                             "uv 56, 50, 92, 80, 50, 95\n{}",
                                             filter, triangle))
            .cost;
    };
    // At 3 texels to a pixel, which is between two levels.
    const auto reads_each = [&](const char* filter) {
        return real(textured(filter, of_100_pixels).reads) / 100;
    };
    return {
        "A z-buffer",
        "Rogers, *Procedural Elements for Computer Graphics*, 2nd ed., example 4-19: a triangle "
        "that pierces a\nrectangle. He tests 110 pixels and writes 64, with 5 centres on the "
        "right edge that the top-left\nrule leaves out.",
        Figures{
            {"pixels of the triangle tested: 110 - 5", "105", real(rogers.reads), tolerance::exact},
            {"written: 64 - 5", "59", real(rogers.pixels), tolerance::exact}} +
            as_definitions(
                {{"texels read for a pixel, nearest", "1", reads_each("nearest"), tolerance::exact},
                 {"bilinear", "4", reads_each("bilinear"), tolerance::exact},
                 {"between two levels of a mip-map", "8", reads_each("mipmap"), tolerance::exact},
                 {"a mip-map's words over its image's: 4/3", "1.333",
                  real(textured("mipmap", "").writes) / real(textured("nearest", "").writes)}})};
}

}  // namespace rasterlab
