#include "debugger/layer_pixels.hpp"

#include <fmt/format.h>

#include "debugger/bus_map.hpp"
#include "reports/text_reports.hpp"

namespace rasterlab {
namespace {

struct Pass {
    std::int64_t frame;
    int scan;
};

/// When the beam last began that row of the screen.
Pass last_pass(const Machine& machine, int row) {
    const Beam& beam = machine.beam();
    const int line = beam.line_reaching(row, row % beam.timing().fields());
    const Instant time = last_time_at(machine, {beam.timing().horizontal.blanking(), line});
    return {beam.frame_at(std::max(time, Instant{})), beam.scan_on(line)};
}

/// Where a layer lies on the picture, and which of its pixels is at the top left of that.
struct LayerPlace {
    Rect area;
    Point origin;
};

LayerPlace place_of_layer(const Machine& machine, int layer, Pass pass) {
    const Fetch& fetch = *machine.scanout().sources().layers[to_size(layer)];
    if (layer == 0 || layer == window_layer) return {fetch.rules().picture, fetch.scroll()};
    const Course::Placement& place =
        fetch.late(pass.frame).course(to_size(machine.beam().field_of(pass.scan))).placement();
    return {place.area, place.skipped + fetch.scroll()};
}

Point wrapped_in(const Layer& layer, Point pixel) {
    return {wrap(pixel.x, layer.width), wrap(pixel.y, layer.rows)};
}

int opacity_of(const Layer& layer, Pixel value) {
    if (layer.blend == Mixing::opaque) return full_alpha;
    if (layer.blend == Mixing::alpha && layer.planes == 32) return static_cast<int>(value >> 24U);
    if (value == 0) return 0;
    return layer.blend == Mixing::alpha ? layer.alpha : full_alpha;
}

std::optional<PixelSource::SpriteDot> sprite_at(const Machine& machine, Pass pass, int x) {
    const SpriteFetch* sprites = machine.scanout().sources().sprites;
    if (sprites == nullptr) return std::nullopt;
    const int width = machine.config().sprites.width;
    for (const SpriteRow& row : sprites->shown_on(pass.frame, pass.scan)) {
        if (x < row.x || x >= row.x + width) continue;
        const std::size_t dot = to_size(row.row * width + x - row.x);
        if (row.pattern->opaque[dot] != 0)
            return {{row.number, {x - row.x, row.row}, row.pattern->values[dot]}};
    }
    return std::nullopt;
}

}  // namespace

std::string pixel_name(LayerPixel pixel) {
    return fmt::format("{}, {}{}", pixel.at.x, pixel.at.y,
                       pixel.layer == 0 ? "" : " of " + layer_name(pixel.layer));
}

Point written_place(const MachineConfig& config, LayerPixel pixel) {
    const Point size = Source::of(config, pixel.layer)->unit().pixels;
    return {pixel.at.x / size.x, pixel.at.y / size.y};
}

const LookupTable& table_of(const Machine& machine, LayerPixel pixel) {
    const LookupTables& tables = machine.scanout().tables();
    if (pixel.layer != 0 || machine.config().framebuffer.window_bits == 0)
        return tables.of_layer(pixel.layer);
    return tables.of_window(machine.memory().layer(window_layer).shown().at(pixel.at));
}

PixelSource source_at(const Machine& machine, Point on_screen) {
    const MachineConfig& config = machine.config();
    const Point point{on_screen.x / config.video.scale_x, on_screen.y / config.video.scale_y};
    const Pass pass = last_pass(machine, on_screen.y);
    PixelSource source{.pixel = {}, .sprite = sprite_at(machine, pass, point.x)};
    for (int number = 0; number <= overlay_count; ++number) {
        const Layer layer = config.layer(number);
        if (!layer.exists()) continue;
        const auto [area, origin] = place_of_layer(machine, number, pass);
        if (!area.contains(point)) continue;
        const Point pixel = wrapped_in(layer, point - Point{area.x, area.y} + origin);
        const int alpha = opacity_of(layer, machine.memory().layer(number).shown().at(pixel));
        if (alpha == 0) continue;
        source.pixel = {number, pixel};
        source.alpha = alpha;
    }
    return source;
}

PicturePlaces picture_places(const Machine& machine) {
    const MachineConfig& config = machine.config();
    const Layer layer = config.layer(0);
    const LayerPlace own = place_of_layer(machine, 0, {});
    const auto place_at = [&](Point point) {
        if (!own.area.contains(point)) return Point{-1, -1};
        return written_place(
            config, {0, wrapped_in(layer, point - Point{own.area.x, own.area.y} + own.origin)});
    };
    PicturePlaces places;
    for (int x = 0; x < config.timing.width(); ++x)
        places.columns.push_back(place_at({x / config.video.scale_x, own.area.y}).x);
    for (int y = 0; y < config.timing.height(); ++y)
        places.rows.push_back(place_at({own.area.x, y / config.video.scale_y}).y);
    return places;
}

std::optional<Point> screen_point_of(const Machine& machine, LayerPixel pixel) {
    const VideoConfig& video = machine.config().video;
    const Layer layer = machine.config().layer(pixel.layer);
    if (!layer.exists() || !Rect{0, 0, layer.width, layer.rows}.contains(pixel.at))
        return std::nullopt;
    const auto [area, origin] = place_of_layer(machine, pixel.layer, last_pass(machine, 0));
    const Point point = wrapped_in(layer, pixel.at - origin) + Point{area.x, area.y};
    if (!area.contains(point)) return std::nullopt;
    return Point{point.x * video.scale_x + video.scale_x / 2,
                 point.y * video.scale_y + video.scale_y / 2};
}

}  // namespace rasterlab
