#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "debugger/probe.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

/// Beyond this the faceplate costs more than it shows, and the renderer enlarges it.
constexpr int tallest_faceplate = 1200;
constexpr int largest_zoom = 64;

/// In pixels of the picture. While blanked, the beam is on its way back.
ImVec2 beam_spot(const Machine& machine, bool& retracing) {
    const Beam& beam = machine.beam();
    const VideoTiming& timing = beam.timing();
    const Point position = beam_position(machine);
    const auto ratio = [](int part, int whole) {
        return static_cast<float>(part) / static_cast<float>(whole);
    };
    const int blanking = timing.horizontal.blanking();
    const float across = position.x < blanking ? 1 - ratio(position.x, blanking)
                                               : ratio(position.x - blanking, timing.width());
    const Beam::Field& field = position.y >= beam.fields().back().blanking_line
                                   ? beam.fields().back()
                                   : beam.fields().front();
    const int scan = beam.scan_on(position.y);
    retracing = scan < 0 || position.x < blanking;
    const float down = scan < 0 ? 1 - ratio(position.y - field.blanking_line,
                                            field.first_line - field.blanking_line)
                                : ratio(2 * beam.row_of(scan) + 1, 2 * timing.height());
    return {across * static_cast<float>(timing.width()),
            down * static_cast<float>(timing.height())};
}

void mark_underflow(const Machine& machine, const Placement& place) {
    Rect run;
    const auto flush = [&] {
        ImGui::GetWindowDrawList()->AddRectFilled(
            place.at(static_cast<float>(run.left()), static_cast<float>(run.top())),
            place.at(static_cast<float>(run.right()), static_cast<float>(run.bottom())),
            gui_color(map_color::underflow, 150));
    };
    for_each_recent_underflow(machine, [&](int scan, int left, int right) {
        const int row = machine.beam().row_of(scan);
        if (row != run.y || left != run.right()) {
            flush();
            run = {left, row, 0, 1};
        }
        run.width += right - left;
    });
    flush();
}

/// In a frame, so that it is plain where they go.
void feed_pointer(App& app, const Placement& place) {
    // Two thin frames, as releases of Dear ImGui disagree on which argument is the thickness.
    for (const float inset : {0.0F, 1.0F}) {
        ImGui::GetWindowDrawList()->AddRect(
            {place.corner.x + inset, place.corner.y + inset},
            {place.corner.x + place.size.x - inset, place.corner.y + place.size.y - inset},
            gui_color(accent_color));
    }
    app.point_at(place.hovered(),
                 (ImGui::IsMouseDown(ImGuiMouseButton_Left) ? InputState::left : 0) |
                     (ImGui::IsMouseDown(ImGuiMouseButton_Right) ? InputState::right : 0) |
                     (ImGui::IsMouseDown(ImGuiMouseButton_Middle) ? InputState::middle : 0));
}

/// The beam, the breakpoints and the probe.
void draw_marks(App& app, const Placement& place) {
    const Machine& machine = app.session.machine();
    const Beam& beam = machine.beam();
    const int blanking = beam.timing().horizontal.blanking();
    if (app.marks_underflow) mark_underflow(machine, place);
    if (app.session.paused() || (app.pacer.slowdown > 1 && !app.pacer.fast_forward)) {
        bool retracing = false;
        const ImVec2 spot = beam_spot(machine, retracing);
        place.mark(place.at(spot.x, spot.y), retracing ? map_color::scanout : 0xFFFFFF);
    }
    const Breakpoints& breakpoints = app.session.breakpoints();
    if (breakpoints.pixel) {
        if (const auto point = screen_point_of(machine, {breakpoints.layer, *breakpoints.pixel}))
            place.mark(place.centre_of(*point), warning_color);
    }
    if (breakpoints.beam && beam.scan_on(breakpoints.beam->y) >= 0) {
        place.mark(place.centre_of({breakpoints.beam->x - blanking,
                                    beam.row_of(beam.scan_on(breakpoints.beam->y))}),
                   accent_color);
    }
    if (app.input_goes_to_program()) {
        feed_pointer(app, place);
        return;
    }
    const std::optional<Point> pixel = place.hovered();
    if (!pixel) return;
    app.hovered_pixel = source_at(machine, *pixel).pixel;
    app.hovered_beam =
        Point{blanking + pixel->x, beam.line_reaching(pixel->y, pixel->y % beam.timing().fields())};
    if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) tooltip(probe_screen(app.session, *pixel));
}

}  // namespace

void PictureView::draw(App& app) {
    if (app.session.replaying()) return;
    if (app.session.machine().config().video.stereo) {
        draw_pair(app);
    } else if (app.view == View::crt) {
        draw_crt(app);
    } else {
        draw_pixels(app);
    }
}

/// The eyes' fields in turn would be a flashing light.
void PictureView::draw_pair(App& app) {
    if (ImGui::RadioButton("Side by side", !is_anaglyph_)) is_anaglyph_ = false;
    ImGui::SameLine();
    if (ImGui::RadioButton("Anaglyph, for red and cyan glasses", is_anaglyph_)) is_anaglyph_ = true;
    const StereoPair& pair = app.session.stereo_pair();
    if (pair.is_empty()) return;
    texture_.load(app.gui, is_anaglyph_ ? pair.anaglyph() : pair.side_by_side());
    shown_ = {-1, {}, {}, 0, 0};
    VideoTiming both = app.session.machine().config().timing;
    const int pictures = is_anaglyph_ ? 1 : 2;
    both.aspect = pictures * both.aspect_ratio();
    Rect box = fit_picture(both, room_left().width, room_left().height);
    const Placement all(ImGui::GetCursorScreenPos(), box, {0, 0, 1, 1});
    texture_.draw(all.corner, all.size);
    box.width /= pictures;
    draw_marks(app,
               Placement(ImGui::GetCursorScreenPos(), box, {0, 0, both.width(), both.height()}));
}

