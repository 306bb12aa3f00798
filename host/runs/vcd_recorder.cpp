#include <fmt/format.h>

#include <queue>

#include "reports/rasterizer_report.hpp"
#include "runs/recorders.hpp"

namespace rasterlab {
namespace {

/// The start and the end of the line that the beam is on at `time`.
std::pair<Instant, Instant> line_around(const Beam& beam, Instant time) {
    const Instant frame_start = beam.frame_start(beam.frame_at(time));
    const int line = beam.position_at(time - frame_start).y;
    return {frame_start + beam.line_start(line), frame_start + beam.line_start(line + 1)};
}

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
        return line_around(*beam_, machine.now()).second;
    }

    [[nodiscard]] Observer* observer() override { return this; }

    void begin(Simulation& simulation) override {
        const MachineConfig& config = simulation.machine().config();
        const MemoryConfig& memory = config.memory;
        beam_ = std::make_unique<Beam>(config.mode());
        has_plan_ = simulation.machine().plan() != nullptr;
        draws_in_gaps_ = has_plan_ && !draws_in_banks(config);
        wires_ = {{"hsync", 1},
                  {"vsync", 1},
                  {"blank", 1},
                  {"red", config.dac.bits},
                  {"green", config.dac.bits},
                  {"blue", config.dac.bits},
                  {"bus_owner", config.host.present() ? 3 : 2}};
        file().write(
            fmt::format("$version rasterlab $end\n"
                        "$comment bus_owner: 0 idle, 1 scan-out, 2 refresh, 3 drawing{} $end\n",
                        config.host.present() ? ", 4 host" : ""));
        if (draws_in_banks(config)) {
            const std::string gap =
                has_plan_ ? "bus_owner leaves out the engines' cycles, as each has its own bank"
                          : "bus_owner is that of the first engine's bank";
            file().write(fmt::format("$comment {} $end\n", gap));
            complain("--vcd: " + gap, true);
        }
        if (memory.is_clocked()) add_command_wires(memory);
        // `measure` needs these, as there is no clock, and perhaps only one vertical sync.
        file().write(fmt::format("$comment pixel_clock_hz: {} $end\n$comment frame_ps: {} $end\n",
                                 config.mode().pixel_clock.hz(),
                                 simulation.machine().beam().frame_period().count()));
        file().write("$timescale 1ps $end\n$scope module rasterlab $end\n");
        for (std::size_t i = 0; i < wires_.size(); ++i)
            file().write(fmt::format("$var wire {} {} {} $end\n", wires_[i].width, code_of(i),
                                     wires_[i].name));
        file().write("$upscope $end\n$enddefinitions $end\n");
    }

