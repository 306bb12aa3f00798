#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "reports/text_format.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// The parts' shares of each frame, stacked.
void draw_graph(const History& history, const std::vector<TimeShare>& parts) {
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
        const History::Totals totals = history.between(frame, frame + 1);
        float height = 0;
        for (const TimeShare& part : parts) {
            const float bottom = std::round(height);
            height += size.y * static_cast<float>(share(part.time_in(totals), totals.bus.total()));
            if (std::round(height) == bottom || part.color == map_color::idle) continue;
            canvas.AddRectFilled({x_of(frame), corner.y + size.y - std::round(height)},
                                 {x_of(frame + 1), corner.y + size.y - bottom},
                                 gui_color(part.color));
        }
    }
    ImGui::Dummy(size);
    explain(fmt::format("The shares below, in each of the last {} frames.", History::length));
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

/// Behind the next figure.
void draw_gauge(const Statistic& statistic, double used) {
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const float second_line =
        fits_one_line(statistic.name, statistic.value) ? 0 : ImGui::GetTextLineHeightWithSpacing();
    const ImVec2 size{ImGui::GetContentRegionAvail().x,
                      ImGui::GetTextLineHeight() + 1 + second_line};
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y},
                         gui_color(map_color::idle));
    canvas.AddRectFilled(
        corner,
        {corner.x + std::round(size.x * static_cast<float>(std::min(used, 1.0))),
         corner.y + size.y},
        gui_color(statistic.tone == Statistic::Tone::warning ? 0x8C2C28 : 0x24523F));
}

void draw_statistic(const Statistic& statistic) {
    std::optional<Rgb> color;
    if (statistic.tone == Statistic::Tone::accent) color = accent_color;
    if (statistic.tone == Statistic::Tone::warning && !statistic.gauge) color = warning_color;
    ImGui::BeginGroup();
    if (statistic.gauge) draw_gauge(statistic, *statistic.gauge);
    if (statistic.swatch) swatch(*statistic.swatch);
    figure(statistic.name, statistic.value, color);
    ImGui::EndGroup();
    explain(statistic.help);
}

}  // namespace

void draw_statistics(App& app) {
    ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing,
                        {ImGui::GetStyle().ItemSpacing.x, ImGui::GetStyle().ItemSpacing.y / 2});
    for (const StatisticGroup& group : live_statistics(app.session, app.budget, app.flicker)) {
        heading(group.heading);
        if (!group.graph.empty()) draw_graph(app.session.history(), group.graph);
        for (const Statistic& statistic : group.rows) draw_statistic(statistic);
        if (!group.engine_loads.empty()) draw_engine_bars(group.engine_loads);
    }
    ImGui::PopStyleVar();
}

}  // namespace rasterlab
