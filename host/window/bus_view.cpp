#include "debugger/bus_map.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {

void BusView::draw(App& app) {
    for (const auto& [name, color] : {std::pair{"scan-out", map_color::scanout},
                                      {"refresh", map_color::refresh},
                                      {"drawing", map_color::drawing},
                                      {"idle", map_color::idle},
                                      {"table write", map_color::table_write},
                                      {"swap", map_color::swap},
                                      {"underflow", map_color::underflow}}) {
        swatch(color);
        label(name);
        same_line_if_room(columns(15));
    }
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, 0});
    ImGui::Checkbox("picture", &over_picture_);
    ImGui::PopStyleVar();

    const Grid<Rgb> map = draw_bus_map(app.session, over_picture_);
    texture_.load(app.gui, map);
    // The picture within the raster keeps its shape.
    const VideoTiming& timing = app.session.machine().config().timing;
    const double pixel_aspect =
        timing.aspect_ratio() * timing.height() * timing.scans_per_row() / timing.width();
    const Rect box =
        fit_grid({0, 0, std::max(1, static_cast<int>(map.width() * pixel_aspect)), map.height()},
                 room_left());
    const Placement place(ImGui::GetCursorScreenPos(), box, map.bounds());
    texture_.draw(place.corner, place.size);
    if (app.session.paused() || app.pacer.slowdown > 1)
        place.mark(place.centre_of(beam_position(app.session.machine())), 0xFFFFFF);
    if (const auto& breakpoint = app.session.breakpoints().beam)
        place.mark(place.centre_of(*breakpoint), accent_color);
    app.hovered_beam = place.hovered();
    if (app.hovered_beam) tooltip(describe_bus_point(app.session, *app.hovered_beam));
}

}  // namespace rasterlab