    void after_slice(const Simulation& simulation) override {
        const Machine& machine = simulation.machine();
        const Instant start = line_around(*beam_, machine.now() - Duration{1}).first;
        const bool ends_line = line_around(*beam_, machine.now()).first != start;
        if (!ends_line || machine.now() <= from_ || start >= to_) return;
        queue_line(machine, start);
        machine.for_each_reserved({start, machine.now()}, [&](Interval time, BusOwner who) {
            pulse(time.start, time.end, reserved, static_cast<int>(who));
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
    /// In the order of the wires, up to `address`. `bus_owner` shows the `guest` if there is
    /// one, and for whom the time is `reserved` if nobody uses it.
    enum Input : std::uint8_t {
        hsync,
        vsync,
        blank,
        red,
        green,
        blue,
        bus_owner,
        command,
        bank,
        row,
        column,
        ras,
        cas,
        we,
        bank_address,
        address,
        closes_row,
        reserved,
        guest
    };

    struct Wire {
        const char* name;
        int width;
        int written = -1;
    };
    struct Change {
        Instant time;
        std::int64_t order;
        Input input;
        int value;

        friend auto operator<=>(const Change&, const Change&) = default;
    };

    static char code_of(std::size_t wire) { return static_cast<char>('A' + wire); }

    void add_command_wires(const MemoryConfig& memory) {
        const auto bits_for = [](int count) {
            int bits = 1;
            while (std::int64_t{1} << bits < count) ++bits;
            return bits;
        };
        clock_period_ = memory.clock_period();
        wires_.insert(wires_.end(),
                      {{"command", bits_for(int_size(command_names) + 1)},
                       {"bank", bits_for(memory.kind == MemoryKind::sdram ? memory.banks : 1)},
                       {"row", bits_for(memory.rows)},
                       {"column", bits_for(memory.row_words)}});
        if (memory.kind == MemoryKind::sdram) {
            constexpr int least_address_bits = 12;
            wires_.insert(wires_.end(),
                          {{"sdram_ras_n", 1},
                           {"sdram_cas_n", 1},
                           {"sdram_we_n", 1},
                           {"sdram_ba", bits_for(memory.banks)},
                           {"sdram_a", std::max({least_address_bits, bits_for(memory.rows),
                                                 bits_for(memory.row_words) + 1})}});
        }
        file().write("$comment command: 0 none");
        for (std::size_t i = 0; i < command_names.size(); ++i)
            file().write(fmt::format(", {} {}", i + 1, command_names[i]));
        file().write(" $end\n");
    }

    void on_access(const AccessRun& run) override {
        if (draws_in_gaps_) pulse(run.start, run.end, guest, static_cast<int>(BusOwner::drawing));
    }

    void on_burst(BusOwner owner, const Access& /*access*/, const Service& service) override {
        pulse(service.start, service.until, is_guest(owner) ? guest : bus_owner,
              static_cast<int>(owner));
    }

    [[nodiscard]] bool wants_commands() const override { return now_ < to_; }

    void on_command(BusOwner /*owner*/, const IssuedCommand& issued) override {
        for (const auto& [input, value] : {std::pair{command, static_cast<int>(issued.command) + 1},
                                           {bank, issued.bank},
                                           {row, issued.row},
                                           {column, issued.column},
                                           {closes_row, issued.closes_row ? 1 : 0}})
            pulse(issued.time, issued.time + clock_period_, input, value);
    }

    /// Those of one input come in order.
    void pulse(Instant start, Instant end, Input input, int value) {
        if (end <= from_ || start >= to_) return;
        queue(start, input, value);
        queue(end, input, 0);
    }

    void queue(Instant time, Input input, int value) {
        if (std::exchange(last_queued_[input], value) != value)
            changes_.push({time, ++queued_, input, value});
    }

    void queue_line(const Machine& machine, Instant start) {
        const Beam& beam = *beam_;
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

    [[nodiscard]] int owner() const {
        if (levels_[guest] != 0) return levels_[guest];
        return levels_[levels_[bus_owner] != 0 ? bus_owner : reserved];
    }

    [[nodiscard]] int level_of(Input wire) const {
        // RAS, CAS and WE, for no command and then by `Command`.
        constexpr std::array pins{"111", "011", "101", "100", "010", "010", "001"};
        constexpr int a10 = 0x400;
        const auto is = [&](Command one) { return levels_[command] == static_cast<int>(one) + 1; };
        if (wire >= ras && wire <= we) return pins[to_size(levels_[command])][wire - ras] - '0';
        if (wire == bank_address) return levels_[bank];
        if (wire != address) return wire == bus_owner ? owner() : levels_[wire];
        if (is(Command::activate)) return levels_[row];
        const bool has_a10 = is(Command::precharge_all) || levels_[closes_row] != 0;
        return levels_[column] % a10 + levels_[column] / a10 * 2 * a10 + (has_a10 ? a10 : 0);
    }

    void write_changes_before(Instant limit) {
        while (now_ < std::min(limit, to_)) {
            for (; !changes_.empty() && changes_.top().time <= now_; changes_.pop())
                levels_[changes_.top().input] = changes_.top().value;
            std::string text;
            for (std::size_t wire = 0; wire < wires_.size(); ++wire) {
                const int value = level_of(static_cast<Input>(wire));
                if (std::exchange(wires_[wire].written, value) == value) continue;
                text += wires_[wire].width == 1 ? fmt::format("{}{}\n", value, code_of(wire))
                                                : fmt::format("b{:b} {}\n", value, code_of(wire));
            }
            if (!text.empty())
                file().write(fmt::format("#{}\n{}", now_.time_since_epoch().count(), text));
            now_ = changes_.empty() ? limit : std::min(limit, changes_.top().time);
        }
    }

    Instant from_;
    Instant to_;
    std::unique_ptr<Beam> beam_;  ///< the monitor's
    bool has_plan_ = false;
    bool draws_in_gaps_ = false;
    Duration clock_period_{};
    Instant now_;  ///< the file is complete up to here
    std::priority_queue<Change, std::vector<Change>, std::greater<>> changes_;
    std::int64_t queued_ = 0;
    std::array<int, guest + 1> last_queued_{};
    std::array<int, guest + 1> levels_{};
    std::vector<Wire> wires_;
};

}  // namespace

std::unique_ptr<Recorder> vcd_recorder(const std::string& path, Instant from, Instant to) {
    return std::make_unique<VcdRecorder>(path, from, to);
}

}  // namespace rasterlab
