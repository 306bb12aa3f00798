#include <fmt/format.h>

#include <algorithm>

#include "debugger/bus_map.hpp"
#include "debugger/fifo_levels.hpp"
#include "reports/text_format.hpp"
#include "reports/text_reports.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

void draw_legend(const MachineConfig& config) {
    for (const auto& [name, color] : {std::pair{"scan-out", map_color::scanout},
                                      {"refresh", map_color::refresh},
                                      {"drawing", map_color::drawing},
                                      {"host", map_color::host},
                                      {"row miss", map_color::row_miss},
                                      {"idle", map_color::idle},
                                      {"table write", map_color::table_write},
                                      {"swap", map_color::swap},
                                      {"underflow", map_color::underflow}}) {
        if (color == map_color::host && !config.host.present()) continue;
        if (color == map_color::row_miss && !has_row_misses(config)) continue;
        swatch(color);
        label(name);
        same_line_if_room(columns(15));
    }
}

/// The level along `line`, in a graph that lies under the map and shares its ticks.
void draw_fifo(const FifoLevels& levels, int capacity, int line, const Placement& map,
               float height) {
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
    dim_label(least ? fmt::format("FIFO along line {}: {} to {} of {}", line, *least, most,
                                  counted(capacity, "word"))
                    : fmt::format("FIFO along line {}: not known yet", line));
}

}  // namespace

void BusView::draw(App& app) {
    draw_legend(app.session.machine().config());
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
    ImGui::Checkbox("picture", &over_picture_);
    ImGui::PopStyleVar();

    const Grid<Rgb> map = draw_bus_map(app.session, over_picture_);
    texture_.load(app.gui, map);
    // The picture within the raster keeps its shape.
    const VideoTiming& timing = app.session.machine().config().timing;
    const double pixel_aspect =
        timing.aspect_ratio() * timing.height() * timing.scans_per_row() / timing.width();
    const FifoLevels levels(app.session);
    const float graph_height = 4 * ImGui::GetTextLineHeight();
    Rect room = room_left();
    if (levels.has_fifo()) {
        const float below =
            graph_height + ImGui::GetTextLineHeightWithSpacing() + ImGui::GetStyle().ItemSpacing.y;
        room.height = std::max(1, room.height - static_cast<int>(below));
    }
    const Rect box = fit_grid(
        {0, 0, std::max(1, static_cast<int>(map.width() * pixel_aspect)), map.height()}, room);
    const Placement place(ImGui::GetCursorScreenPos(), box, map.bounds());
    texture_.draw(place.corner, place.size);
    if (app.session.paused() || app.pacer.slowdown > 1)
        place.mark(place.centre_of(beam_position(app.session.machine())), 0xFFFFFF);
    if (const auto& breakpoint = app.session.breakpoints().beam)
        place.mark(place.centre_of(*breakpoint), accent_color);
    app.hovered_beam = place.hovered();
    if (app.hovered_beam) tooltip(describe_bus_point(app.session, *app.hovered_beam));
    if (!levels.has_fifo()) return;
    const int line = app.hovered_beam ? app.hovered_beam->y : levels.tightest_line();
    ImGui::Dummy(place.size);
    draw_fifo(levels, app.session.machine().fetch_rules().shape.fifo_words, line, place,
              graph_height);
}

}  // namespace rasterlab
