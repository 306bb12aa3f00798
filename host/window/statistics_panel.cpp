#include <fmt/format.h>

#include "budget/slow_controllers.hpp"
#include "controller/host_traffic.hpp"
#include "debugger/bus_map.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// What happened over some frames.
using FrameTotals = History::Totals;

/// Live figures are means over this many frames, so that they can be read.
constexpr std::size_t frames_averaged = 30;

struct Part {
    const char* name;
    Rgb color;
    Duration (*time_in)(const FrameTotals&);
};

/// A stacked graph of the parts' shares of each frame, and their recent means.
void draw_shares(const Session& session, std::vector<Part> parts) {
    const History& history = session.history();
    if (!session.machine().config().host.present())
        std::erase_if(parts, [](const Part& part) { return part.color == map_color::host; });
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 size{ImGui::GetContentRegionAvail().x, 3 * ImGui::GetTextLineHeight()};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                         gui_color(map_color::idle));
    const auto x_of = [&](std::size_t frame) {
        return corner.x +
               std::round(size.x * static_cast<float>(History::length - history.frames() + frame) /
                          History::length);
    };
    for (std::size_t frame = 0; frame < history.frames(); ++frame) {
        const FrameTotals totals = history.between(frame, frame + 1);
        float height = 0;
        for (const Part& part : parts) {
            const float bottom = std::round(height);
            height += size.y * static_cast<float>(share(part.time_in(totals), totals.bus.total()));
            if (std::round(height) == bottom || part.color == map_color::idle) continue;
            canvas.AddRectFilled({x_of(frame), corner.y + size.y - std::round(height)},
                                 {x_of(frame + 1), corner.y + size.y - bottom},
                                 gui_color(part.color));
        }
    }
    ImGui::Dummy(size);
    const FrameTotals recent = history.last(frames_averaged);
    for (const Part& part : parts) {
        swatch(part.color);
        figure(part.name, percent(share(part.time_in(recent), recent.bus.total())));
    }
}

void draw_row_misses(const FrameTotals& recent) {
    const auto bursts = static_cast<double>(std::max<std::int64_t>(1, recent.bursts));
    figure("row misses", percent(static_cast<double>(recent.row_misses) / bursts) + " of bursts");
    figure("time opening rows", percent(share(recent.opening, recent.bus.total())));
}

void draw_host(const Machine& machine, const FrameTotals& recent) {
    const auto requests = static_cast<double>(recent.host_requests);
    const double bytes_per_s = requests > 0 ? requests * host_request_bytes(machine.config()) /
                                                  in_seconds(recent.bus.total())
                                            : 0;
    heading("Host");
    figure("gets", fmt::format("{} of {:g} MB/s", plain_number(bytes_per_s / 1e6, 3),
                               machine.config().host.mb_per_s));
    figure("latency",
           requests > 0
               ? fmt::format("{}, at worst {}", time_text(recent.host_latency / requests, 3),
                             time_text(machine.frame_counters().host.worst_latency, 3))
               : "none served");
}

/// A bar for each engine's load; of more than fit, the highest of those that share a bar.
void draw_engine_bars(const std::vector<double>& loads) {
    const int width = std::max(1, room_left().width);
    const int bars = std::clamp(width / 3, 1, int_size(loads));
    const Placement graph(ImGui::GetCursorScreenPos(),
                          {0, 0, width, static_cast<int>(2 * ImGui::GetTextLineHeight())},
                          {0, 0, bars, 1});
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(graph.corner, graph.at(static_cast<float>(bars), 1),
                         gui_color(map_color::idle));
    const auto busiest_in = [&](int bar) {
        return std::max_element(loads.begin() + bar * std::ssize(loads) / bars,
                                loads.begin() + (bar + 1) * std::ssize(loads) / bars);
    };
    for (int bar = 0; bar < bars; ++bar) {
        const ImVec2 foot = graph.at(static_cast<float>(bar + 1), 1);
        canvas.AddRectFilled(
            graph.at(static_cast<float>(bar), static_cast<float>(1 - *busiest_in(bar))),
            {foot.x - 1, foot.y}, gui_color(map_color::drawing));
    }
    ImGui::Dummy(graph.size);
    if (const auto bar = graph.hovered()) {
        const auto engine = busiest_in(bar->x);
        tooltip(fmt::format("engine {}: {}", engine - loads.begin(), percent(*engine)));
    }
}

