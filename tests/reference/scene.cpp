#include "reference/scene.hpp"

#include <algorithm>

namespace rasterlab::reference {

Scene::Scene(const MachineConfig& config, const Raster& raster)
    : tiles(to_size(config.framebuffer.tiles)),
      sprites(to_size(config.sprites.count)),
      config_(config),
      raster_(raster) {
    Point largest;
    for (const int number : config.layer_numbers()) {
        const LineFormat format(config, number);
        const Layer& own = format.layer;
        const Wiring wiring = own.kind == LayerKind::runs
                                  ? Wiring(config.memory, own.width, own.planes, Layout::packed)
                                  : format.wiring;
        const auto rows = static_cast<int>(ceil_div(own.rows, format.unit_rows));
        layers_.emplace(
            number, LayerState{banks.size() + (own.buffers > 1 ? 1 : 0), History(banks.size())});
        for (int buffer = 0; buffer < own.buffers * own.eyes; ++buffer) {
            banks.emplace_back(wiring, rows);
            shown_maps_.emplace_back(wiring.width, rows);
            bank_layers_.push_back(number);
        }
        largest = {std::max(largest.x, own.width), std::max(largest.y, own.rows)};
    }
    const int depth_bits = config.framebuffer.depth_bits;
    banks.emplace_back(Wiring(config.memory, config.buffer_width(), depth_bits, Layout::packed),
                       depth_bits > 0 ? config.buffer_rows() : 0);
    banks.emplace_back(Wiring(config.memory, largest.x, 1, Layout::packed), largest.y);
}

void Scene::scroll(int number, Point origin) {
    const Layer own = config_.layer(number);
    layer(number == window_layer ? 0 : number).scroll = {wrap(origin.x, own.width),
                                                         wrap(origin.y, own.rows)};
}

MapCell Scene::cell(int number, std::size_t bank, Point place) const {
    return CellCode(config_, number).unpack(shown_maps_[bank][place]);
}

Pixel Scene::pixel(int number, std::size_t bank, Point at) const {
    const Layer own = config_.layer(number);
    if (own.kind != LayerKind::cells) return banks[bank].pixel(at);
    const int width = config_.framebuffer.cell_width;
    const int height = config_.framebuffer.cell_height;
    const MapCell shown = cell(number, bank, {at.x / width, at.y / height});
    const Pattern& tile = tiles[to_size(shown.tile)];
    int column = at.x % width;
    int row = at.y % height;
    if (shown.flips % 2 == 1) column = width - 1 - column;
    if (shown.flips / 2 % 2 == 1) row = height - 1 - row;
    if (shown.flips >= 4) std::swap(column, row);
    const std::size_t index = to_size(row * width + column);
    if (tile.opaque.empty() || tile.opaque[index] == 0) return shown.background;
    return tile.values.empty() ? shown.color : tile.values[index] & low_bits(own.planes);
}

Pixel Scene::pixel(const LineSource& line, int x) const {
    return pixel(line.layer, line.bank,
                 {(line.origin.x + x) % config_.layer(line.layer).width, line.origin.y});
}

Rect Scene::part_of(int number, FieldId id) const {
    const Layer own = config_.layer(number);
    const Point position = layer(number).position.at(fetch_begins(id));
    return intersect({position.x, position.y, own.width, own.rows},
                     {0, 0, config_.picture_width(), config_.picture_height()});
}

LineSource Scene::line_of(int number, FieldId id, int row) const {
    const Layer own = config_.layer(number);
    const Point position = layer(number).position.at(fetch_begins(id));
    const Point scroll = layer(number == window_layer ? 0 : number).scroll;
    const Rect part = part_of(number, id);
    const std::size_t fields_before = to_size(id.frame) * raster_.fields.size() + id.field;
    return {number,
            layer(number).shown.at(fetch_begins(id)) +
                fields_before % to_size(own.eyes) * to_size(own.buffers),
            {wrap(part.x - position.x + scroll.x, own.width),
             wrap(row - position.y + scroll.y, own.rows)},
            part.x,
            part.width};
}

bool Scene::shows(int number, FieldId id, std::size_t bank, int y) const {
    const Rect part = part_of(number, id);
    for (int row = part.top(); row < part.bottom(); ++row) {
        const LineSource line = line_of(number, id, row);
        if (line.bank == bank && line.origin.y == y) return true;
    }
    return false;
}

}  // namespace rasterlab::reference
