#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "video/mode_origin.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t most_profiled_lines = 40;
constexpr std::size_t longest_source_excerpt = 48;

TableRow cost_row(std::string name, const OperationCost& cost, Duration all) {
    const ProcessorCounters& c = cost.counters;
    return {std::move(name),
            grouped(cost.count),
            grouped(c.pixels),
            time_text(c.busy()),
            percent(share(c.busy(), all)),
            percent(share(c.work, c.busy())),
            percent(share(c.memory, c.busy())),
            percent(share(c.wait_scanout, c.busy())),
            percent(share(c.wait_refresh, c.busy()))};
}

TableRow cost_heading(const char* first, const char* last) {
    return {first,  "count",  "pixels",   "time",    "of all",
            "work", "memory", "scan-out", "refresh", last};
}

std::string excerpt_of(std::string_view line) {
    std::string text =
        fmt::format("{}", fmt::join(split_words(line.substr(0, 4 * longest_source_excerpt)), " "));
    std::string_view rest = text;
    for (std::size_t i = 0; i < longest_source_excerpt && !rest.empty(); ++i) take_character(rest);
    return rest.empty() ? text : text.substr(0, text.size() - rest.size()) + "...";
}

}  // namespace

std::string run_report(const MachineConfig& config, const RunSummary& run, Seconds host_time) {
    const VideoTiming& timing = config.timing;
    const BusTime& bus = run.frames.bus;
    const ProcessorCounters& processor = run.processor;
    const char* ending = run.halted ? "has halted" : "is still running";
    std::vector<TableRow> rows{
        {machine_headline(config)},
        {"run", fmt::format("{} in {}, at {} times real time; the program {}",
                            counted(run.frames.frames, "frame"), time_text(run.elapsed),
                            plain_number(run.elapsed / std::max(host_time, Seconds{1e-9}), 3),
                            run.fault ? "has failed" : ending)},
        {"timing", "from " + origin_text(config.timing)},
        {"rates",
         fmt::format("lines {}, fields {}, frames {}, a pixel {}",
                     with_prefix(timing.line_hz(), "Hz", 5), with_prefix(timing.field_hz(), "Hz"),
                     with_prefix(timing.frame_hz(), "Hz"), time_text(timing.pixel_time()))},
        {"bus", fmt::format("scan-out {}, refresh {}, drawing {}, idle {}",
                            percent(share(bus.scanout, bus.total())),
                            percent(share(bus.refresh, bus.total())),
                            percent(share(bus.drawing, bus.total())),
                            percent(share(bus.idle, bus.total())))},
        {"processor",
         fmt::format("busy {} ({}): work {}, memory {}, waiting for scan-out {}, for refresh {}",
                     time_text(processor.busy()), percent(run.load()), time_text(processor.work),
                     time_text(processor.memory), time_text(processor.wait_scanout),
                     time_text(processor.wait_refresh))},
        {"drawing",
         fmt::format("{} at {} while busy, in {} and {}", counted(processor.pixels, "pixel"),
                     with_prefix(run.pixels_per_s(), "pixel/s"), counted(processor.reads, "read"),
                     counted(processor.writes, "write"))},
        {"display", fmt::format("{}, {}", counted(run.frames.underflow_pixels, "underflow pixel"),
                                counted(run.frames.torn_frames, "torn frame"))}};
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
    std::vector<TableRow> rows{{""}, cost_heading("instruction", "deepest stack")};
    for (const InstructionCost& row : costs_by_instruction(program, costs)) {
        rows.push_back(cost_row(row.name, row.cost, all));
        rows.back().push_back(row.cost.deepest_stack > 0 ? grouped(row.cost.deepest_stack) : "");
    }
    rows.insert(rows.end(), {{""}, cost_heading("line", "source")});
    const std::vector<LineCost> lines = costs_by_line(program, costs);
    for (const LineCost& row :
         std::span(lines).first(std::min(lines.size(), most_profiled_lines))) {
        const std::string reference = program.sources->reference(row.location);
        rows.push_back(cost_row(reference.substr(reference.rfind('/') + 1), row.cost, all));
        rows.back().push_back(
            excerpt_of(program.sources->line(row.location.file, row.location.line)));
    }
    if (lines.size() > most_profiled_lines)
        rows.push_back({fmt::format(
            "and {}, which --json lists",
            counted(std::ssize(lines) - std::int64_t{most_profiled_lines}, "cheaper line"))});
    return table_text(rows, "<>>>>>>>><");
}

}  // namespace rasterlab
