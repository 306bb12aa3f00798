#include "reports/rasterizer_report.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <numeric>

namespace rasterlab {
namespace {

std::optional<double> ratio_of(std::int64_t part, std::int64_t whole) {
    if (whole == 0) return std::nullopt;
    return static_cast<double>(part) / static_cast<double>(whole);
}

std::string engine_loads_text(const RasterizerConfig& config, const std::vector<double>& loads) {
    constexpr std::size_t most_listed = 16;
    if (config.is_one_array() || loads.size() == 1) return percent(loads.front());
    if (loads.size() > most_listed) {
        const auto [least, most] = std::ranges::minmax(loads);
        return fmt::format(
            "from {} to {}, on average {}", percent(least), percent(most),
            percent(std::accumulate(loads.begin(), loads.end(), 0.0) / int_size(loads)));
    }
    std::vector<std::string> each;
    each.reserve(loads.size());
    for (const double load : loads) each.push_back(fmt::format("{:.0f}%", 100 * load));
    return fmt::format("{}", fmt::join(each, " "));
}

}  // namespace

RasterizerSummary::RasterizerSummary(const Machine& machine) {
    const RasterizerConfig& config = machine.config().rasterizer;
    const RasterizerCounters counters = machine.rasterizer_counters();
    const ProcessorCounters processor = machine.processor_counters();
    const auto load = [&](Duration time) { return std::min(1.0, share(time, processor.busy())); };
    triangles = counters.triangles;
    if (triangles > 0 && processor.busy() > Duration::zero())
        triangles_per_s = static_cast<double>(triangles) /
                          in_seconds(std::max(processor.busy(), counters.band_work));
    footprint_use = ratio_of(counters.pixels_covered, counters.pixels_visited);
    regions_per_primitive = ratio_of(counters.bucket_entries, counters.triangles_in_buckets);
    set_up_load = load(processor.work);
    if (counters.engine_busy.empty()) {
        engine_load = {load(processor.busy())};
        binding = processor.work >= processor.stalled() ? "processor" : "memory";
        return;
    }
    std::ranges::transform(counters.engine_busy, std::back_inserter(engine_load), load);
    if (config.engines() <= max_free_engines && !machine.config().has_pixel_cache())
        engine_load.resize(to_size(config.engines()), engine_load.front());
    if (config.stages && config.partition == Partition::interleaved)
        edge_load = load(counters.edge_work);
    const double busiest = std::ranges::max(engine_load);
    binding = edge_load > busiest ? "edges" : "engines";
    if (set_up_load > std::max(busiest, edge_load.value_or(0))) binding = "set-up";
}

void add_rasterizer_rows(std::vector<TableRow>& rows, const MachineConfig& config,
                         const RasterizerSummary& summary) {
    const bool has_engines = draws_in_banks(config);
    if (summary.triangles > 0) {
        std::string text = grouped(summary.triangles);
        if (!config.draws_in_bands())
            text += fmt::format(", at {} a second while busy",
                                grouped(std::llround(summary.triangles_per_s)));
        if (summary.footprint_use)
            text += fmt::format("; they cover {} of the pixels visited",
                                percent(*summary.footprint_use));
        if (summary.regions_per_primitive)
            text += fmt::format("; each is in {} regions",
                                plain_number(*summary.regions_per_primitive, 3));
        if (!has_engines && !config.draws_in_bands())
            text += fmt::format("; the bottleneck is the {}", summary.binding);
        rows.push_back({"triangles", text});
    }
    if (!has_engines) return;
    rows.push_back(
        {"stages",
         fmt::format("set-up {} busy{}, engines {}; the bottleneck is the {}",
                     percent(summary.set_up_load),
                     summary.edge_load ? ", edges " + percent(*summary.edge_load) : "",
                     engine_loads_text(config.rasterizer, summary.engine_load), summary.binding)});
}

std::string rasterizer_features(const MachineConfig& config) {
    const RasterizerConfig& own = config.rasterizer;
    std::string text;
    if (config.framebuffer.depth_bits > 0)
        text += fmt::format(", {} bits of z", config.framebuffer.depth_bits);
    const std::string engines = counted(own.engines(), "engine");
    if (config.has_primitive_processors())
        return text +
               fmt::format(", {} for primitives", counted(own.primitive_processors, "processor"));
    if (config.has_pixel_cache())
        return text + fmt::format(", a pixel cache of {}x{}", own.engines_x, own.engines_y);
    if (own.partition == Partition::regions) {
        text +=
            fmt::format(", {} on regions of {}x{}", engines, own.region_width, own.region_height);
    } else if (own.partition == Partition::primitives) {
        text += fmt::format(", {} on whole primitives", engines);
    } else if (own.engines() > 1) {
        text += fmt::format(", {}x{} engines", own.engines_x, own.engines_y);
    }
    if (own.lock_step && own.has_engines() && own.partition != Partition::primitives)
        text += " in lock step";
    if (own.stages && own.partition == Partition::interleaved) text += ", stages";
    return text;
}

}  // namespace rasterlab
