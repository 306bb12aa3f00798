// Small things that several panels draw.
#pragma once

#include <optional>
#include <string_view>

#include "debugger/tints.hpp"
#include "window/gui.hpp"

namespace rasterlab {

inline constexpr Rgb warning_color = 0xFF8070;
inline constexpr Rgb accent_color = 0xFFD060;

/// The width of `count` characters.
float columns(float count);
float drawn_width(std::string_view text);

// Text is shown as it is: it is never a format string.
void label(std::string_view text);
void label(std::string_view text, Rgb color);
void dim_label(std::string_view text);
void heading(std::string_view text);
void tooltip(std::string_view text);
/// A tooltip of whole sentences, if the mouse rests on the last item.
void explain(std::string_view text);
/// The same, whatever the mouse is on.
void wrapped_tooltip(std::string_view text);
/// On as many lines as it takes.
void paragraph(std::string_view text, std::optional<Rgb> color = {});
/// At the right end of the line. Words that do not fit become "...".
void right_label(std::string_view text, std::optional<Rgb> color = {});
bool fits_one_line(std::string_view name, std::string_view value);
/// A name on the left and its value on the right, a line lower unless it `fits_one_line`.
void figure(std::string_view name, std::string_view value, std::optional<Rgb> color = {});
void swatch(Rgb color);
/// On as many lines as it takes.
void draw_legend(const Legend& legend);
/// The width of a button with this text.
float button_width(std::string_view text);
/// A button that stays lit while `selected`.
bool choice_button(const char* text, bool selected, float width = 0);
/// Keeps the next item on this line if `width` still fits. A negative `gap` is the usual one.
void same_line_if_room(float width, float gap = -1);
/// True when Enter is pressed; only then is `text` changed.
bool text_field(const char* id, std::string& text);

/// Where a grid of cells is on the screen.
struct Placement {
    /// `box` is relative to `origin`.
    Placement(ImVec2 origin, Rect box, Rect grid);

    [[nodiscard]] ImVec2 at(float x, float y) const;
    [[nodiscard]] ImVec2 centre_of(Point cell) const {
        return at(static_cast<float>(cell.x) + 0.5F, static_cast<float>(cell.y) + 0.5F);
    }
    /// The cell under the mouse, if no other window is in the way.
    [[nodiscard]] std::optional<Point> hovered() const;
    /// A ring, if `spot` is within the grid.
    void mark(ImVec2 spot, Rgb color) const;

    ImVec2 corner;
    ImVec2 size;
    Rect cells;
};

/// The rest of the current window, in whole pixels.
Rect room_left();
/// The largest box of `grid`'s shape in `room`, centred across.
Rect fit_grid(Rect grid, Rect room);

}  // namespace rasterlab
