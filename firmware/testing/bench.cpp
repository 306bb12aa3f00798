#include "rasterlab/bench.hpp"

#include <fmt/format.h>

#include "assembler/assembler.hpp"
#include "assembler/slips.hpp"
#include "machine/machine.hpp"
#include "processor/processor.hpp"
#include "processor/skipped_checks.hpp"
#include "testing/bench_machines.hpp"
#include "testing/screening.hpp"

namespace rasterlab {
namespace {

constexpr std::chrono::seconds longest_run{10};
constexpr std::size_t most_accesses = 4'000'000;

}  // namespace

class Bench::Rig final : public Observer {
public:
    /// Which planes of each pixel of a layer a run has written.
    struct WrittenPlanes {
        Grid<Pixel> once;
        Grid<Pixel> twice;

        void add(Rect box, Pixel planes) {
            box = intersect(box, once.bounds());
            for (int y = box.top(); y < box.bottom(); ++y) {
                for (int x = box.left(); x < box.right(); ++x) {
                    twice[{x, y}] |= once[{x, y}] & planes;
                    once[{x, y}] |= planes;
                }
            }
        }
    };

    explicit Rig(BenchOptions wanted)
        : options(std::move(wanted)),
          machine(quiet_machine(options)),
          datapath(machine.config(), machine),
          peripherals(machine, nullptr, {.last_frame = true}) {
        if (const auto unknown = unknown_steps(machine.config(), options.instructions);
            !unknown.empty())
            throw InputError(unknown.front());
        datapath.keep_list_open(true);
        machine.set_observer(this);
        machine.boot([this] {
            for (;; machine.pause()) processor->run();
        });
        forget_accesses();
    }

    void forget_accesses() {
        accesses.clear();
        for (const int number : machine.config().layer_numbers()) {
            const Layer layer = machine.config().layer(number);
            const Grid<Pixel> none(layer.width, layer.rows);
            written[to_size(number)] = {none, none};
        }
    }

    void require_halt() const {
        if (processor && !processor->stopped())
            throw std::runtime_error("this bench is still running a program that did not halt");
    }

    [[nodiscard]] bool wants_single_cycles() const override { return true; }

    void on_access(const AccessRun& run) override {
        const bool scratch = run.surface == Surface::scratch;
        const bool of_layer = run.surface == Surface::picture || run.surface == Surface::windows;
        const int layer = of_layer ? run.layer : 0;
        if (accesses.size() <= most_accesses)
            accesses.push_back({run.writes > 0, run.first, run.width, run.planes, scratch,
                                run.start, run.end - run.start, layer == window_layer ? -1 : layer,
                                run.surface == Surface::depth, run.surface == Surface::texture});
        const FramebufferConfig& buffer = machine.config().framebuffer;
        const Point unit = machine.memory().layer(layer).has_cells()
                               ? Point{buffer.cell_width, buffer.cell_height}
                               : Point{1, 1};
        for (Point at = run.first; of_layer && at.x < run.first.x + run.width; ++at.x) {
            if (run.writes_pixel(at))
                written[to_size(layer)].add({at.x * unit.x, at.y * unit.y, unit.x, unit.y},
                                            run.planes);
        }
    }

    BenchOptions options;
    Machine machine;
    FullDatapath datapath;
    Peripherals peripherals;
    std::vector<std::shared_ptr<const Program>> programs;  ///< of all runs
    std::unique_ptr<Processor> processor;
    std::vector<MemoryAccess> accesses;
    std::array<WrittenPlanes, layer_count> written;
};

Bench::Bench(BenchOptions options) : rig_(std::make_unique<Rig>(std::move(options))) {}

Bench::~Bench() = default;

Cost Bench::run(std::string_view program) {
    Machine& machine = rig_->machine;
    rig_->require_halt();
    Program assembled = *assemble_text(program, machine.config(), rig_->options.instructions);
    assembled.check_frame = frame_check_for_kit();
    rig_->programs.push_back(std::make_shared<const Program>(std::move(assembled)));
    rig_->processor =
        std::make_unique<Processor>(rig_->programs.back(), rig_->datapath, &rig_->peripherals);
    Processor& processor = *rig_->processor;
    processor.set_printer([](const std::string& line) { fmt::print("{}\n", line); });
    processor.leave_out_warnings();
    rig_->forget_accesses();
    machine.run_until(machine.now() + longest_run);
    if (processor.fault()) throw std::runtime_error(to_string(*processor.fault()));
    if (!processor.stopped())
        throw std::runtime_error(fmt::format("the program did not halt within {} simulated seconds",
                                             longest_run.count()));
    if (const auto skipped = find_skipped_check(processor))
        throw std::runtime_error(to_string(*skipped));

    OperationCost total;
    for (const OperationCost& cost :
         processor.costs(machine.counters_handed_on(), machine.processor_counters()))
        total.add(cost);
    const ProcessorCounters& counters = total.counters;
    return {Cycles{ceil_div(counters.busy().count(), rig_->datapath.cycle_time().count())},
            counters.busy(),
            counters.work,
            counters.pixels,
            counters.reads,
            counters.writes,
            total.deepest_stack};
}

Rect Bench::bounds() const {
    return rig_->datapath.bounds();
}

Rect Bench::clip() const {
    return rig_->datapath.clip();
}

Pixel Bench::pixel(Point at) const {
    if (!bounds().contains(at))
        throw std::out_of_range(fmt::format("pixel {}, {} is outside the bench", at.x, at.y));
    return rig_->machine.peek(at);
}

Pixel Bench::depth(Point at) const {
    const PixelStore& depths = rig_->machine.memory().depth();
    if (depths.bounds().empty())
        throw std::out_of_range("this bench has no z-buffer; set framebuffer.depth_bits");
    if (!depths.bounds().contains(at))
        throw std::out_of_range(fmt::format("pixel {}, {} is outside the z-buffer", at.x, at.y));
    return depths.at(at);
}

std::vector<std::vector<ScreenPixel>> Bench::screen() const {
    rig_->require_halt();
    return screen_after(slow_beam_machine(rig_->options), rig_->programs, longest_run);
}

ShownFrame Bench::last_frame() const {
    const auto [picture, counters] = rig_->peripherals.last_frame();
    return {picture.width(),
            picture.height(),
            {picture.cells().begin(), picture.cells().end()},
            counters.torn_frames > 0,
            counters.underflow_pixels,
            counters.sprites_dropped,
            counters.bands.dropped};
}

std::int32_t Bench::register_value(int number) const {
    return rig_->processor ? rig_->processor->registers().at(to_size(number)) : 0;
}

std::vector<std::int32_t> Bench::data() const {
    if (!rig_->processor) return {};
    return {rig_->processor->data().begin(), rig_->processor->data().end()};
}

int Bench::times_written(Point at) const {
    const Rig::WrittenPlanes& written = rig_->written[to_size(rig_->datapath.drawn_layer().number)];
    if (!bounds().contains(at) || written.once[at] == 0) return 0;
    return written.twice[at] == 0 ? 1 : 2;
}

const std::vector<MemoryAccess>& Bench::accesses() const {
    const MachineConfig& config = rig_->machine.config();
    if (config.rasterizer.has_engines() && !config.draws_in_bands())
        throw std::logic_error("the cycles of engines are not listed; the run's Cost counts them");
    if (rig_->accesses.size() > most_accesses)
        throw std::length_error("the run made too many accesses to list");
    return rig_->accesses;
}

}  // namespace rasterlab
