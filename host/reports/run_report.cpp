#include <fmt/format.h>
#include <fmt/ranges.h>

#include "budget/volumes.hpp"
#include "device/async_timing.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "video/mode_origin.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t most_profiled_lines = 40;
constexpr std::size_t longest_source_excerpt = 48;

TableRow cost_row(std::string name, const OperationCost& cost, Duration all, bool with_host) {
    const ProcessorCounters& c = cost.counters;
    TableRow row{std::move(name),
                 grouped(cost.count),
                 grouped(c.pixels),
                 time_text(c.busy()),
                 percent(share(c.busy(), all)),
                 percent(share(c.work, c.busy())),
                 percent(share(c.memory - c.wait_host, c.busy())),
                 percent(share(c.wait_scanout, c.busy())),
                 percent(share(c.wait_refresh, c.busy()))};
    if (with_host) row.push_back(percent(share(c.wait_host, c.busy())));
    return row;
}

TableRow cost_heading(const char* first, const char* last, bool with_host) {
    TableRow row{first,  "count",  "pixels",   "time",   "of all",
                 "work", "memory", "scan-out", "refresh"};
    if (with_host) row.emplace_back("host");
    row.emplace_back(last);
    return row;
}

std::string excerpt_of(std::string_view line) {
    std::string text =
        fmt::format("{}", fmt::join(split_words(line.substr(0, 4 * longest_source_excerpt)), " "));
    std::string_view rest = text;
    for (std::size_t i = 0; i < longest_source_excerpt && !rest.empty(); ++i) take_character(rest);
    return rest.empty() ? text : text.substr(0, text.size() - rest.size()) + "...";
}

std::string clock_use_text(const MemoryConfig& memory, const FrameCounters& frames) {
    const auto part = [&](Duration time) { return percent(share(time, frames.bus.total())); };
    const TimeUse& use = frames.bursts.use;
    const bool serial = memory.kind == MemoryKind::psram;
    return fmt::format("data {}, {} {}, {} {}{}, refresh {}", part(use.data),
                       serial ? "commands" : "opening rows", part(use.opening),
                       serial ? "deselecting" : "turnaround", part(use.turnaround),
                       use.overhead > Duration{} ? ", controller " + part(use.overhead) : "",
                       part(frames.bus.refresh));
}

void add_memory_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                     const RunSummary& run) {
    const BusTime& bus = run.frames.bus;
    const auto part = [&](Duration time) { return percent(share(time, bus.total())); };
    if (config.draws_in_bands()) {
        rows.push_back({"engine", fmt::format("drawing bands {}, idle {}", part(bus.drawing),
                                              part(bus.idle))});
        return;
    }
    rows.push_back({"bus", fmt::format("scan-out {}, refresh {}, drawing {}{}, idle {}",
                                       part(bus.scanout), part(bus.refresh), part(bus.drawing),
                                       config.host.present() ? ", host " + part(bus.host) : "",
                                       part(bus.idle))});
    if (config.memory.is_clocked())
        rows.push_back({"clocks", clock_use_text(config.memory, run.frames)});
    if (const BurstCounters& bursts = run.frames.bursts; bursts.bursts > 0) {
        rows.push_back({"bursts", grouped(bursts.bursts)});
        if (has_row_misses(config)) {
            rows.back().back() +=
                fmt::format(", of which {} missed their row ({})", grouped(bursts.row_misses),
                            percent(static_cast<double>(bursts.row_misses) /
                                    static_cast<double>(bursts.bursts)));
        }
    }
    if (!config.host.present()) return;
    rows.push_back({"host", host_share_text(config, run)});
    if (run.frames.host.requests == 0) return;
    rows.back().back() +=
        fmt::format(", with a mean latency of {} and at worst {}",
                    time_text(run.mean_host_latency()), time_text(run.frames.host.worst_latency));
}

void add_processor_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                        const RunSummary& run) {
    const ProcessorCounters& processor = run.processor;
    rows.push_back(
        {"processor",
         fmt::format(
             "busy {} ({}): work {}, memory {}, waiting for scan-out {}, for refresh {}{}",
             time_text(processor.busy()), percent(run.load()), time_text(processor.work),
             time_text(processor.memory - processor.wait_host), time_text(processor.wait_scanout),
             time_text(processor.wait_refresh),
             config.host.present() ? ", for the host " + time_text(processor.wait_host) : "")});
    rows.push_back(
        {"drawing",
         fmt::format("{} at {} while busy, in {} and {}", counted(processor.pixels, "pixel"),
                     with_prefix(run.pixels_per_s(), "pixel/s"), counted(processor.reads, "read"),
                     counted(processor.writes, "write"))});
}