void PictureView::draw_crt(App& app) {
    const Machine& machine = app.session.machine();
    const VideoTiming& timing = machine.config().timing;
    const Rect box = fit_picture(timing, room_left().width, room_left().height);
    const int shrink = static_cast<int>(ceil_div(box.height, tallest_faceplate));
    const Rect size{0, 0, std::max(1, box.width / shrink), box.height / shrink};
    const decltype(shown_) wanted{app.session.generation(), machine.now(), app.look(), size.width,
                                  size.height};
    if (std::exchange(shown_, wanted) != wanted)
        texture_.load(app.gui, app.monitor.render(app.look(), size));
    const Placement place(ImGui::GetCursorScreenPos(), box,
                          {0, 0, timing.width(), timing.height()});
    texture_.draw(place.corner, place.size);
    draw_marks(app, place);
}

/// The wheel zooms about the mouse, and dragging pans.
void PictureView::zoom_and_pan(Rect picture, Rect room) {
    const ImGuiIO& io = ImGui::GetIO();
    const int fitting = std::min(room.width / picture.width, room.height / picture.height);
    const auto move_by = [&](ImVec2 pixels, int zoom) {
        centre_.x += pixels.x / static_cast<float>(zoom * picture.width);
        centre_.y += pixels.y / static_cast<float>(zoom * picture.height);
    };
    if (!ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByActiveItem)) return;
    if (zoom_ > 0 && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 0))
        move_by({-io.MouseDelta.x, -io.MouseDelta.y}, zoom_);
    if (io.MouseWheel == 0) return;
    const ImVec2 origin = ImGui::GetCursorScreenPos();
    const ImVec2 off_centre{io.MousePos.x - origin.x - static_cast<float>(room.width) / 2,
                            io.MousePos.y - origin.y - static_cast<float>(room.height) / 2};
    const int before = std::max({zoom_, fitting, 1});
    move_by(off_centre, before);
    zoom_ = io.MouseWheel > 0 ? std::min(zoom_ == 0 && fitting == 0 ? 1 : 2 * before, largest_zoom)
                              : zoom_ / 2;
    if (zoom_ <= fitting) zoom_ = 0;
    if (zoom_ > 0) move_by({-off_centre.x, -off_centre.y}, zoom_);
}

void PictureView::draw_pixels(App& app) {
    std::optional<TintedPicture> tinted;
    if (app.tint != Tint::none) {
        tinted = tinted_screen(app.session, app.tint);
        draw_legend(tinted->legend);
    }
    const Grid<Rgb>& picture =
        tinted ? tinted->picture : app.session.machine().scanout().output().picture();
    const Rect room = room_left();
    if (!app.input_goes_to_program()) zoom_and_pan(picture.bounds(), room);
    const int zoom =
        zoom_ > 0 ? zoom_ : std::min(room.width / picture.width(), room.height / picture.height());
    Rect part = picture.bounds();
    Rect box = fit_grid(part, room);
    if (zoom > 0) {
        part.width = std::clamp(room.width / zoom, 1, picture.width());
        part.height = std::clamp(room.height / zoom, 1, picture.height());
        const auto first_shown = [](float& centre, int shown, int all) {
            const float half = static_cast<float>(shown) / 2 / static_cast<float>(all);
            centre = std::clamp(centre, half, 1 - half);
            return std::min(all - shown, static_cast<int>(std::lround((centre - half) *
                                                                      static_cast<float>(all))));
        };
        part.x = first_shown(centre_.x, part.width, picture.width());
        part.y = first_shown(centre_.y, part.height, picture.height());
        box = {(room.width - zoom * part.width) / 2, 0, zoom * part.width, zoom * part.height};
    }
    box.y = (room.height - box.height) / 2;
    Grid<Rgb> visible(part.width, part.height);
    for (int y = 0; y < part.height; ++y)
        std::copy_n(&picture[{part.x, part.y + y}], part.width, visible.row(y).begin());
    texture_.load(app.gui, visible);
    shown_ = {-1, {}, {}, 0, 0};
    // Marks count samples.
    const int k = app.session.machine().config().timing.width() / picture.width();
    const Placement place(ImGui::GetCursorScreenPos(), box,
                          {k * part.x, k * part.y, k * part.width, k * part.height});
    texture_.draw(place.corner, place.size);
    draw_marks(app, place);
    if (app.input_goes_to_program()) return;
    const std::string caption = fmt::format(" {}; the wheel zooms, dragging pans ",
                                            zoom > 0 ? fmt::format("{}:1", zoom) : "reduced");
    const ImVec2 corner = ImGui::GetCursorScreenPos();
    const ImVec2 extent = ImGui::CalcTextSize(caption.c_str());
    ImGui::GetWindowDrawList()->AddRectFilled(
        corner, {corner.x + extent.x, corner.y + extent.y + 2}, gui_color(0));
    dim_label(caption);
}

}  // namespace rasterlab
