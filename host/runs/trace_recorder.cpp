#include <fmt/format.h>

#include "reports/json_report.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "runs/recorders.hpp"

namespace rasterlab {
namespace {

/// About 200 MB, which a browser can still open.
constexpr std::int64_t most_traced_instructions = 1'000'000;

class TraceRecorder final : public Recorder {
public:
    using Recorder::Recorder;

    void begin(Simulation& simulation) override {
        const char* const processor = draws_in_banks(simulation.machine().config())
                                          ? "display processor, without its engines"
                                          : "display processor";
        file().write(R"({"displayTimeUnit":"ns","traceEvents":[)"
                     "\n"
                     R"({"ph":"M","pid":1,"name":"process_name","args":{"name":"rasterlab"}})");
        for (const auto& [track, name] :
             {std::pair{processor_track, processor}, {beam_track, "beam"}}) {
            add({{"ph", "M"},
                 {"pid", 1},
                 {"tid", track},
                 {"name", "thread_name"},
                 {"args", {{"name", name}}}});
        }
    }

    void between_instructions(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        close_instruction(simulation, machine.processor_time(), machine.processor_totals());
        if (simulation.processor().stopped() || ++instructions_ > most_traced_instructions) return;
        open_ = {simulation.processor().address(), machine.processor_time(),
                 machine.processor_totals()};
    }

    void after_slice(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        const FrameCounters& counters = machine.frame_counters();
        if (counters.frames == frames_before_.frames) return;
        const Beam& beam = machine.beam();
        const Instant start = beam.frame_start(frames_before_.frames);
        for (const Beam::Field& field : beam.fields()) {
            const auto at = [&](int line) { return start + beam.line_start(line); };
            add_slice(beam_track, "vertical blanking", at(field.blanking_line),
                      at(field.first_line), {{"frame", frames_before_.frames}});
            add_slice(beam_track, "picture", at(field.first_line), at(field.end_line()),
                      {{"frame", frames_before_.frames}});
        }
        const auto part = [&](Duration BusTime::* owner) {
            return 100 *
                   share(counters.bus.*owner - frames_before_.bus.*owner, beam.frame_period());
        };
        add({{"ph", "C"},
             {"pid", 1},
             {"name", "bus %"},
             {"ts", in_us(start.time_since_epoch())},
             {"args",
              {{"scanout", part(&BusTime::scanout)},
               {"refresh", part(&BusTime::refresh)},
               {"drawing", part(&BusTime::drawing)},
               {"host", part(&BusTime::host)}}}});
        frames_before_ = counters;
    }

    void end(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        close_instruction(simulation, machine.now(), machine.processor_counters());
        file().write("\n]}\n");
        if (instructions_ <= most_traced_instructions) return;
        complain(fmt::format("the trace holds only the first {} instructions of {}",
                             grouped(most_traced_instructions), grouped(instructions_)),
                 true);
    }

private:
    static constexpr int processor_track = 1;
    static constexpr int beam_track = 2;

    struct OpenInstruction {
        int address;
        Instant start;
        ProcessorCounters totals;
    };

    void add(const Json& event) { file().write(",\n" + json_text(event, -1)); }

    /// Perfetto counts whole nanoseconds, and drops a slice that overlaps its neighbour by one.
    void add_slice(int track, const std::string& name, Instant start, Instant end, Json arguments) {
        const auto whole_ns = [](Instant time) {
            return std::chrono::floor<std::chrono::nanoseconds>(time.time_since_epoch());
        };
        add({{"ph", "X"},
             {"pid", 1},
             {"tid", track},
             {"name", name},
             {"ts", in_us(whole_ns(start))},
             {"dur", in_us(whole_ns(end) - whole_ns(start))},
             {"args", std::move(arguments)}});
    }

    void close_instruction(const Simulation& simulation, Instant end,
                           const ProcessorCounters& totals) {
        if (!open_) return;
        const Program& program = simulation.processor().program();
        const Operation& operation = program.code[to_size(open_->address)];
        ProcessorCounters cost;
        cost.add_change(open_->totals, totals);
        add_slice(processor_track, program.instruction_of(operation).mnemonic, open_->start, end,
                  {{"source", program.sources->reference(operation.location)},
                   {"pixels", cost.pixels},
                   {"work_ns", in_ns(cost.work)},
                   {"memory_ns", in_ns(cost.memory)},
                   {"wait_scanout_ns", in_ns(cost.wait_scanout)},
                   {"wait_refresh_ns", in_ns(cost.wait_refresh)},
                   {"wait_host_ns", in_ns(cost.wait_host)}});
        open_.reset();
    }

    std::optional<OpenInstruction> open_;
    std::int64_t instructions_ = 0;
    FrameCounters frames_before_;
};

}  // namespace

std::unique_ptr<Recorder> trace_recorder(const std::string& path) {
    return std::make_unique<TraceRecorder>(path);
}

}  // namespace rasterlab
