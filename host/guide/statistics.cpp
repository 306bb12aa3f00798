#include "guide/statistics.hpp"

#include <fmt/format.h>

#include "budget/slow_controllers.hpp"
#include "controller/host_traffic.hpp"
#include "debugger/bus_map.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

using FrameTotals = History::Totals;

/// Live figures are means over this many frames, so that they can be read.
constexpr std::size_t frames_averaged = 30;
constexpr Rgb work_color = 0xB49CF0;

Statistic::Tone warning_if(bool is_bad) {
    return is_bad ? Statistic::Tone::warning : Statistic::Tone::plain;
}

double per_second(double count, const FrameTotals& totals) {
    return count > 0 ? count / in_seconds(totals.bus.total()) : 0;
}

StatisticGroup video_statistics(const Session& session, const Budget& budget,
                                const FlickerWords& flicker) {
    const VideoTiming timing = session.machine().config().mode();
    StatisticGroup group{
        "Picture",
        {{"colours", grouped(budget.framebuffer.colors),
          "How many colours a picture can have at once. Each further plane doubles them."},
         {"flicker", flicker.text,
          "Whether a viewer would see a white screen flicker. It depends on the field rate, the "
          "phosphor and the brightness. The window hides flicker until you ask for it in the View "
          "menu.",
          warning_if(flicker.is_strong)},
         {"field rate", with_prefix(timing.field_hz(), "Hz"),
          "The refresh rate: how many times a second the beam goes down the screen."}}};
    if (timing.interlaced)
        group.rows.push_back({"frame rate", with_prefix(timing.frame_hz(), "Hz"),
                              "Whole pictures a second. With interlace, a frame is two fields."});
    group.rows.push_back({"line rate", with_prefix(timing.line_hz(), "Hz", 5),
                          "How many times a second the beam crosses the screen: the field rate "
                          "times the lines of a field."});
    group.rows.push_back({"pixel time", time_text(timing.pixel_time()),
                          "How long the beam stays on a pixel. It gets shorter with more pixels "
                          "and a higher field rate."});
    if (const FrameTotals all = session.history().last(2 * frames_averaged); all.pictures > 0)
        group.rows.push_back(
            {"program's pictures",
             plain_number(per_second(static_cast<double>(all.pictures), all), 4) + " a second",
             "How often the program completes a new picture. It depends on what it draws, and on "
             "the time that the memory has for that."});
    return group;
}

Statistic loss_statistic(const char* name, std::int64_t count, const char* help) {
    return {name, grouped(count), help, warning_if(count > 0)};
}

StatisticGroup fault_statistics(const Session& session, const Budget& budget) {
    const Machine& machine = session.machine();
    const MachineConfig& config = machine.config();
    const FrameCounters& counters = machine.frame_counters();
    StatisticGroup group{
        "Faults, since reset",
        {loss_statistic("underflow pixels", counters.underflow_pixels,
                        "Pixels whose data came too late for the beam. The memory is too slow for "
                        "the mode, or the FIFO too small. The key U marks them."),
         {"torn frames",
          fmt::format("{} of {}", grouped(counters.torn_frames), grouped(counters.frames)),
          "Frames that showed parts of two pictures, because drawing crossed the beam. To cure "
          "that, draw in the blanking or in a second buffer."}}};
    std::vector<Statistic>& rows = group.rows;
    if (config.sprites.count > 0)
        rows.push_back(loss_statistic("sprites' rows dropped", counters.sprites_dropped,
                                      "Rows of sprites that were not shown, because their line had "
                                      "more than sprites.per_line."));
    if (config.has_primitive_processors()) {
        rows.push_back(loss_statistic("primitives' parts lost", counters.bands.dropped,
                                      "Parts of primitives that were not shown, because their band "
                                      "had more primitives than there are processors."));
    } else if (budget.band) {
        rows.push_back(
            loss_statistic("late bands", counters.bands.late,
                           "Bands of rows that were not yet drawn when the beam came. It "
                           "depends on how much the display list has in one band."));
    }
    if (budget.band && counters.bands.worst >= 0)
        rows.push_back(
            {fmt::format("worst band, {}", counters.bands.worst),
             fmt::format("{} of {}", time_text(counters.bands.worst_time, 3),
                         time_text(budget.band->time, 3)),
             "The longest that a band took to draw, and the time in which the beam shows one."});
    if (const auto least = session.history().fifo_least_words()) {
        constexpr const char* help =
            "The lowest level of the queue that feeds the beam. It falls while the display waits "
            "for the memory.";
        if (config.layer_numbers().size() > 1) {
            rows.push_back({"least in any FIFO", counted(*least, "word"), help});
        } else {
            rows.push_back({"least in the FIFO",
                            fmt::format("{} of {}", grouped(*least),
                                        counted(machine.fetch_rules().shape.fifo_words, "word")),
                            help});
        }
    }
    return group;
}

