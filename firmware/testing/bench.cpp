#include "rasterlab/bench.hpp"

#include <fmt/format.h>

#include "assembler/assembler.hpp"
#include "description/description.hpp"
#include "machine/machine.hpp"
#include "processor/processor.hpp"

namespace rasterlab {
namespace {

constexpr std::chrono::seconds longest_run{10};
constexpr std::size_t most_accesses = 4'000'000;

/// Ten frames a second, nearly all of them vertical blanking.
MachineConfig bench_machine(const BenchOptions& options) {
    check_raster_size(options.width, options.height);
    const double clock_mhz = 10.0 * options.width * max_axis_total / 1e6;
    std::vector<std::string> settings{
        fmt::format("video.mode={3} {0} {0} {0} {0} {1} {1} {1} {2}", options.width, options.height,
                    max_axis_total, clock_mhz),
        "memory.refresh_us=0", fmt::format("framebuffer.planes={}", options.planes)};
    if (options.planes > max_table_planes) settings.emplace_back("color.lut=none");
    settings.insert(settings.end(), options.settings.begin(), options.settings.end());
    return machine_with(settings);
}

}  // namespace

class Bench::Rig final : public Observer {
public:
    explicit Rig(BenchOptions options)
        : instructions(std::move(options.instructions)),
          machine(bench_machine(options)),
          datapath(machine.config(), machine) {
        machine.set_observer(this);
        machine.boot([this] {
            for (;; machine.pause()) processor->run();
        });
        forget_accesses();
    }

    void forget_accesses() {
        accesses.clear();
        written_once = written_twice =
            Grid<Pixel>(datapath.bounds().width, datapath.bounds().height);
    }

    [[nodiscard]] bool wants_single_cycles() const override { return true; }

    void on_access(const AccessRun& run) override {
        const bool scratch = run.surface == Surface::scratch;
        if (accesses.size() <= most_accesses)
            accesses.push_back({run.writes > 0, run.first, run.width, run.planes, scratch,
                                run.start, run.end - run.start});
        for (Point at = run.first; !scratch && at.x < run.first.x + run.width; ++at.x) {
            if (!run.writes_pixel(at)) continue;
            written_twice[at] |= written_once[at] & run.planes;
            written_once[at] |= run.planes;
        }
    }

    InstructionSet instructions;
    Machine machine;
    FullDatapath datapath;
    std::unique_ptr<Processor> processor;
    std::vector<MemoryAccess> accesses;
    Grid<Pixel> written_once;  ///< a bit for each plane
    Grid<Pixel> written_twice;
};

Bench::Bench(BenchOptions options) : rig_(std::make_unique<Rig>(std::move(options))) {}

Bench::~Bench() = default;

Cost Bench::run(std::string_view program) {
    Machine& machine = rig_->machine;
    if (rig_->processor && !rig_->processor->stopped())
        throw std::runtime_error("this bench is still running a program that did not halt");
    rig_->processor = std::make_unique<Processor>(
        assemble_text(program, machine.config(), rig_->instructions), rig_->datapath);
    const Processor& processor = *rig_->processor;
    rig_->forget_accesses();
    machine.run_until(machine.now() + longest_run);
    if (processor.fault()) throw std::runtime_error(to_string(*processor.fault()));
    if (!processor.stopped())
        throw std::runtime_error(fmt::format("the program did not halt within {} simulated seconds",
                                             longest_run.count()));

    OperationCost total;
    for (const OperationCost& cost : processor.costs(machine.processor_counters())) total.add(cost);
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

std::int32_t Bench::register_value(int number) const {
    return rig_->processor ? rig_->processor->registers().at(to_size(number)) : 0;
}

int Bench::times_written(Point at) const {
    if (!bounds().contains(at) || rig_->written_once[at] == 0) return 0;
    return rig_->written_twice[at] == 0 ? 1 : 2;
}

const std::vector<MemoryAccess>& Bench::accesses() const {
    if (rig_->accesses.size() > most_accesses)
        throw std::length_error("the run made too many accesses to list");
    return rig_->accesses;
}

}  // namespace rasterlab