void draw_stage_loads(const RasterizerConfig& config, const RasterizerSummary& summary) {
    figure("set-up", percent(summary.set_up_load));
    if (summary.edge_load) figure("edges", percent(*summary.edge_load));
    const auto [least, most] = std::ranges::minmax(summary.engine_load);
    if (config.is_one_array() || config.engines() == 1) {
        figure(counted(config.engines(), "engine"), percent(most));
        return;
    }
    figure(counted(config.engines(), "engine"), percent(least) + " to " + percent(most));
    draw_engine_bars(summary.engine_load);
}

void draw_rasterizer(const Machine& machine) {
    const MachineConfig& config = machine.config();
    const RasterizerSummary summary(machine);
    if (summary.triangles == 0 && !draws_in_banks(config)) return;
    heading("Rasterizer, since reset");
    figure("triangles", grouped(summary.triangles));
    if (config.draws_in_bands()) return;
    if (summary.triangles > 0)
        figure("a second while busy", grouped(std::llround(summary.triangles_per_s)));
    if (summary.footprint_use) figure("visited pixels covered", percent(*summary.footprint_use));
    if (summary.regions_per_primitive)
        figure("regions for each", plain_number(*summary.regions_per_primitive, 3));
    if (draws_in_banks(config)) draw_stage_loads(config.rasterizer, summary);
    figure("bound by", summary.binding, accent_color);
}

void draw_losses(const char* name, std::int64_t count) {
    figure(name, grouped(count), count > 0 ? std::optional(warning_color) : std::nullopt);
}

void draw_gauge(const Limit& limit) {
    if (limit.moot) return;
    const double used = limit.available > 0 ? limit.needed / limit.available : 1;
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const std::string_view name = limit_label(limit.name);
    const std::string value = fmt::format("{} / {} {}", plain_number(limit.needed, 3),
                                          plain_number(limit.available, 3), limit.unit);
    const float second_line =
        fits_one_line(name, value) ? 0 : ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 size{ImGui::GetContentRegionAvail().x,
                      ImGui::GetTextLineHeight() + 1 + second_line};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                         gui_color(map_color::idle));
    canvas.AddRectFilled(corner,
                         {corner.x + std::round(size.x * static_cast<float>(std::min(used, 1.0))),
                          corner.y + size.y},
                         gui_color(limit.ok ? 0x24523F : 0x8C2C28));
    figure(name, value);
}

void draw_port_shares(const Session& session) {
    const Machine& machine = session.machine();
    const Part drawing{"drawing", map_color::drawing,
                       [](const FrameTotals& s) { return s.bus.drawing; }};
    const Part idle{"idle", map_color::idle, [](const FrameTotals& s) { return s.bus.idle; }};
    if (machine.config().draws_in_bands()) {
        heading("Engine for bands");
        draw_shares(session, {drawing, idle});
    } else {
        heading(draws_in_banks(machine.config()) ? "Memory port, mean of the banks"
                                                 : "Memory port");
        draw_shares(
            session,
            {{"scan-out", map_color::scanout, [](const FrameTotals& s) { return s.bus.scanout; }},
             {"refresh", map_color::refresh, [](const FrameTotals& s) { return s.bus.refresh; }},
             drawing,
             {"host", map_color::host, [](const FrameTotals& s) { return s.bus.host; }},
             idle});
    }
}

void draw_budget_limits(const App& app) {
    heading(app.budget.best_case ? "Limits in the worst case" : "Limits: needed / available");
    for (const Limit& limit : app.budget.limits) {
        // A transfer is asked for just in time, so its gauge would always look full.
        if (limit.name != "row_transfer" || !limit.ok) draw_gauge(limit);
    }
    figure("highest field rate",
           app.budget.max_field_hz > 0 ? with_prefix(app.budget.max_field_hz, "Hz") : "none fits");
    if (assumes_ideal_controller(app.project.machine()) && app.budget.always_works())
        figure("ideal controller",
               fmt::format("{}{} headroom", app.budget.is_ever_tight() ? "TIGHT, " : "",
                           headroom_text(app.budget.while_drawing)));
    if (const auto& best = app.budget.best_case)
        figure("in the best case",
               best->max_field_hz > 0 ? with_prefix(best->max_field_hz, "Hz") : "none fits");
    // The band's limit is broken on every such machine; the late bands above say more.
    if (!app.budget.band && app.budget.feasible && !app.budget.while_drawing.feasible) {
        heading("Broken with drawing flat out");
        for (const Limit& limit : app.budget.while_drawing.limits) {
            if (!limit.ok) draw_gauge(limit);
        }
    }
}

}  // namespace

