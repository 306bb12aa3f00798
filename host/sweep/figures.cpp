#include "sweep/figures.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

/// In a path it stands for any item of a list, and in the label for that item's name.
constexpr std::string_view any_item = "NAME";

std::vector<Column> figures_beside_csv() {
    return {
        {"budget.video.interlaced", "Interlaced", "1 is yes"},
        {"budget.video.pixel_ns", "A pixel's time", "ns"},
        {"budget.video.line_us", "A line's time", "µs"},
        {"budget.video.aspect", "The picture's shape", "width over height"},
        {"budget.video.pixel_repeat", "Times that a pixel is sent", "count"},
        {"budget.video.h_front", "Horizontal front porch", "pixels"},
        {"budget.video.h_sync", "Horizontal sync", "pixels"},
        {"budget.video.h_back", "Horizontal back porch", "pixels"},
        {"budget.video.v_front", "Vertical front porch", "lines"},
        {"budget.video.v_sync", "Vertical sync", "lines"},
        {"budget.video.v_back", "Vertical back porch", "lines"},
        {"budget.video.hsync_positive", "Hsync is positive", "1 is yes"},
        {"budget.video.vsync_positive", "Vsync is positive", "1 is yes"},
        {"budget.scanout.average_word_ns", "Time for a word, over a frame", "ns"},
        {"budget.framebuffer.palette_colors", "Colours to choose from", "count"},
        {"budget.limits.NAME.needed", "What the NAME needs"},
        {"budget.limits.NAME.available", "What the NAME has"},
        {"budget.limits.NAME.ok", "The NAME is enough", "1 is yes"},
        {"budget.while_drawing.limits.NAME.needed",
         "What the NAME needs with drawing at full load"},
        {"budget.while_drawing.limits.NAME.available",
         "What the NAME has with drawing at full load"},
        {"budget.while_drawing.limits.NAME.ok", "The NAME is enough with drawing at full load",
         "1 is yes"},
        {"budget.band.cycles", "Cycles in a band's time", "count"},
        {"budget.flicker.field.hz", "Rate of a white screen's light", "Hz"},
        {"budget.flicker.field.modulation", "Modulation of a white screen", "ratio"},
        {"budget.flicker.field.threshold", "Least visible modulation of a white screen", "ratio"},
        {"budget.flicker.detail.hz", "Rate of interlaced detail's light", "Hz"},
        {"budget.flicker.detail.modulation", "Modulation of interlaced detail", "ratio"},
        {"budget.flicker.detail.threshold", "Least visible modulation of detail", "ratio"},
        {"budget.stereo.eye_hz", "Fields for each eye", "Hz"},
        {"budget.stereo.ghost", "Light that reaches the other eye", "%", 100},
        {"run.bands.dropped", "Parts of primitives that were lost", "count"},
        {"run.bus.scanout", "Memory time spent on scan-out", "%", 100},
        {"run.bus.refresh", "Memory time spent on refresh", "%", 100},
        {"run.bus.idle", "Memory time left idle", "%", 100},
        {"run.bands.worst_first_row", "The worst band's first row", "from the top"},
        {"run.bands.worst_last_row", "The worst band's last row", "from the top"},
        {"run.bands.available_ns", "The time that a band has", "µs", 1e-3},
        {"run.runs.count", "The runs on show", "count"},
        {"run.runs.busiest_row", "The row with most runs", "from the top"},
        {"run.runs.most_in_row", "Most runs in a row", "count"},
        {"run.rasterizer.set_up_load", "Load of the set-up stage", "%", 100},
        {"run.rasterizer.edge_load", "Load of the edge stage", "%", 100},
        {"run.rasterizer.engine_load.NAME", "Load of engine NAME", "%", 100},
        {"run.instructions.NAME.count", "Times that NAME ran", "count"},
        {"run.instructions.NAME.ns", "Time in NAME", "ms", 1e-6},
        {"run.instructions.NAME.deepest_stack", "Deepest stack of NAME", "entries"}};
}

/// The processor has these, and so has each instruction.
std::vector<Column> cost_figures() {
    return {{"work_ns", "Computing", "ms", 1e-6},
            {"memory_ns", "Using the memory", "ms", 1e-6},
            {"wait_scanout_ns", "Waiting for scan-out", "ms", 1e-6},
            {"wait_refresh_ns", "Waiting for refresh", "ms", 1e-6},
            {"wait_host_ns", "Waiting for the host", "ms", 1e-6},
            {"pixels", "Drawn", "pixels"},
            {"reads", "Read", "words"},
            {"writes", "Written", "words"}};
}

