// The budget against open-source SDRAM controllers.
#include <fmt/format.h>

#include "support/memory_figures.hpp"
#include "support/simulated_controllers.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

Figure figure_of(const SimulatedController& controller, const SimulatedController::Depth& depth,
                 bool has_cpu) {
    Assignments settings{"video.mode=800x600@72",
                         "framebuffer.planes=16",
                         "color.lut=none",
                         "dac.max_mhz=500",
                         fmt::format("memory.part={}", controller.part),
                         "memory.clock_mhz=100",
                         "memory.arbitration=priority",
                         "memory.controller=measured",
                         fmt::format("memory.fifo_words={}", depth.fifo_words)};
    for (const std::string_view key : split_words(controller.keys))
        settings.push_back(fmt::format("memory.{}", key));
    if (has_cpu)
        settings = settings + Assignments{fmt::format("host.mb_per_s={}", controller.cpu_mb_per_s),
                                          fmt::format("host.burst_words={}", controller.cpu_words)};
    const MachineConfig machine = machine_with(settings);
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
    FigureTable table{"Open-source SDRAM controllers",
                      "Our own simulations of these controllers under Verilator, at 100 MHz. A "
                      "display of 16 bits with the totals of 800x600@72\n"
                      "has priority, and a CPU makes random requests, 30% of them writes. A figure "
                      "is the highest pixel clock in MHz without\n"
                      "underflow, found by bisection, for a FIFO of that depth. Against it stands "
                      "the budget, with the keys that `measure`\n"
                      "found in one waveform with the CPU. The budget is below the figure in every "
                      "cell. The guesses for keys that no waveform\n"
                      "shows were chosen with these controllers at hand, so another one may still "
                      "be passed wrongly.\n\n"
                      "A design is *tight* if it fails with a pixel clock that is 56% higher and "
                      "an arbiter that is 16 clocks early, as behind\n"
                      "the AXI controller; or with closed pages, 9 clocks of overhead, 12 to "
                      "return and 48 early, which are the worst of the others.",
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
