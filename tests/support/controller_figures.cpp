// The budget against open-source SDRAM controllers.
#include <fmt/format.h>

#include "support/memory_figures.hpp"
#include "support/simulated_controllers.hpp"

namespace rasterlab {
namespace {

Figure figure_of(const SimulatedController& controller, const SimulatedController::Depth& depth,
                 bool has_cpu) {
    const MachineConfig machine = machine_with(controller.settings(depth, has_cpu));
    Figure figure{fmt::format("{}, {} words", controller.name, depth.fifo_words),
                  has_cpu ? depth.with_cpu_mhz : depth.alone_mhz,
                  machine.timing.pixel_clock_hz_at(compute_budget(machine).max_field_hz) / 1e6,
                  {has_cpu ? 0.1 : 0.05}};
    if (controller.calibrated == std::pair{depth.fifo_words, has_cpu})
        figure.basis = Basis::calibrated;
    if (!figure.is_met()) figure.miss = controller.miss;
    return figure;
}

}  // namespace

FigureTable controller_figures() {
    FigureTable table{
        "Open-source SDRAM controllers",
        "Our own simulations of these controllers under Verilator, at 100 MHz. A "
        "display of 16 bits with the totals of 800x600@72\n"
        "has priority, and a CPU makes random requests, 30% of them writes. A figure "
        "is the highest pixel clock in MHz without\n"
        "underflow, found by bisection, for a FIFO of that depth. Against it stands "
        "the budget, with the keys that `measure`\n"
        "found in one waveform with the CPU. The budget is below the figure in every cell.\n\n"
        "The first seven controllers were at hand when the method was made. The next four, and "
        "then the last four, were simulated\n"
        "afterwards. On the first try, 38 of their 64 figures were met, and no design that "
        "underflows was passed. The method was\n"
        "then mended for `feipenghhq` and `jotego`. Another controller may still be passed "
        "wrongly.\n\n"
        "A design is *tight* if it fails behind any of three slow controllers, which have the "
        "slow habits of several of these:\n\n"
        "- a pixel clock that seems 56% higher, and an arbiter that is 16 clocks early;\n"
        "- closed pages, 9 clocks of overhead, 12 to return and 48 early;\n"
        "- six refreshes in a row, 6 clocks more for each word of a write, 12 to return and 48 "
        "early.",
        {},
        Evidence::tool,
        {"display alone", "with the CPU"}};
    for (const SimulatedController& controller : simulated_controllers()) {
        for (const SimulatedController::Depth& depth : controller.depths) {
            for (const bool has_cpu : {false, true})
                table.figures.push_back(figure_of(controller, depth, has_cpu));
        }
    }
    return table;
}

}  // namespace rasterlab
