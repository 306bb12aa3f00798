#include <fmt/format.h>

#include <queue>

#include "runs/recorders.hpp"

namespace rasterlab {
namespace {

/// The machine is stopped after each line, whose DAC codes are then at hand. Changes wait in a
/// queue until no cycle that is still in flight can come before them.
class VcdRecorder final : public Recorder, private Observer {
public:
    VcdRecorder(const std::string& path, Instant from, Instant to)
        : Recorder(path), from_(from), to_(to), now_(from) {}

    [[nodiscard]] OutputLevel level() const override { return OutputLevel::signal; }
    [[nodiscard]] bool needs_pixels(const Machine& machine,
                                    std::int64_t /*frames_left*/) const override {
        return machine.frame_end() + machine.beam().frame_period() > from_;
    }

    [[nodiscard]] Instant next_stop(const Machine& machine) const override {
        if (machine.frame_end() <= from_ || machine.now() >= to_) return never;
        const Instant frame_start = machine.frame_end() - machine.beam().frame_period();
        return frame_start + machine.beam().line_start(
                                 machine.beam().position_at(machine.now() - frame_start).y + 1);
    }

    void begin(Simulation& simulation) override {
        simulation.machine().set_observer(this);
        const int dac_bits = simulation.machine().config().dac.bits;
        widths_ = {1, 1, 1, dac_bits, dac_bits, dac_bits, 2};
        file().write(
            "$version rasterlab $end\n$comment bus_owner: 0 idle, 1 scan-out, 2 refresh, 3 drawing "
            "$end\n$timescale 1ps $end\n$scope module rasterlab $end\n");
        constexpr std::array names{"hsync", "vsync", "blank", "red", "green", "blue", "bus_owner"};
        for (std::size_t i = 0; i < names.size(); ++i)
            file().write(
                fmt::format("$var wire {} {} {} $end\n", widths_[i], code_of(i), names[i]));
        file().write("$upscope $end\n$enddefinitions $end\n");
    }

    void after_slice(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        const Instant start = std::exchange(slice_start_, machine.now());
        if (machine.now() <= from_ || start >= to_) return;
        queue_line(machine, start);
        if (machine.plan() != nullptr)
            machine.plan()->for_each_reserved(
                start, machine.now(), [&](Instant begins, Instant ends, BusOwner owner) {
                    if (owner == BusOwner::scanout && machine.config().framebuffer.split_banks)
                        return;
                    queue(begins, reserved, static_cast<int>(owner));
                    queue(ends, reserved, 0);
                });
        write_changes_before(machine.now() - machine.config().memory.cycle);
    }

    void end(const Simulation& simulation) override {
        const Instant last = std::min(to_, simulation.machine().now());
        if (last <= from_) throw InputError("the run ended before --vcd-from; give more --frames");
        write_changes_before(last);
        file().write(fmt::format("#{}\n", last.time_since_epoch().count()));
    }

private:
    // The first six are wires of the file; the last two make up the seventh.
    enum Input : std::uint8_t { hsync, vsync, blank, red, green, blue, reserved, drawing };
    static constexpr std::size_t wires = 7;

    struct Change {
        Instant time;
        std::int64_t order;
        Input input;
        int value;

        friend auto operator<=>(const Change&, const Change&) = default;
    };

    static char code_of(std::size_t wire) { return static_cast<char>('A' + wire); }

    void on_access(const AccessRun& run) override {
        if (run.end <= from_ || run.start >= to_) return;
        queue(run.start, drawing, 1);
        queue(run.end, drawing, 0);
    }

    void queue(Instant time, Input input, int value) {
        if (std::exchange(last_queued_[input], value) != value)
            changes_.push({time, ++queued_, input, value});
    }

    void queue_line(const Machine& machine, Instant start) {
        const Beam& beam = machine.beam();
        const VideoTiming& timing = beam.timing();
        const Instant frame_start = beam.frame_start(beam.frame_at(start));
        const int line = beam.position_at(start - frame_start).y;
        for (int x = 0; x < timing.horizontal.total(); ++x) {
            const std::int64_t tick = std::int64_t{line} * timing.horizontal.total() + x;
            const Instant time = frame_start + timing.pixel_clock.edge(tick);
            const Beam::Signals signals = beam.signals_at(tick);
            queue(time, hsync, signals.hsync == timing.horizontal.sync_positive ? 1 : 0);
            queue(time, vsync, signals.vsync == timing.vertical.sync_positive ? 1 : 0);
            queue(time, blank, signals.blank ? 1 : 0);
            const DacCodes codes =
                signals.blank
                    ? DacCodes{}
                    : machine.scanout().output().codes()[{x - timing.horizontal.blanking(),
                                                          beam.row_of(beam.scan_on(line))}];
            for (const Input gun : {red, green, blue}) queue(time, gun, codes[gun - red]);
        }
    }

    void write_changes_before(Instant limit) {
        while (now_ < std::min(limit, to_)) {
            for (; !changes_.empty() && changes_.top().time <= now_; changes_.pop())
                levels_[changes_.top().input] = changes_.top().value;
            std::string text;
            for (std::size_t wire = 0; wire < wires; ++wire) {
                const int value = wire == reserved && levels_[drawing] != 0
                                      ? static_cast<int>(BusOwner::drawing)
                                      : levels_[wire];
                if (std::exchange(written_[wire], value) == value) continue;
                text += widths_[wire] == 1 ? fmt::format("{}{}\n", value, code_of(wire))
                                           : fmt::format("b{:b} {}\n", value, code_of(wire));
            }
            if (!text.empty())
                file().write(fmt::format("#{}\n{}", now_.time_since_epoch().count(), text));
            now_ = changes_.empty() ? limit : std::min(limit, changes_.top().time);
        }
    }

    Instant from_;
    Instant to_;
    Instant slice_start_;
    Instant now_;  ///< the file is complete up to here
    std::priority_queue<Change, std::vector<Change>, std::greater<>> changes_;
    std::int64_t queued_ = 0;
    std::array<int, wires + 1> last_queued_{};
    std::array<int, wires + 1> levels_{};
    std::array<int, wires> written_{-1, -1, -1, -1, -1, -1, -1};
    std::array<int, wires> widths_{};
};

}  // namespace

std::unique_ptr<Recorder> vcd_recorder(const std::string& path, Instant from, Instant to) {
    return std::make_unique<VcdRecorder>(path, from, to);
}

}  // namespace rasterlab