StatisticGroup share_statistics(const char* heading, std::vector<TimeShare> shares,
                                const MachineConfig& config, const FrameTotals& recent) {
    if (!config.host.present())
        std::erase_if(shares, [](const TimeShare& part) { return part.color == map_color::host; });
    StatisticGroup group{heading, {}, std::move(shares)};
    for (const TimeShare& part : group.graph)
        group.rows.push_back({part.name, percent(share(part.time_in(recent), recent.bus.total())),
                              part.help, Statistic::Tone::plain, part.color});
    return group;
}

StatisticGroup port_statistics(const Machine& machine, const FrameTotals& recent) {
    const MachineConfig& config = machine.config();
    const TimeShare drawing{"drawing", map_color::drawing,
                            [](const FrameTotals& s) { return s.bus.drawing; },
                            "The share of the time that drawing uses. It depends on the program."};
    const TimeShare idle{
        "idle", map_color::idle, [](const FrameTotals& s) { return s.bus.idle; },
        "The share of the time that nobody uses. The program could draw more in it."};
    if (config.draws_in_bands())
        return share_statistics("Engine for bands", {drawing, idle}, config, recent);
    StatisticGroup group = share_statistics(
        draws_in_banks(config) ? "Memory port, mean of the banks" : "Memory port",
        {{"scan-out", map_color::scanout, [](const FrameTotals& s) { return s.bus.scanout; },
          "The share of the memory's time in which the display reads the picture. It grows with "
          "the pixels, the planes and the field rate, and falls with a wider bus or video RAM."},
         {"DRAM refresh", map_color::refresh, [](const FrameTotals& s) { return s.bus.refresh; },
          "The share of the time in which the memory renews its own bits, which would otherwise "
          "fade. It depends on the chips alone."},
         drawing,
         {"host", map_color::host, [](const FrameTotals& s) { return s.bus.host; },
          "The share of the time that a CPU takes. It depends on host.mb_per_s."},
         idle},
        config, recent);
    if (const auto runs = shown_runs(machine))
        group.rows.push_back({"runs on show",
                              fmt::format("{}, in {}", grouped(runs->count), kib_text(runs->bytes)),
                              "A run is a stretch of equal pixels in a row, stored as one word. A "
                              "busier picture has more."});
    if (!has_row_misses(config)) return group;
    const auto bursts = static_cast<double>(std::max<std::int64_t>(1, recent.bursts));
    group.rows.push_back(
        {"row misses", percent(static_cast<double>(recent.row_misses) / bursts) + " of bursts",
         "Bursts that had to open another row of the memory first. Scattered accesses have many."});
    group.rows.push_back(
        {"time opening rows", percent(share(recent.opening, recent.bus.total())),
         "The share of the memory's time that those misses cost. Longer bursts lower it."});
    return group;
}

