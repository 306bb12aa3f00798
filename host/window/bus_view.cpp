#include <fmt/format.h>

#include <algorithm>

#include "debugger/bus_map.hpp"
#include "debugger/fifo_levels.hpp"
#include "reports/rasterizer_report.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

void draw_owners_legend(const MachineConfig& config) {
    for (const auto& [color, name] : bus_map_legend(config).entries) {
        swatch(color);
        label(name);
        same_line_if_room(columns(15));
    }
}

/// The level along `line`, in a graph that lies under the map and shares its ticks.
void draw_fifo(const Machine& machine, const FifoLevels& levels, int line, const Placement& map,
               float height) {
    const int capacity = machine.fetch_rules().shape.fifo_words;
    const char* const name = machine.config().has_one_stream() ? "FIFO" : "The picture's FIFO";
    const ImVec2 corner{map.corner.x, ImGui::GetCursorScreenPos().y};
    const float bottom = corner.y + height;
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    canvas.AddRectFilled(corner, {corner.x + map.size.x, bottom}, gui_color(map_color::idle));
    const int width = static_cast<int>(map.size.x);
    const auto tick_at = [&](int x) {
        return static_cast<int>(std::int64_t{x} * map.cells.width / width);
    };
    std::optional<int> least;
    int most = 0;
    for (int x = 0; x < width; ++x) {
        // Of several ticks in one column of the screen, the lowest matters.
        std::optional<int> low;
        for (int tick = tick_at(x); tick == tick_at(x) || tick < tick_at(x + 1); ++tick) {
            const std::optional<int> level = levels.at({tick, line});
            if (!level) continue;
            low = std::min(*level, low.value_or(*level));
            most = std::max(most, *level);
        }
        if (!low) continue;
        least = std::min(*low, least.value_or(*low));
        const float left = corner.x + static_cast<float>(x);
        const float bar =
            std::ceil(height * static_cast<float>(*low) / static_cast<float>(capacity));
        if (bar > 0)
            canvas.AddRectFilled({left, bottom - bar}, {left + 1, bottom},
                                 gui_color(map_color::scanout));
    }
    ImGui::Dummy({1, height});
    dim_label(least ? fmt::format("{} along line {}: {} to {} of {}", name, line, *least, most,
                                  counted(capacity, "word"))
                    : fmt::format("{} along line {}: not known yet", name, line));
}

/// A bar for the time that each band takes, from the top one, against a line for what it has.
void draw_bands(const Machine& machine, Seconds allowed, const Placement& map, float height) {
    const std::span<const BandFetch::Band> bands = machine.bands();
    const auto time_of = [](const BandFetch::Band& band) { return band.end - band.start; };
    const Placement graph({map.corner.x, ImGui::GetCursorScreenPos().y},
                          {0, 0, static_cast<int>(map.size.x), static_cast<int>(height)},
                          {0, 0, std::max(1, int_size(bands)), 1});
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const auto across = static_cast<float>(graph.cells.width);
    canvas.AddRectFilled(graph.corner, graph.at(across, 1), gui_color(map_color::idle));
    ImGui::Dummy({1, height});
    if (bands.empty()) return;
    const auto worst = std::ranges::max_element(bands, {}, time_of);
    const Seconds full = std::max<Seconds>(1.25 * allowed, time_of(*worst));
    const auto level = [&](Seconds time) { return static_cast<float>(1 - time / full); };
    for (int number = 0; number < int_size(bands); ++number) {
        const BandFetch::Band& band = bands[to_size(number)];
        const ImVec2 top = graph.at(static_cast<float>(number), level(time_of(band)));
        const ImVec2 foot = graph.at(static_cast<float>(number + 1), 1);
        canvas.AddRectFilled(top, {std::max(foot.x, top.x + 1), foot.y},
                             gui_color(band_color(number, band)));
    }
    const ImVec2 end = graph.at(across, level(allowed));
    canvas.AddRectFilled({graph.corner.x, end.y}, {end.x, end.y + 1}, gui_color(0xFFFFFF));
    dim_label(fmt::format("{} of {} late; the worst, {}, takes {} of {}",
                          std::ranges::count(bands, true, &BandFetch::Band::late), bands.size(),
                          band_name(machine.config(), static_cast<int>(worst - bands.begin())),
                          time_text(time_of(*worst)), time_text(allowed)));
    if (const auto bar = graph.hovered())
        tooltip(describe_band(machine.config(), bar->x, bands[to_size(bar->x)]));
}

}  // namespace

void BusView::draw(App& app) {
    draw_owners_legend(app.session.machine().config());
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
    ImGui::Checkbox("picture", &over_picture_);
    ImGui::PopStyleVar();
    if (draws_in_banks(app.session.machine().config())) {
        ImGui::PushTextWrapPos();
        label(engines_off_map_text, accent_color);
        ImGui::PopTextWrapPos();
    }

    const Grid<Rgb> map = draw_bus_map(app.session, over_picture_);
    texture_.load(app.gui, map);
    const FifoLevels levels(app.session);
    const float graph_height = 4 * ImGui::GetTextLineHeight();
    Rect room = room_left();
    if (levels.has_fifo() || app.budget.band) {
        const float below =
            graph_height + ImGui::GetTextLineHeightWithSpacing() + ImGui::GetStyle().ItemSpacing.y;
        room.height = std::max(1, room.height - static_cast<int>(below));
    }
    const Rect box = fit_grid(
        {0, 0,
         std::max(1, static_cast<int>(map.width() *
                                      bus_map_stretch(app.session.machine().config().timing))),
         map.height()},
        room);
    const Placement place(ImGui::GetCursorScreenPos(), box, map.bounds());
    texture_.draw(place.corner, place.size);
    if (app.shows_beam())
        place.mark(place.centre_of(beam_position(app.session.machine())), 0xFFFFFF);
    if (const auto& breakpoint = app.session.breakpoints().beam)
        place.mark(place.centre_of(*breakpoint), accent_color);
    app.hovered_beam = place.hovered();
    if (app.hovered_beam) tooltip(describe_bus_point(app.session, *app.hovered_beam));
    if (!levels.has_fifo() && !app.budget.band) return;
    ImGui::Dummy(place.size);
    if (app.budget.band) {
        draw_bands(app.session.machine(), app.budget.band->time, place, graph_height);
        return;
    }
    const int line = app.hovered_beam ? app.hovered_beam->y : levels.tightest_line();
    draw_fifo(app.session.machine(), levels, line, place, graph_height);
}

}  // namespace rasterlab