std::vector<Column> all_figures() {
    std::vector<Column> figures = sweep_columns(true);
    std::erase_if(figures, [](const Column& column) { return column.label.empty(); });
    std::ranges::copy(figures_beside_csv(), std::back_inserter(figures));
    const auto add = [&](const Column& like, const std::string& name, std::string_view more) {
        if (std::ranges::count(figures, name, &Column::name) == 0)
            figures.push_back({name, like.label + std::string(more), like.unit, like.scale});
    };
    for (const Column& cost : cost_figures()) {
        add(cost, "run.processor." + cost.name, "");
        add(cost, "run.instructions.NAME." + cost.name, " in NAME");
    }
    for (const Column& figure : std::vector(figures)) {
        const std::vector<std::string_view> parts = split(figure.name, '.');
        const std::string rest = figure.name.substr(parts[0].size() + 1);
        constexpr std::array has_no_best_case{
            "video", "stereo", "flicker", "band", "best_case", "fill_bytes_per_s", "host_starved"};
        if (parts[1] == "video") add(figure, "run." + rest, "");
        if (!figure.needs_program() && std::ranges::count(has_no_best_case, parts[1]) == 0)
            add(figure, "budget.best_case." + rest, ", at best");
    }
    return figures;
}

/// The figure with its list's item filled in, if `name` is the end of its path.
std::optional<Column> matched(Column figure, std::string_view name) {
    const std::vector<std::string_view> typed = split(name, '.');
    std::vector<std::string_view> path = split(figure.name, '.');
    if (typed.size() > path.size()) return std::nullopt;
    const std::size_t start = path.size() - typed.size();
    const auto item = std::ranges::find(path, any_item);
    if (item != path.end()) {
        const std::size_t place = to_size(item - path.begin());
        if (place <= start) return std::nullopt;  // the list must be named
        *item = typed[place - start];
    }
    if (!std::ranges::equal(typed, std::span(path).subspan(start))) return std::nullopt;
    if (item == path.end()) return figure;
    std::string_view words = *item;
    if (*std::prev(item) == "limits") {
        if (figure.unit.empty()) figure.unit = limit_unit(*item);
        words = limit_label(*item);
    }
    figure.label.replace(figure.label.find(any_item), any_item.size(), words);
    figure.name = fmt::format("{}", fmt::join(path, "."));
    return figure;
}

}  // namespace

Column find_figure(std::string_view option, std::string_view name, bool with_program) {
    std::vector<std::string> names;
    std::vector<std::string> ends;
    for (const Column& figure : all_figures()) {
        if (const std::optional<Column> found = matched(figure, name)) {
            if (found->needs_program() && !with_program)
                throw InputError(fmt::format("{} {} needs a program to run", option, name));
            return *found;
        }
        if (figure.name.starts_with("budget.best_case.")) continue;
        names.push_back(figure.name);
        for (std::size_t dot = 0; (dot = figure.name.find('.', dot)) != std::string::npos;)
            ends.push_back(figure.name.substr(++dot));
    }
    const std::vector<Column> columns = sweep_columns(true);
    if (const auto headed = std::ranges::find(columns, name, &Column::heading);
        headed != columns.end()) {
        throw InputError(
            fmt::format("{}: '{}' is the table's heading for {}; use that, in the JSON's unit",
                        option, name, headed->name));
    }
    const std::string near = suggestion(name, ends);
    throw InputError(fmt::format(
        "{}: unknown figure '{}'{}", option, name,
        !near.empty() ? near : fmt::format("; there are:\n  {}", fmt::join(names, "\n  "))));
}

Column find_plotted_figure(std::string_view name, bool with_program) {
    if (name.empty()) name = with_program ? "run.drawing.pixels_per_s" : "budget.bus.free";
    if (name == "flicker") name = "flicker.field.visible";
    const std::vector<Column> columns = sweep_columns(true);
    const auto headed = std::ranges::find(columns, name, &Column::heading);
    return find_figure("--figure", headed != columns.end() ? headed->name : name, with_program);
}

}  // namespace rasterlab