StatisticGroup host_statistics(const Machine& machine, const FrameTotals& recent) {
    const auto requests = static_cast<double>(recent.host_requests);
    const double bytes_per_s = per_second(requests * host_request_bytes(machine.config()), recent);
    return {"Host",
            {{"gets",
              fmt::format("{} of {:g} MB/s", plain_number(bytes_per_s / 1e6, 3),
                          machine.config().host.mb_per_s),
              "What the CPU gets, of the bandwidth that it asks for. It depends on the "
              "arbitration, and on what the others take."},
             {"latency",
              requests > 0
                  ? fmt::format("{}, at worst {}", time_text(recent.host_latency / requests, 3),
                                time_text(machine.frame_counters().host.worst_latency, 3))
                  : "none served",
              "How long the CPU waits for a request. Long bursts of the display or of drawing "
              "raise it."}}};
}

StatisticGroup processor_statistics(const MachineConfig& config, const FrameTotals& recent) {
    StatisticGroup group = share_statistics(
        "Processor",
        {{"work", work_color, [](const FrameTotals& s) { return s.processor.work; },
          "The share of the time in which the display processor computes. It depends on the "
          "program and on processor.clock_mhz."},
         {draws_in_banks(config) ? "stalled on engines" : "stalled on memory", map_color::drawing,
          [](const FrameTotals& s) { return s.processor.memory - s.processor.wait_host; },
          "It waits for its own pixels to be written or read. A faster or wider memory shortens "
          "that."},
         {"stalled by scan-out", map_color::scanout,
          [](const FrameTotals& s) { return s.processor.wait_scanout; },
          "It waits because the display has the memory."},
         {"stalled by DRAM refresh", map_color::refresh,
          [](const FrameTotals& s) { return s.processor.wait_refresh; },
          "It waits because the memory is renewing its bits."},
         {"stalled by the host", map_color::host,
          [](const FrameTotals& s) { return s.processor.wait_host; },
          "It waits because the CPU has the memory."}},
        config, recent);
    group.rows.push_back({"load", percent(share(recent.processor.busy(), recent.bus.total())),
                          "The sum of the rows above. For the rest of the time, the program waits "
                          "for the beam or has ended."});
    group.rows.push_back(
        {"drawn",
         with_prefix(per_second(static_cast<double>(recent.processor.pixels), recent), "pixel/s",
                     3),
         "The pixels that the program writes to the frame buffer in a second."});
    return group;
}

void add_stage_statistics(StatisticGroup& group, const RasterizerConfig& config,
                          const RasterizerSummary& summary) {
    group.rows.push_back(
        {"set-up", percent(summary.set_up_load),
         "How busy the stage is that prepares each primitive. It grows with their number."});
    if (summary.edge_load)
        group.rows.push_back(
            {"edges", percent(*summary.edge_load),
             "How busy the stage is that cuts primitives into rows. It grows with their height."});
    const auto [least, most] = std::ranges::minmax(summary.engine_load);
    const bool differ = !config.is_one_array() && config.engines() > 1;
    group.rows.push_back(
        {counted(config.engines(), "engine"),
         differ ? percent(least) + " to " + percent(most) : percent(most),
         "How busy the engines are that write the pixels. It grows with the area that is drawn."});
    if (differ) group.engine_loads = summary.engine_load;
}

/// Without rows if the machine has no engines and has drawn no triangle.
StatisticGroup rasterizer_statistics(const Machine& machine) {
    const MachineConfig& config = machine.config();
    const RasterizerSummary summary(machine);
    StatisticGroup group{"Rasterizer, since reset"};
    std::vector<Statistic>& rows = group.rows;
    if (summary.triangles == 0 && !draws_in_banks(config)) return group;
    rows.push_back({"triangles", grouped(summary.triangles), "How many the program has drawn."});
    if (config.draws_in_bands()) return group;
    if (summary.triangles > 0)
        rows.push_back(
            {"a second while busy", grouped(std::llround(summary.triangles_per_s)),
             "The triangles, over the time in which the processor was busy with anything."});
    if (summary.footprint_use)
        rows.push_back({"visited pixels covered", percent(*summary.footprint_use),
                        "The engines visit a whole block of pixels at once. This is the share that "
                        "lay inside a triangle. Small triangles waste more."});
    if (summary.regions_per_primitive)
        rows.push_back({"regions for each", plain_number(*summary.regions_per_primitive, 3),
                        "A triangle is drawn again in each region of the screen that it touches. "
                        "Larger regions lower this."});
    if (draws_in_banks(config)) add_stage_statistics(group, config.rasterizer, summary);
    rows.push_back({"bottleneck", std::string(summary.binding),
                    "The busiest part. Only a faster one of these would draw much faster.",
                    Statistic::Tone::accent});
    return group;
}