void add_display_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                      const RunSummary& run) {
    const FrameCounters& frames = run.frames;
    if (run.fifo_least_words && config.layer_numbers().size() > 1) {
        rows.push_back({"FIFO", fmt::format("at least {} in hand, in each layer's",
                                            counted(*run.fifo_least_words, "word"))});
    } else if (run.fifo_least_words) {
        rows.push_back(
            {"FIFO", fmt::format("at least {} of {} in hand", grouped(*run.fifo_least_words),
                                 counted(LineShape(config, 0).fifo_words, "word"))});
    }
    rows.push_back(
        {"display", fmt::format("{}, {}", counted(frames.underflow_pixels, "underflow pixel"),
                                counted(frames.torn_frames, "torn frame"))});
    if (config.sprites.count > 0) {
        rows.push_back({"sprites", fmt::format("{} dropped, as a line shows at most {}",
                                               counted(frames.sprites_dropped, "row"),
                                               config.sprites.per_line)});
    }
    if (config.has_primitive_processors()) {
        rows.push_back({"bands", fmt::format("{} of primitives lost, as a band shows at most {}",
                                             counted(frames.bands.dropped, "part"),
                                             config.rasterizer.primitive_processors)});
    } else if (config.draws_in_bands()) {
        rows.push_back(
            {"bands", fmt::format("{} of {} late; {}", grouped(frames.bands.late),
                                  grouped(frames.frames * config.band_count()),
                                  frames.bands.worst < 0
                                      ? "none had anything to draw"
                                      : "at worst, " + worst_band_text(config, frames.bands))});
    }
    if (run.runs) {
        rows.push_back(
            {"runs", fmt::format("{} on show, in {}; the busiest is {}", grouped(run.runs->count),
                                 kib_text(run.runs->bytes), busiest_row_text(*run.runs))});
    }
}

}  // namespace

std::string worst_band_text(const MachineConfig& config, const BandCounters& bands) {
    return fmt::format("{} took {}, and a band has {}", band_name(config, bands.worst),
                       time_text(bands.worst_time), time_text(band_of(config).time));
}

std::string busiest_row_text(const RunSummary::Runs& runs) {
    return fmt::format("row {}, with {}", runs.busiest_row, counted(runs.most_in_row, "run"));
}

bool has_row_misses(const MachineConfig& config) {
    if (config.draws_in_cycles() || config.draws_in_bands() ||
        config.memory.kind == MemoryKind::psram)
        return false;
    const AsyncTiming timing(config.memory);
    return config.memory.kind == MemoryKind::sdram || timing.cycle(true) < timing.cycle(false);
}

std::string host_share_text(const MachineConfig& config, const RunSummary& run) {
    return fmt::format("got {} of {:g} MB/s", plain_number(run.host_bytes_per_s / 1e6, 3),
                       config.host.mb_per_s);
}

std::string run_report(const MachineConfig& config, const RunSummary& run, Seconds host_time) {
    const VideoTiming timing = config.mode();
    const char* ending = run.halted ? "has halted" : "is still running";
    std::vector<TableRow> rows{
        {machine_headline(config)},
        {"run", fmt::format("{} in {}, at {} times real time; the program {}",
                            counted(run.frames.frames, "frame"), time_text(run.elapsed),
                            plain_number(run.elapsed / std::max(host_time, Seconds{1e-9}), 3),
                            run.fault ? "has failed" : ending)},
        {"timing", "from " + origin_text(timing)},
        {"rates",
         fmt::format("lines {}, fields {}, frames {}, a pixel {}",
                     with_prefix(timing.line_hz(), "Hz", 5), with_prefix(timing.field_hz(), "Hz"),
                     with_prefix(timing.frame_hz(), "Hz"), time_text(timing.pixel_time()))}};
    if (run.pictures)
        rows.push_back(
            {"pictures", fmt::format("the program completed {}, which is {} a second",
                                     grouped(*run.pictures), plain_number(run.pictures_per_s, 4))});
    add_memory_rows(rows, config, run);
    add_processor_rows(rows, config, run);
    add_rasterizer_rows(rows, config, run.rasterizer);
    add_display_rows(rows, config, run);
    for (const InstructionCost& row : run.instructions) {
        if (row.cost.deepest_stack > 0)
            rows.push_back(
                {"stack", fmt::format("{} deep in {}", grouped(row.cost.deepest_stack), row.name)});
    }
    return table_text(rows, "<<");
}

std::string profile_report(const Simulation& simulation) {
    const Program& program = simulation.processor().program();
    const std::vector<OperationCost> costs = simulation.costs();
    const Duration all = simulation.machine().processor_counters().busy();
    const bool with_host = simulation.machine().config().host.present();
    std::vector<TableRow> rows{{""}, cost_heading("instruction", "deepest stack", with_host)};
    for (const InstructionCost& row : costs_by_instruction(program, costs)) {
        rows.push_back(cost_row(row.name, row.cost, all, with_host));
        rows.back().push_back(row.cost.deepest_stack > 0 ? grouped(row.cost.deepest_stack) : "");
    }
    rows.insert(rows.end(), {{""}, cost_heading("line", "source", with_host)});
    const std::vector<LineCost> lines = costs_by_line(program, costs);
    for (const LineCost& row :
         std::span(lines).first(std::min(lines.size(), most_profiled_lines))) {
        const std::string reference = program.sources->reference(row.location);
        rows.push_back(
            cost_row(reference.substr(reference.rfind('/') + 1), row.cost, all, with_host));
        rows.back().push_back(
            excerpt_of(program.sources->line(row.location.file, row.location.line)));
    }
    if (lines.size() > most_profiled_lines)
        rows.push_back({fmt::format(
            "and {}, which --json lists",
            counted(std::ssize(lines) - std::int64_t{most_profiled_lines}, "cheaper line"))});
    return table_text(rows, with_host ? "<>>>>>>>>><" : "<>>>>>>>><");
}

}  // namespace rasterlab
