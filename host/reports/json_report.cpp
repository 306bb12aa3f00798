#include "reports/json_report.hpp"

#include "budget/volumes.hpp"
#include "crt/flicker.hpp"
#include "crt/stereo.hpp"
#include "video/mode_origin.hpp"
#include "video/modeline.hpp"
#include "video/standard_modes.hpp"

namespace rasterlab {
namespace {

using Member = std::pair<const char*, Json>;

/// Several times quicker than a braced list, which copies; a sweep makes many.
template <std::size_t count>
Json object(std::array<Member, count> members) {
    Json::object_t result;
    result.reserve(count + 3);
    for (Member& member : members) result.emplace_back(member.first, std::move(member.second));
    return result;
}

template <std::size_t count>
Json object(Member (&&members)[count]) {  // NOLINT(modernize-avoid-c-arrays): deduces the length
    return object(std::to_array(std::move(members)));
}

Json verdict_json(const FlickerVerdict& verdict) {
    return object({{"hz", verdict.hz},
                   {"modulation", verdict.modulation},
                   {"threshold", verdict.threshold},
                   {"visible", verdict.visible()}});
}

/// The search for it takes longer than a budget, and a sweep's rows seldom differ in it.
double remembered_fusion_hz(const MachineConfig& config) {
    thread_local std::optional<std::tuple<CrtConfig, double, bool>> tube;
    thread_local double hz = 0;
    const std::tuple wanted{config.crt, config.timing.aspect_ratio(), config.video.stereo};
    if (std::exchange(tube, wanted) != wanted) hz = fusion_hz(config);
    return hz;
}

Json flicker_json(const MachineConfig& config) {
    if (!config.has_tube()) return {};
    const Flicker flicker = predict_flicker(config);
    const double fusion = remembered_fusion_hz(config);
    return object({{"model", flicker_model_name},
                   {"fusion_hz", fusion},
                   {"margin_hz", flicker.field.hz - fusion},
                   {"field", verdict_json(flicker.field)},
                   {"detail", flicker.detail ? verdict_json(*flicker.detail) : Json()}});
}

Json stereo_json(const MachineConfig& config) {
    if (!config.video.stereo) return {};
    const Stereo stereo(config);
    return object({{"eye_hz", stereo.eye_hz}, {"ghost", stereo.ghost}});
}

Json limits_json(const Feasibility& verdict) {
    Json limits = Json::array();
    for (const Limit& limit : verdict.limits) {
        limits.push_back(object({{"name", limit.name},
                                 {"needed", limit.needed},
                                 {"available", limit.available},
                                 {"unit", limit.unit},
                                 {"ok", limit.ok}}));
    }
    return limits;
}

Json wait_json(const Feasibility& verdict) {
    return verdict.longest_wait ? Json(in_seconds(verdict.longest_wait->total()) * 1e9) : Json();
}

Json headroom_json(const Feasibility& verdict) {
    return verdict.headroom ? Json(*verdict.headroom) : Json();
}

Json clocks_json(const MachineConfig& config, const FrameCounters& counters) {
    if (!config.memory.is_clocked() || config.draws_in_bands()) return {};
    const TimeUse& use = counters.bursts.use;
    const Duration all = counters.bus.total();
    return object({{"data", share(use.data, all)},
                   {"opening", share(use.opening, all)},
                   {"turnaround", share(use.turnaround, all)},
                   {"overhead", share(use.overhead, all)}});
}

void add_times(Json& json, const ProcessorCounters& counters) {
    json["work_ns"] = in_ns(counters.work);
    json["memory_ns"] = in_ns(counters.memory);
    json["wait_scanout_ns"] = in_ns(counters.wait_scanout);
    json["wait_refresh_ns"] = in_ns(counters.wait_refresh);
    json["wait_host_ns"] = in_ns(counters.wait_host);
    json["pixels"] = counters.pixels;
    json["reads"] = counters.reads;
    json["writes"] = counters.writes;
}

Json with_cost(Json json, const OperationCost& cost) {
    json["count"] = cost.count;
    json["ns"] = in_ns(cost.counters.busy());
    add_times(json, cost.counters);
    json["deepest_stack"] = cost.deepest_stack;
    return json;
}

/// The figures that can depend on what shows.
Json case_json(const MachineConfig& config, const Budget& budget) {
    const Feasibility& drawing = budget.while_drawing;
    const Budget::Bandwidth& scanout = budget.scanout;
    const Budget::Storage& storage = budget.framebuffer;
    return object(
        {{"bus", object({{"scanout", budget.bus.scanout},
                         {"refresh", budget.bus.refresh},
                         {"host", budget.bus.host},
                         {"free", budget.bus.free}})},
         {"scanout", object({{"peak_bytes_per_s", scanout.peak_bytes_per_s},
                             {"line_bytes_per_s", scanout.line_bytes_per_s},
                             {"average_bytes_per_s", scanout.average_bytes_per_s},
                             {"average_word_ns", in_seconds(scanout.average_word) * 1e9}})},
         {"framebuffer", object({{"bits", storage.bits},
                                 {"bytes", storage.bytes},
                                 {"colors", storage.colors},
                                 {"palette_colors", storage.palette_colors}})},
         {"feasible", budget.feasible},
         {"verdict", budget.verdict()},
         {"headroom", headroom_json(budget)},
         {"limits", limits_json(budget)},
         {"binding", budget.binding},
         {"max_field_hz", budget.max_field_hz},
         {"max_pixel_clock_hz", config.mode().pixel_clock_hz_at(budget.max_field_hz)},
         {"longest_wait_ns", wait_json(budget)},
         {"clocks", budget.played ? clocks_json(config, *budget.played) : Json()},
         {"while_drawing", object({{"feasible", drawing.feasible},
                                   {"verdict", drawing.verdict()},
                                   {"headroom", headroom_json(drawing)},
                                   {"limits", limits_json(drawing)},
                                   {"longest_wait_ns", wait_json(drawing)},
                                   {"binding", drawing.binding},
                                   {"max_field_hz", drawing.max_field_hz},
                                   {"max_pixel_clock_hz",
                                    config.mode().pixel_clock_hz_at(drawing.max_field_hz)}})}});
}

Json bands_json(const MachineConfig& config, const BandCounters& bands) {
    if (!config.draws_in_bands()) return {};
    const Rect area = band_area(config, bands.worst);
    const auto if_any = [&](int value) { return bands.worst < 0 ? Json() : Json(value); };
    return object({{"late", bands.late},
                   {"dropped", bands.dropped},
                   {"worst", if_any(bands.worst)},
                   {"worst_first_row", if_any(area.top())},
                   {"worst_last_row", if_any(area.bottom() - 1)},
                   {"worst_ns", in_ns(bands.worst_time)},
                   {"available_ns", in_seconds(band_of(config).time) * 1e9}});
}

Json rasterizer_json(const RasterizerSummary& summary) {
    const auto or_null = [](std::optional<double> value) { return value ? Json(*value) : Json(); };
    return object({{"triangles", summary.triangles},
                   {"triangles_per_s", summary.triangles_per_s},
                   {"binding", summary.binding},
                   {"set_up_load", summary.set_up_load},
                   {"edge_load", or_null(summary.edge_load)},
                   {"engine_load", summary.engine_load},
                   {"footprint_use", or_null(summary.footprint_use)},
                   {"regions_per_primitive", or_null(summary.regions_per_primitive)}});
}

Json runs_json(const std::optional<RunSummary::Runs>& runs) {
    if (!runs) return {};
    return object({{"count", runs->count},
                   {"bytes", runs->bytes},
                   {"busiest_row", runs->busiest_row},
                   {"most_in_row", runs->most_in_row}});
}

}  // namespace

Json video_json(const VideoTiming& timing) {
    return object({{"width", timing.width()},
                   {"height", timing.height()},
                   {"interlaced", timing.interlaced},
                   {"pixel_clock_hz", timing.pixel_clock.hz()},
                   {"line_hz", timing.line_hz()},
                   {"field_hz", timing.field_hz()},
                   {"frame_hz", timing.frame_hz()},
                   {"pixel_ns", in_seconds(timing.pixel_time()) * 1e9},
                   {"line_us", in_seconds(timing.line_time()) * 1e6},
                   {"modeline", to_modeline(timing)},
                   {"source", source_name(timing.origin.source)},
                   {"aspect", timing.aspect_ratio()},
                   {"pixel_repeat", pixel_repeat(timing)},
                   {"h_front", timing.horizontal.front},
                   {"h_sync", timing.horizontal.sync},
                   {"h_back", timing.horizontal.back},
                   {"v_front", timing.vertical.front},
                   {"v_sync", timing.vertical.sync},
                   {"v_back", timing.vertical.back},
                   {"hsync_positive", timing.horizontal.sync_positive},
                   {"vsync_positive", timing.vertical.sync_positive}});
}

Json budget_json(const MachineConfig& config, const Budget& budget) {
    Json json = object({{"video", video_json(config.mode())}});
    Json worst = case_json(config, budget);
    for (auto& [key, value] : worst.get_ref<Json::object_t&>()) json[key] = std::move(value);
    json["fill_bytes_per_s"] = budget.fill_bytes_per_s ? Json(*budget.fill_bytes_per_s) : Json();
    json["host_starved"] = budget.host_starved;
    json["best_case"] = budget.best_case ? case_json(config, *budget.best_case) : Json();
    json["band"] = budget.band ? object({{"ns", in_seconds(budget.band->time) * 1e9},
                                         {"cycles", budget.band->cycles},
                                         {"filled_pixels", budget.band->filled_pixels}})
                               : Json();
    json["flicker"] = flicker_json(config);
    json["stereo"] = stereo_json(config);
    return json;
}

Json remedies_json(const std::vector<Remedy>& remedies) {
    Json list = Json::array();
    for (const Remedy& remedy : remedies)
        list.push_back(object({{"what", remedy.what},
                               {"set", remedy.settings},
                               {"free", remedy.free_share},
                               {"while_drawing", remedy.holds_while_drawing},
                               {"tight", remedy.is_tight}}));
    return list;
}

Json run_json(const MachineConfig& config, const RunSummary& run) {
    const BusTime& bus = run.frames.bus;
    Json processor = object({{"busy_ns", in_ns(run.processor.busy())}});
    add_times(processor, run.processor);
    Json instructions = Json::array();
    for (const InstructionCost& row : run.instructions)
        instructions.push_back(with_cost(object({{"name", row.name}}), row.cost));
    return object(
        {{"video", video_json(config.mode())},
         {"frames", run.frames.frames},
         {"halted", run.halted},
         {"fault", run.fault ? Json(to_string(*run.fault)) : Json()},
         {"bus", object({{"scanout", share(bus.scanout, bus.total())},
                         {"refresh", share(bus.refresh, bus.total())},
                         {"drawing", share(bus.drawing, bus.total())},
                         {"host", share(bus.host, bus.total())},
                         {"idle", share(bus.idle, bus.total())}})},
         {"clocks", clocks_json(config, run.frames)},
         {"bursts", run.frames.bursts.bursts},
         {"row_misses", run.frames.bursts.row_misses},
         {"host", object({{"bytes_per_s", run.host_bytes_per_s},
                          {"mean_latency_ns", in_seconds(run.mean_host_latency()) * 1e9},
                          {"worst_latency_ns", in_ns(run.frames.host.worst_latency)}})},
         {"fifo_least_words", run.fifo_least_words ? Json(*run.fifo_least_words) : Json()},
         {"underflow_pixels", run.frames.underflow_pixels},
         {"torn_frames", run.frames.torn_frames},
         {"sprites_dropped", run.frames.sprites_dropped},
         {"bands", bands_json(config, run.frames.bands)},
         {"runs", runs_json(run.runs)},
         {"rasterizer", rasterizer_json(run.rasterizer)},
         {"processor", std::move(processor)},
         {"drawing",
          object({{"pixels_per_s", run.pixels_per_s()},
                  {"frames_per_s", run.pictures_per_s},
                  {"load", run.load()},
                  {"stalled", share(run.processor.wait_scanout + run.processor.wait_refresh,
                                    run.processor.busy())}})},
         {"instructions", std::move(instructions)}});
}

Json line_costs_json(const Simulation& simulation) {
    const Program& program = simulation.processor().program();
    Json lines = Json::array();
    for (const LineCost& row : costs_by_line(program, simulation.costs())) {
        lines.push_back(with_cost(object({{"file", program.sources->name(row.location.file)},
                                          {"line", row.location.line}}),
                                  row.cost));
    }
    return lines;
}

Json value_json(const KeyValue& value) {
    return std::visit([](const auto& held) { return Json(held); }, value);
}

std::string json_text(const Json& document, int indent) {
    return document.dump(indent, ' ', false, Json::error_handler_t::replace);
}

}  // namespace rasterlab
