#include <fmt/format.h>
#include <fmt/ranges.h>

#include "debugger/memory_pictures.hpp"
#include "debugger/probe.hpp"
#include "reports/text_reports.hpp"
#include "window/views.hpp"
#include "window/widgets.hpp"

namespace rasterlab {
namespace {

void probe_pixel(App& app, int buffer, LayerPixel pixel) {
    app.hovered_pixel = pixel;
    tooltip(probe_buffer(app.session, buffer, pixel));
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

void MemoryView::draw_choices(const MachineConfig& config) {
    if (!config.layer(layer_).exists()) layer_ = 0;
    const Layer layer = config.layer(layer_);
    const bool cells = layer.kind == LayerKind::cells;
    struct Choice {
        const char* name;
        Part part;
        bool offered;  ///< by this machine
        bool enabled;  ///< for this layer
    };
    for (const auto& [name, part, offered, enabled] :
         {Choice{"Buffer on show", Part::shown, true, true},
          {"Hidden buffer", Part::hidden, true, layer.buffers > 1},
          {"Third buffer", Part::third, config.layer(0).buffers > 2, layer.buffers > 2},
          {"Planes", Part::planes, true, true},
          {"Lookup table", Part::table, true, true},
          {"Map", Part::map, config.has_cells(), cells},
          {"Tiles", Part::tiles, config.has_cells(), true},
          {"Sprites", Part::sprites, config.sprites.count > 0, true},
          {"Z-buffer", Part::depth, config.framebuffer.depth_bits > 0, layer_ == 0}}) {
        if (part_ == part && !(offered && enabled)) part_ = Part::shown;
        if (!offered) continue;
        if (part != Part::shown) same_line_if_room(drawn_width(name) + columns(2));
        ImGui::BeginDisabled(!enabled);
        if (choice_button(name, part_ == part)) part_ = part;
        ImGui::EndDisabled();
    }
    const std::vector<int> numbers = config.layer_numbers();
    if (numbers.size() == 1) return;
    for (const int number : numbers) {
        if (number != 0) same_line_if_room(columns(12));
        if (!choice_button(layer_name(number).c_str(), layer_ == number)) continue;
        layer_ = number;
        const Layer chosen = config.layer(number);
        if (part_ == Part::hidden || part_ == Part::third || part_ == Part::depth ||
            (part_ == Part::map && chosen.kind != LayerKind::cells))
            part_ = Part::shown;
    }
}

void MemoryView::draw(App& app) {
    draw_choices(app.session.machine().config());
    const LayerStore& store = app.session.machine().memory().layer(layer_);
    // With all three in use, drawing waits in the one that is in line.
    const int drawn = store.drawn_index() % store.buffers();  // as the left eye's
    const int hidden =
        drawn != store.shown_index() ? drawn : (store.shown_index() + 1) % store.buffers();
    switch (part_) {
        case Part::shown: draw_buffer(app, store.shown_index()); break;
        case Part::hidden: draw_buffer(app, hidden); break;
        case Part::third: draw_buffer(app, 0 + 1 + 2 - store.shown_index() - hidden); break;
        case Part::planes: draw_planes(app); break;
        case Part::table: draw_table(app); break;
        case Part::map: draw_map(app); break;
        case Part::tiles: draw_patterns(app, PatternKind::tile); break;
        case Part::sprites: draw_patterns(app, PatternKind::sprite); break;
        case Part::depth: draw_depth(app); break;
    }
}

Placement MemoryView::show(App& app, const Grid<Rgb>& picture, double aspect) {
    textures_[0].load(app.gui, picture);
    const Rect shape{0, 0, std::max(1, static_cast<int>(picture.width() * aspect)),
                     picture.height()};
    const Placement place(ImGui::GetCursorScreenPos(), fit_grid(shape, room_left()),
                          picture.bounds());
    textures_[0].draw(place.corner, place.size);
    ImGui::GetWindowDrawList()->AddRect(
        {place.corner.x - 1, place.corner.y - 1},
        {place.corner.x + place.size.x + 1, place.corner.y + place.size.y + 1},
        ImGui::GetColorU32(ImGuiCol_Border));
    return place;
}

void MemoryView::draw_buffer(App& app, int buffer) {
    const Machine& machine = app.session.machine();
    const MachineConfig& config = machine.config();
    const Grid<Rgb> picture = layer_picture(machine, layer_, buffer);
    const bool overhangs =
        (layer_ == 0 || layer_ == window_layer) &&
        config.framebuffer.offscreen_rows + config.framebuffer.offscreen_columns > 0;
    dim_label(fmt::format(
        "{} x {}, {}{}{}", picture.width(), picture.height(),
        layer_ == window_layer ? "a colour for each ID" : "through the table as it is now",
        overhangs ? "; off the screen beyond the line" : "",
        config.draws_in_bands() ? "; what the list draws, as no buffer holds it" : ""));
    const Placement place = show(app, picture, 1.0 * config.video.scale_x / config.video.scale_y);
    if (overhangs) {
        ImGui::GetWindowDrawList()->AddRect(place.corner,
                                            place.at(static_cast<float>(config.picture_width()),
                                                     static_cast<float>(config.picture_height())),
                                            gui_color(accent_color));
    }
    if (const auto pixel = place.hovered()) probe_pixel(app, buffer, {layer_, *pixel});
}

void MemoryView::draw_depth(App& app) {
    const Machine& machine = app.session.machine();
    const VideoConfig& video = machine.config().video;
    const int buffer = machine.memory().drawn_index();
    const TintedPicture depths = depth_picture(app.session.pixels().depths(buffer));
    draw_legend(depths.legend);
    if (const auto pixel = show(app, depths.picture, 1.0 * video.scale_x / video.scale_y).hovered())
        probe_pixel(app, buffer, {0, *pixel});
}

void MemoryView::draw_map(App& app) {
    const Machine& machine = app.session.machine();
    const FramebufferConfig& buffer = machine.config().framebuffer;
    const Grid<Rgb> map = map_picture(machine, layer_);
    dim_label(fmt::format("{} x {} cells, a colour for each tile", map.width(), map.height()));
    if (const auto cell = show(app, map, 1.0 * buffer.cell_width / buffer.cell_height).hovered())
        probe_pixel(app, machine.memory().layer(layer_).shown_index(),
                    {layer_, {cell->x * buffer.cell_width, cell->y * buffer.cell_height}});
}

void MemoryView::draw_patterns(App& app, PatternKind kind) {
    const Machine& machine = app.session.machine();
    int layer = layer_;
    for (const int number : machine.config().layer_numbers()) {
        if (!machine.memory().layer(layer).has_cells()) layer = number;
    }
    dim_label(kind == PatternKind::tile
                  ? "From tile 0; those that take their cell's colours are white"
                  : "From sprite 0, which is in front");
    const Rect room = room_left();
    const PatternSheet sheet(machine, kind, layer, 1.0 * room.width / room.height);
    const auto point = show(app, sheet.picture()).hovered();
    if (const auto text = point ? sheet.describe(*point) : std::nullopt) tooltip(*text);
}

void MemoryView::draw_planes(App& app) {
    const LayerStore& memory = app.session.machine().memory().layer(layer_);
    const int planes = app.session.machine().config().layer(layer_).planes;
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
        if (const auto pixel = place.hovered())
            probe_pixel(app, memory.shown_index(), {layer_, *pixel});
        if (place.hovered() && ImGui::IsMouseClicked(ImGuiMouseButton_Left))
            plane_ = enlarged < 0 ? plane : -1;
    }
}

void MemoryView::draw_table(App& app) {
    const Machine& machine = app.session.machine();
    const bool of_windows = layer_ == 0 || layer_ == window_layer;
    const Pixel windows = of_windows ? Pixel{1} << machine.config().framebuffer.window_bits : 1;
    if (window_ >= windows) window_ = 0;
    for (Pixel id = 0; windows > 1 && id < windows; ++id) {
        if (id > 0) same_line_if_room(columns(7));
        if (choice_button(fmt::format("ID {}", id).c_str(), window_ == id)) window_ = id;
    }
    const LookupTables& tables = machine.scanout().tables();
    const LookupTable& table = of_windows ? tables.of_window(window_) : tables.of_layer(layer_);
    const ColorWiring& wiring = table.wiring();
    const int entries = wiring.table_entries();
    dim_label(entries == 0 ? "There is none: the planes drive the DACs"
                           : fmt::format("{} entries of {} bits a gun{}", entries, wiring.dac_bits,
                                         wiring.divided() ? "; each gun has its own" : ""));
    if (entries == 0) return;
    const int across = 1 << (std::bit_width(static_cast<unsigned>(entries)) / 2);
    Grid<Rgb> picture(across, entries / across);
    for (Pixel index = 0; index < picture.cells().size(); ++index)
        picture.cells()[index] = to_rgb(table.entry(index), wiring.dac_bits);
    if (const auto cell = show(app, picture).hovered()) {
        const auto index = static_cast<Pixel>(cell->y * across + cell->x);
        tooltip(fmt::format("entry {}: {}", index, fmt::join(table.entry(index), ", ")));
    }
}

}  // namespace rasterlab
