#include "surfaces/layer_store.hpp"

#include "surfaces/word_layout.hpp"

namespace rasterlab {

LayerStore::LayerStore(const MachineConfig& config, int layer)
    : code_(config, layer),
      cell_size_{config.framebuffer.cell_width, config.framebuffer.cell_height} {
    const Layer own = config.layer(layer);
    buffers_ = own.exists() ? own.buffers : 0;
    for (int i = 0; i < buffers_ * own.eyes; ++i) {
        pixels_.emplace_back(own.width, own.rows, own.planes);
        if (own.kind != LayerKind::cells) continue;
        const WordLayout map = WordLayout::of_layer(config, layer);
        maps_.emplace_back(map.width(), map.rows(), map.planes());
    }
    drawn_ = buffers() > 1 ? 1 : 0;
}

void LayerStore::queue() {
    queued_ = drawn_;
    if (buffers() == max_buffers) drawn_ = 0 + 1 + 2 - shown_ - queued_;
}

void LayerStore::flip() {
    if (drawn_ == queued_) drawn_ = shown_;
    shown_ = queued_;
}

std::vector<Point> LayerStore::cells_showing(int buffer, int tile) const {
    std::vector<Point> places;
    maps_[to_size(buffer)].visit([&](const auto& map) {
        for (int y = 0; y < map.height(); ++y) {
            for (int x = 0; x < map.width(); ++x) {
                if (code_.unpack(map[{x, y}]).tile == tile) places.push_back({x, y});
            }
        }
    });
    return places;
}

void LayerStore::render(int buffer, Point place, const Pattern& tile, Instant time) {
    PixelStore& store = pixels_[to_size(buffer)];
    const MapCell own = cell(buffer, place);
    const Rect box =
        intersect({place.x * cell_size_.x, place.y * cell_size_.y, cell_size_.x, cell_size_.y},
                  store.bounds());
    const auto value_at = [&, all_planes = store.all_planes()](Point at) {
        const Point from = before_flips(at, cell_size_, own.flips);
        const std::size_t dot = to_size(from.y * cell_size_.x + from.x);
        if (tile.opaque.empty() || tile.opaque[dot] == 0) return own.background;
        return tile.values.empty() ? own.color : tile.values[dot] & all_planes;
    };
    store.visit([&]<typename Cell>(Grid<Cell>& grid) {
        for (int y = 0; y < box.height; ++y) {
            store.change_times()[to_size(box.y + y)] = time;
            for (int x = 0; x < box.width; ++x)
                grid[{box.x + x, box.y + y}] = static_cast<Cell>(value_at({x, y}));
        }
    });
}

}  // namespace rasterlab
