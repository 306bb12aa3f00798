#include "window/views.hpp"

namespace rasterlab {
namespace {

constexpr int rate_count = map_rates_hz.size();
constexpr int planes_count = map_planes.size();

/// More planes are higher up.
float row_top(int index) {
    return static_cast<float>(planes_count - 1 - index);
}

void centred_text(ImVec2 centre, const std::string& text, ImU32 color) {
    const ImVec2 size = ImGui::CalcTextSize(text.c_str());
    ImGui::GetWindowDrawList()->AddText(
        {std::round(centre.x - size.x / 2), std::round(centre.y - size.y / 2)}, color,
        text.c_str());
}

void draw_axes(const Placement& place) {
    const ImU32 color = ImGui::GetColorU32(ImGuiCol_Text);
    const float line = ImGui::GetTextLineHeightWithSpacing();
    const int stride = place.size.x / rate_count < columns(3.6F) ? 2 : 1;
    for (int x = stride - 1; x < rate_count; x += stride)
        centred_text({place.centre_of({x, 0}).x, place.corner.y + place.size.y + line / 2},
                     std::to_string(map_rates_hz.at(to_size(x))), color);
    centred_text({place.corner.x + place.size.x / 2, place.corner.y + place.size.y + 1.5F * line},
                 rate_axis_text, color);
    for (int y = 0; y < planes_count; ++y)
        centred_text({place.corner.x - columns(2), place.at(0, row_top(y) + 0.5F).y},
                     std::to_string(map_planes.at(to_size(y))), color);
    centred_text({place.corner.x - columns(1), place.corner.y - line / 2}, "planes", color);
}

}  // namespace

void TradeOffView::update(const App& app) {
    const auto ask_for_next_row = [&] {
        if (rows_.size() == map_planes.size()) return;
        next_row_.ask([recipe = app.project.recipe(), machine = app.project.machine(),
                       planes = map_planes.at(rows_.size())] {
            return trade_offs_with(recipe, machine, planes);
        });
    };
    if (std::exchange(loads_, app.loads) != app.loads) {
        const std::string identity = map_identity(app.project.recipe(), app.project.machine());
        if (std::exchange(identity_, identity) != identity) {
            rows_.clear();
            ask_for_next_row();
        }
    }
    if (auto row = next_row_.take()) {
        rows_.push_back(std::move(*row));
        ask_for_next_row();
    }
}

void TradeOffView::draw_cells(const Placement& place) const {
    ImDrawList& canvas = *ImGui::GetWindowDrawList();
    const bool has_room_for_numbers = place.size.x / rate_count > columns(2.4F) &&
                                      place.size.y / planes_count > ImGui::GetTextLineHeight();
    for (int y = 0; y < int_size(rows_); ++y) {
        const std::vector<TradeOff>& row = rows_[to_size(y)];
        for (int x = 0; x < rate_count; ++x) {
            const TradeOff& cell = row[to_size(x)];
            const auto left = static_cast<float>(x);
            const ImVec2 first = place.at(left, row_top(y));
            const ImVec2 last = place.at(left + 1, row_top(y) + 1);
            canvas.AddRectFilled(first, {last.x - 1, last.y - 1}, gui_color(cell.color()));
            if (has_room_for_numbers)
                centred_text(place.at(left + 0.5F, row_top(y) + 0.5F), cell.label(),
                             gui_color(0xFFFFFF));
            if (is_flicker_edge(row, to_size(x)))
                canvas.AddRectFilled({first.x - 2, first.y}, {first.x + 1, last.y},
                                     gui_color(flicker_edge_color));
        }
    }
}

void TradeOffView::draw(App& app) {
    update(app);
    draw_legend(trade_off_legend());
    const int line = static_cast<int>(ImGui::GetTextLineHeightWithSpacing());
    const int margin = static_cast<int>(columns(4.5F));
    const Rect room = room_left();
    const Placement place(
        ImGui::GetCursorScreenPos(),
        {margin, line, std::max(1, room.width - margin), std::max(1, room.height - 3 * line)},
        {0, 0, rate_count, planes_count});
    draw_axes(place);
    draw_cells(place);
    const MachineConfig& machine = app.project.machine();
    const ImVec2 dot = place.at(
        static_cast<float>(place_on_axis(map_rates_hz, machine.mode().field_hz())),
        static_cast<float>(planes_count - place_on_axis(map_planes, machine.framebuffer.planes)));
    ImGui::GetWindowDrawList()->AddCircle(dot, columns(1.8F), gui_color(accent_color), 24,
                                          columns(0.4F));

    const std::optional<Point> cell = place.hovered();
    if (!cell) return;
    const auto row = to_size(planes_count - 1 - cell->y);
    if (row >= rows_.size()) {
        wrapped_tooltip("This is still being worked out.");
        return;
    }
    const TradeOff& trade_off = rows_[row][to_size(cell->x)];
    if (trade_off.fit == TradeOff::Fit::impossible) {
        wrapped_tooltip(trade_off.text);
        return;
    }
    wrapped_tooltip(trade_off.text + "\nA click moves the machine here.");
    if (ImGui::IsMouseClicked(ImGuiMouseButton_Left))
        app.load(app.project.request(), moved_to(app.project.recipe(), machine, map_planes.at(row),
                                                 map_rates_hz.at(to_size(cell->x)))
                                            .choice);
}

}  // namespace rasterlab