void add_gauge(StatisticGroup& group, const Limit& limit) {
    if (limit.moot) return;
    group.rows.push_back(
        {std::string(limit_label(limit.name)),
         fmt::format("{} / {} {}", plain_number(limit.needed, 3), plain_number(limit.available, 3),
                     limit_unit(limit.name)),
         fmt::format("What is needed, and what is available: {}.", limit_meaning(limit.name)),
         warning_if(!limit.ok),
         {},
         limit.available > 0 ? limit.needed / limit.available : 1});
}

StatisticGroup limit_statistics(const MachineConfig& config, const Budget& budget) {
    StatisticGroup group{budget.best_case ? "Limits in the worst case"
                                          : "Limits: needed / available"};
    for (const Limit& limit : budget.limits) {
        // A transfer is asked for just in time, so its gauge would always look full.
        if (limit.name != "row_transfer" || !limit.ok) add_gauge(group, limit);
    }
    const auto rate = [](const Budget& one) {
        return one.max_field_hz > 0 ? with_prefix(one.max_field_hz, "Hz") : "none fits";
    };
    group.rows.push_back({"highest field rate", rate(budget),
                          "Above this rate, a limit breaks even with drawing idle."});
    if (budget.best_case)
        group.rows.push_back(
            {"in the best case", rate(*budget.best_case),
             "The same for the plainest picture: the fewest runs, and no sprites."});
    if (assumes_ideal_controller(config) && budget.always_works())
        group.rows.push_back({"ideal controller",
                              fmt::format("{}{} headroom", budget.is_ever_tight() ? "TIGHT, " : "",
                                          headroom_text(budget.while_drawing)),
                              "How much higher the pixel clock could be, with a memory controller "
                              "that wastes no time. Real ones are slower."});
    return group;
}

StatisticGroup full_load_statistics(const Budget& budget) {
    StatisticGroup group{"Broken with drawing at full load"};
    // The band's limit is broken on every such machine; the late bands say more.
    if (budget.band || !budget.feasible) return group;
    for (const Limit& limit : budget.while_drawing.limits) {
        if (!limit.ok) add_gauge(group, limit);
    }
    return group;
}

}  // namespace

std::vector<StatisticGroup> live_statistics(const Session& session, const Budget& budget,
                                            const FlickerWords& flicker) {
    const Machine& machine = session.machine();
    const MachineConfig& config = machine.config();
    const FrameTotals recent = session.history().last(frames_averaged);
    std::vector<StatisticGroup> groups{
        video_statistics(session, budget, flicker),
        fault_statistics(session, budget),
        port_statistics(machine, recent),
        config.host.present() ? host_statistics(machine, recent) : StatisticGroup{},
        processor_statistics(config, recent),
        rasterizer_statistics(machine),
        limit_statistics(config, budget),
        full_load_statistics(budget)};
    std::erase_if(groups, [](const StatisticGroup& group) { return group.rows.empty(); });
    return groups;
}

std::optional<Statistic> find_statistic(const std::vector<StatisticGroup>& groups,
                                        std::string_view name) {
    for (const StatisticGroup& group : groups) {
        const auto row = std::ranges::find(group.rows, name, &Statistic::name);
        if (row != group.rows.end()) return *row;
    }
    return std::nullopt;
}

}  // namespace rasterlab
