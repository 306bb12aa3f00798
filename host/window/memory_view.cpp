#include <fmt/format.h>
#include <fmt/ranges.h>

#include "debugger/probe.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

void probe_if_hovered(App& app, const Placement& place, int buffer) {
    if (const auto pixel = place.hovered()) {
        app.hovered_pixel = pixel;
        tooltip(probe_buffer(app.session, buffer, *pixel));
    }
}

/// One plane in `size`, each cell as grey as its pixels are on average.
Grid<Rgb> plane_picture(const PixelStore& store, int plane, Rect size) {
    constexpr int samples = 2;
    Grid<Rgb> picture(size.width, size.height);
    store.visit([&](const auto& cells) {
        std::vector<int> source_x(to_size(samples) * to_size(size.width));
        for (int i = 0; i < int_size(source_x); ++i)
            source_x[to_size(i)] = i * cells.width() / int_size(source_x);
        for (int y = 0; y < samples * size.height; ++y) {
            const auto from = cells.row(y * cells.height() / (samples * size.height));
            const std::span<Rgb> to = picture.row(y / samples);
            for (std::size_t i = 0; i < source_x.size(); ++i)
                to[i / samples] +=
                    (Pixel{from[to_size(source_x[i])]} >> plane & 1U) != 0 ? 0x3F3F3FU : 0x080808U;
        }
    });
    return picture;
}

/// The number of columns that makes `count` tiles of `shape` largest.
int best_columns(int count, Rect shape, Rect room, int caption_height) {
    const auto tile_width = [&](int across) {
        return fit_grid(shape,
                        {0, 0, room.width / across,
                         room.height / static_cast<int>(ceil_div(count, across)) - caption_height})
            .width;
    };
    int best = 1;
    for (int across = 2; across <= count; ++across)
        best = tile_width(across) > tile_width(best) ? across : best;
    return best;
}

}  // namespace

void MemoryView::draw(App& app) {
    const FrameBuffer& memory = app.session.machine().memory();
    if (memory.layer(0).single() && part_ == Part::hidden) part_ = Part::shown;
    for (const auto& [name, part] : {std::pair{"Buffer on show", Part::shown},
                                     {"Hidden buffer", Part::hidden},
                                     {"Planes", Part::planes},
                                     {"Lookup table", Part::table}}) {
        if (part != Part::shown) same_line_if_room(columns(15));
        ImGui::BeginDisabled(part == Part::hidden && memory.layer(0).single());
        if (choice_button(name, part_ == part)) part_ = part;
        ImGui::EndDisabled();
    }
    if (part_ == Part::planes) {
        draw_planes(app);
    } else if (part_ == Part::table) {
        draw_table(app);
    } else {
        draw_buffer(app, part_ == Part::shown ? memory.shown_index() : memory.drawn_index());
    }
}

void MemoryView::draw_buffer(App& app, int buffer) {
    const Machine& machine = app.session.machine();
    const int offscreen_rows = machine.config().framebuffer.offscreen_rows;
    dim_label(offscreen_rows > 0
                  ? fmt::format("Through the table as it is now; {} off-screen rows below the line",
                                offscreen_rows)
                  : "Through the table as it is now");
    const PixelStore& store = buffer == machine.memory().shown_index() ? machine.memory().shown()
                                                                       : machine.memory().drawn();
    Grid<Rgb> picture(store.bounds().width, store.bounds().height);
    store.visit([&](const auto& cells) {
        machine.scanout().table().convert(cells.cells(), picture.cells().data());
    });
    textures_[0].load(app.gui, picture);
    const Placement place(ImGui::GetCursorScreenPos(), fit_grid(picture.bounds(), room_left()),
                          picture.bounds());
    textures_[0].draw(place.corner, place.size);
    const ImVec2 end = place.at(static_cast<float>(picture.width()),
                                static_cast<float>(machine.config().timing.height()));
    if (offscreen_rows > 0)
        ImGui::GetWindowDrawList()->AddRectFilled({place.corner.x, end.y - 1}, {end.x, end.y},
                                                  gui_color(accent_color));
    probe_if_hovered(app, place, buffer);
}

void MemoryView::draw_planes(App& app) {
    const FrameBuffer& memory = app.session.machine().memory();
    const int planes = app.session.machine().config().framebuffer.planes;
    if (plane_ >= planes) plane_ = -1;
    dim_label(plane_ < 0 ? "Of the buffer on show; a click enlarges one"
                         : "A click shows all planes again");
    const int count = plane_ < 0 ? planes : 1;
    const Rect room = room_left();
    const Rect shape = memory.shown().bounds();
    const auto caption_height = static_cast<int>(ImGui::GetTextLineHeightWithSpacing());
    const int across = best_columns(count, shape, room, caption_height);
    const Rect tile =
        fit_grid(shape, {0, 0, std::max(1, room.width / across - 4),
                         std::max(1, room.height / static_cast<int>(ceil_div(count, across)) -
                                         caption_height - 4)});
    const ImVec2 origin = ImGui::GetCursorScreenPos();
    const int enlarged = plane_;
    for (int i = 0; i < count; ++i) {
        const int plane = enlarged < 0 ? i : enlarged;
        const Placement place(origin,
                              {i % across * (tile.width + 4),
                               i / across * (tile.height + caption_height + 4) + caption_height,
                               tile.width, tile.height},
                              shape);
        ImGui::SetCursorScreenPos(
            {place.corner.x, place.corner.y - ImGui::GetTextLineHeight() - 1});
        label(fmt::format("plane {}", plane));
        textures_[to_size(i)].load(app.gui, plane_picture(memory.shown(), plane,
                                                          {0, 0, std::min(tile.width, shape.width),
                                                           std::min(tile.height, shape.height)}));
        textures_[to_size(i)].draw(place.corner, place.size);
        probe_if_hovered(app, place, memory.shown_index());
        if (place.hovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left))
            plane_ = enlarged < 0 ? plane : -1;
    }
}

void MemoryView::draw_table(App& app) {
    const LookupTable& table = app.session.machine().scanout().table();
    const ColorWiring& wiring = table.wiring();
    const int entries = wiring.table_entries();
    dim_label(entries == 0 ? "This machine has none: the planes drive the DACs"
                           : fmt::format("{} entries of {} bits a gun{}", entries, wiring.dac_bits,
                                         wiring.divided() ? "; each gun has its own" : ""));
    if (entries == 0) return;
    const int across = 1 << (std::bit_width(static_cast<unsigned>(entries)) / 2);
    Grid<Rgb> picture(across, entries / across);
    for (Pixel index = 0; index < picture.cells().size(); ++index)
        picture.cells()[index] = to_rgb(table.entry(index), wiring.dac_bits);
    textures_[0].load(app.gui, picture);
    const Placement place(ImGui::GetCursorScreenPos(), fit_grid(picture.bounds(), room_left()),
                          picture.bounds());
    textures_[0].draw(place.corner, place.size);
    ImGui::GetWindowDrawList()->AddRect(
        place.corner, {place.corner.x + place.size.x, place.corner.y + place.size.y},
        ImGui::GetColorU32(ImGuiCol_Border));
    if (const auto cell = place.hovered()) {
        const auto index = static_cast<Pixel>(cell->y * across + cell->x);
        tooltip(fmt::format("entry {}: {}", index, fmt::join(table.entry(index), ", ")));
    }
}

}  // namespace rasterlab