void draw_statistics(App& app) {
    const Machine& machine = app.session.machine();
    const VideoTiming timing = machine.config().mode();
    const History& history = app.session.history();
    const FrameTotals recent = history.last(frames_averaged);
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing,
                        {ImGui::GetStyle().ItemSpacing.x, ImGui::GetStyle().ItemSpacing.y / 2});
    // It stands first, as the limits may be below the window's edge.
    if (app.budget.is_ever_tight()) label("Tight: see the Machine tab.", warning_color);
    heading("Video");
    figure("line rate", with_prefix(timing.line_hz(), "Hz", 5));
    figure("field rate", with_prefix(timing.field_hz(), "Hz"));
    figure("frame rate", with_prefix(timing.frame_hz(), "Hz"));
    if (const FrameTotals all = history.last(2 * frames_averaged); all.pictures > 0)
        figure("program's pictures",
               plain_number(static_cast<double>(all.pictures) / in_seconds(all.bus.total()), 4) +
                   " a second");
    figure("pixel time", time_text(timing.pixel_time()));

    draw_port_shares(app.session);
    if (const auto runs = shown_runs(machine))
        figure("runs on show",
               fmt::format("{}, in {}", grouped(runs->count), kib_text(runs->bytes)));
    if (has_row_misses(machine.config())) draw_row_misses(recent);
    if (machine.config().host.present()) draw_host(machine, recent);
    heading("Processor");
    draw_shares(app.session,
                {{"work", 0xB49CF0, [](const FrameTotals& s) { return s.processor.work; }},
                 {draws_in_banks(machine.config()) ? "stalled on engines" : "stalled on memory",
                  map_color::drawing,
                  [](const FrameTotals& s) { return s.processor.memory - s.processor.wait_host; }},
                 {"stalled by scan-out", map_color::scanout,
                  [](const FrameTotals& s) { return s.processor.wait_scanout; }},
                 {"stalled by refresh", map_color::refresh,
                  [](const FrameTotals& s) { return s.processor.wait_refresh; }},
                 {"stalled by the host", map_color::host,
                  [](const FrameTotals& s) { return s.processor.wait_host; }}});
    figure("load", percent(share(recent.processor.busy(), recent.bus.total())));
    figure("drawn",
           with_prefix(recent.processor.pixels == 0 ? 0
                                                    : static_cast<double>(recent.processor.pixels) /
                                                          in_seconds(recent.bus.total()),
                       "pixel/s", 3));

    draw_rasterizer(machine);

    heading("Since reset");
    const FrameCounters& counters = machine.frame_counters();
    draw_losses("underflow pixels", counters.underflow_pixels);
    if (machine.config().sprites.count > 0)
        draw_losses("sprites' rows dropped", counters.sprites_dropped);
    if (machine.config().has_primitive_processors()) {
        draw_losses("primitives' parts lost", counters.bands.dropped);
    } else if (app.budget.band) {
        draw_losses("late bands", counters.bands.late);
    }
    if (app.budget.band && counters.bands.worst >= 0)
        figure(fmt::format("worst band, {}", counters.bands.worst),
               fmt::format("{} of {}", time_text(counters.bands.worst_time, 3),
                           time_text(app.budget.band->time, 3)));
    if (const auto least = history.fifo_least_words();
        least && machine.config().layer_numbers().size() > 1) {
        figure("least in any FIFO", counted(*least, "word"));
    } else if (least) {
        figure("least in the FIFO",
               fmt::format("{} of {}", grouped(*least),
                           counted(machine.fetch_rules().shape.fifo_words, "word")));
    }
    figure("torn frames",
           fmt::format("{} of {}", grouped(counters.torn_frames), grouped(counters.frames)));

    draw_budget_limits(app);
    ImGui::PopStyleVar();
}

}  // namespace rasterlab
