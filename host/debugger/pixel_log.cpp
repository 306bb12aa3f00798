#include "debugger/pixel_log.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace rasterlab {

PixelLog::PixelLog(const Machine& machine)
    : machine_(machine), drawn_(machine.memory().drawn_index()) {
    const WordLayout layout = WordLayout::of_layer(machine.config(), 0);
    const Rect depth = machine.memory().depth().bounds();
    buffers_.assign(to_size(machine.config().layer(0).all_buffers()),
                    {{layout.width(), layout.rows()}, {{depth.width, depth.height}}});
}

void PixelLog::note_drawn_buffer() {
    const int before = std::exchange(drawn_, machine_.memory().drawn_index());
    if (before == drawn_) return;
    Buffer& buffer = buffers_[to_size(drawn_)];
    if (machine_.config().draws_in_bands()) {
        std::ranges::fill(buffer.depths.values.cells(), 0);
        buffer.depths.clear_value = 0;
    } else {
        buffer.depths = buffers_[to_size(before)].depths;
    }
    for (Place& place : buffer.places.cells()) place.writes = 0;
}

void PixelLog::note_depths(const AccessRun& run, bool clears) {
    Depths& depths = buffers_[to_size(drawn_)].depths;
    machine_.memory().depth().read(run.first, ~Pixel{0},
                                   {&depths.values[run.first], to_size(run.width)});
    if (clears) depths.clear_value = depths.values[run.first];
}

void PixelLog::note(const AccessRun& run, bool clears) {
    if (run.writes == 0 || run.width <= 0) return;
    if (run.surface == Surface::depth) note_depths(run, clears);
    if (run.surface != Surface::picture || run.layer != 0) return;
    // Engines that take whole primitives each clear for themselves.
    std::int16_t engine = clears ? no_engine : static_cast<std::int16_t>(run.engine);
    if (machine_.config().rasterizer.partition == Partition::regions) engine = in_bucket;
    Place* const places = &buffers_[to_size(run.buffer)].places[run.first];
    for (int i = 0; i < run.width; ++i) {
        if (run.coverage != nullptr && run.coverage[i] == 0) continue;
        Place& place = places[i];
        place.engine = engine;
        if (clears) {
            place.writes = 0;
        } else if (place.writes > 0 && (place.planes & run.planes) == 0) {
            place.planes |= run.planes;
        } else {
            place.planes = run.planes;
            if (place.writes < std::numeric_limits<std::uint16_t>::max()) ++place.writes;
        }
    }
}

void PixelLog::note_region(Rect region, int engine) {
    Grid<Place>& places = buffers_[to_size(drawn_)].places;
    region = intersect(region, places.bounds());
    for (int y = region.top(); y < region.bottom(); ++y) {
        for (Place& place : places.row(y).subspan(to_size(region.x), to_size(region.width))) {
            if (place.engine == in_bucket) place.engine = static_cast<std::int16_t>(engine);
        }
    }
}

std::optional<int> PixelLog::engine(int buffer, Point place) const {
    const RasterizerConfig& config = machine_.config().rasterizer;
    if (config.partition == Partition::interleaved)
        return place.y % config.engines_y * config.engines_x + place.x % config.engines_x;
    const int engine = buffers_[to_size(buffer)].places[place].engine;
    return engine >= 0 ? std::optional(engine) : std::nullopt;
}

}  // namespace rasterlab
