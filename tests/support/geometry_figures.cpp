#include "support/geometry_figures.hpp"

#include <fmt/format.h>

#include "support/figure_tools.hpp"
#include "support/runs.hpp"

namespace rasterlab {
namespace {

/// The multiplications and additions for a frame of 10,000 lit triangles: what the run takes more
/// when each costs a cycle than when they are free, less that of the bare loop.
double geometry_operations(int strip_triangles) {
    const auto operations = [&](int vertices) {
        std::string program =
            fmt::format("light 1, 1, 1\nmov r0, {}\nnext: strip\n", 10'000 / strip_triangles);
        for (int i = 0; i < vertices; ++i)
            program += fmt::format("vertex {}, {}, 0\n", 2000 + i / 2 * 60, i % 2 * 60);
        const auto work_us = [&](int cycles) {
            const MachineConfig machine = machine_with(
                {"processor.clock_mhz=100", fmt::format("processor.cycles.multiply={}", cycles),
                 fmt::format("processor.cycles.arithmetic={}", cycles)});
            return in_us(cost_on(machine, program + "loop r0, next").work);
        };
        return 100 * (work_us(1) - work_us(0));
    };
    return operations(strip_triangles + 2) - operations(0);
}

}  // namespace

FigureTable geometry_figures() {
    const double apart = geometry_operations(1);
    return {"Geometry",
            "Foley et al., *Computer Graphics: Principles and Practice*, 2nd ed., chapter 18. A "
            "vertex is priced at the book's 74 multiplications and 49 additions.",
            {{"10,000 lit triangles at 10 frames/s, MFLOPS", "36.9", apart * 10 / 1e6},
             {"saving by strips of 2, times", "1.5", apart / geometry_operations(2)},
             {"saving by strips of 10, times", "2.5", apart / geometry_operations(10)}}};
}

}  // namespace rasterlab
