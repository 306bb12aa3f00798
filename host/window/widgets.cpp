#include "window/widgets.hpp"

#include <array>
#include <cmath>

namespace rasterlab {

float columns(float count) {
    return count * ImGui::CalcTextSize("0").x;
}

float drawn_width(std::string_view text) {
    return ImGui::CalcTextSize(std::string(text).c_str()).x;
}

void label(std::string_view text) {
    want_glyphs(text);
    ImGui::TextUnformatted(text.empty() ? "" : std::to_address(text.begin()),
                           text.empty() ? nullptr : std::to_address(text.end()));
}

void label(std::string_view text, Rgb color) {
    ImGui::PushStyleColor(ImGuiCol_Text, gui_color(color));
    label(text);
    ImGui::PopStyleColor();
}

void dim_label(std::string_view text) {
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(ImGuiCol_TextDisabled));
    label(text);
    ImGui::PopStyleColor();
}

void heading(std::string_view text) {
    ImGui::Spacing();
    label(text, 0x80B8F0);
}

void tooltip(std::string_view text) {
    ImGui::BeginTooltip();
    label(text);
    ImGui::EndTooltip();
}

void explain(std::string_view text) {
    if (ImGui::IsItemHovered() && !ImGui::IsAnyItemActive()) wrapped_tooltip(text);
}

void wrapped_tooltip(std::string_view text) {
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(columns(52));
    label(text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void paragraph(std::string_view text, std::optional<Rgb> color) {
    ImGui::PushTextWrapPos();
    if (color) {
        label(text, *color);
    } else {
        label(text);
    }
    ImGui::PopTextWrapPos();
}

float button_width(std::string_view text) {
    return drawn_width(text) + 2 * ImGui::GetStyle().FramePadding.x;
}

bool fits_one_line(std::string_view name, std::string_view value) {
    return drawn_width(name) + ImGui::GetStyle().ItemSpacing.x + drawn_width(value) <=
           ImGui::GetContentRegionAvail().x;
}

void right_label(std::string_view text, std::optional<Rgb> color) {
    const float room = ImGui::GetContentRegionAvail().x;
    std::string value(text);
    for (std::size_t end = text.size(); drawn_width(value) > room && end != 0;) {
        end = text.find_last_of(' ', end - 1);
        if (end == std::string_view::npos) end = 0;
        value = std::string(text.substr(0, end)) + "...";
    }
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, room - drawn_width(value)));
    if (color) {
        label(value, *color);
    } else {
        label(value);
    }
}

void figure(std::string_view name, std::string_view value, std::optional<Rgb> color) {
    const bool one_line = fits_one_line(name, value);
    dim_label(name);
    if (one_line) ImGui::SameLine();
    right_label(value, color);
}

void swatch(Rgb color) {
    const float side = ImGui::GetTextLineHeight();
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    ImGui::GetWindowDrawList()->AddRectFilled(
        {corner.x, corner.y + 2}, {corner.x + side - 3, corner.y + side - 1}, gui_color(color));
    ImGui::Dummy({side - 3, side});
    ImGui::SameLine(0, columns(0.7F));
}

bool choice_button(const char* text, bool selected, float width) {
    for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered})
        ImGui::PushStyleColor(part,
                              ImGui::GetStyleColorVec4(selected ? ImGuiCol_ButtonActive : part));
    const bool pressed = ImGui::Button(text, {width, 0});
    ImGui::PopStyleColor(2);
    return pressed;
}

void same_line_if_room(float width, float gap) {
    ImGui::SameLine(0, gap);
    if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

void draw_legend(const Legend& legend) {
    label(legend.title);
    for (const Legend::Entry& entry : legend.entries) {
        same_line_if_room(drawn_width(entry.name) + columns(3), columns(1.5F));
        swatch(entry.color);
        label(entry.name);
    }
}

bool text_field(const char* id, std::string& text) {
    constexpr std::size_t room_to_type = 4096;
    std::vector<char> buffer(text.size() + room_to_type);
    text.copy(buffer.data(), text.size());
    const bool entered =
        ImGui::InputText(id, buffer.data(), buffer.size(),
                         ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
    want_glyphs(buffer.data());
    if (entered) text = buffer.data();
    return entered;
}

Placement::Placement(ImVec2 origin, Rect box, Rect grid)
    : corner(origin.x + static_cast<float>(box.x), origin.y + static_cast<float>(box.y)),
      size(static_cast<float>(box.width), static_cast<float>(box.height)),
      cells(grid) {}

ImVec2 Placement::at(float x, float y) const {
    return {std::round(corner.x + (x - static_cast<float>(cells.x)) * size.x /
                                      static_cast<float>(cells.width)),
            std::round(corner.y + (y - static_cast<float>(cells.y)) * size.y /
                                      static_cast<float>(cells.height))};
}

std::optional<Point> Placement::hovered() const {
    if (!ImGui::IsWindowHovered() ||
        !ImGui::IsMouseHoveringRect(corner, {corner.x + size.x, corner.y + size.y}))
        return std::nullopt;
    const auto cell = [](float offset, float length, int count) {
        return std::min(count - 1, static_cast<int>(offset / length * static_cast<float>(count)));
    };
    const ImVec2 mouse = ImGui::GetMousePos();
    return Point{cells.x + cell(mouse.x - corner.x, size.x, cells.width),
                 cells.y + cell(mouse.y - corner.y, size.y, cells.height)};
}

void Placement::mark(ImVec2 spot, Rgb color) const {
    const float radius = columns(1);
    if (spot.x < corner.x - 1 || spot.y < corner.y - 1 || spot.x > corner.x + size.x + 1 ||
        spot.y > corner.y + size.y + 1)
        return;
    ImGui::GetWindowDrawList()->AddCircle(spot, radius, gui_color(0), 20, radius / 2);
    ImGui::GetWindowDrawList()->AddCircle(spot, radius, gui_color(color), 20, radius / 4);
}

Rect room_left() {
    const ImVec2 room = ImGui::GetContentRegionAvail();
    return {0, 0, std::max(1, static_cast<int>(room.x)), std::max(1, static_cast<int>(room.y))};
}

Rect fit_grid(Rect grid, Rect room) {
    const double scale = std::min(1.0 * room.width / grid.width, 1.0 * room.height / grid.height);
    const int width = std::max(1, static_cast<int>(grid.width * scale));
    return {room.x + (room.width - width) / 2, room.y, width,
            std::max(1, static_cast<int>(grid.height * scale))};
}

}  // namespace rasterlab
