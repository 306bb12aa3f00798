#include "debugger/memory_pictures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

/// Black for 0, and far apart for numbers that are near.
Rgb false_color(Pixel number) {
    return number == 0 ? 0 : (number * 0x9E3779B1U >> 8U | 0x404040U);
}

}  // namespace

Grid<Rgb> layer_picture(const Machine& machine, int layer, int buffer) {
    const LookupTables& tables = machine.scanout().tables();
    const PixelStore& store = machine.memory().layer(layer).buffer(buffer);
    Grid<Rgb> picture(store.bounds().width, store.bounds().height);
    Rgb* const colors = picture.cells().data();
    store.visit([&](const auto& grid) {
        const auto pixels = grid.cells();
        if (layer == window_layer) {
            std::ranges::transform(pixels, colors, false_color);
        } else if (layer != 0 || machine.config().framebuffer.window_bits == 0) {
            tables.of_layer(layer).convert(pixels, colors);
        } else {
            const auto ids =
                machine.memory().layer(window_layer).shown().cells<std::uint8_t>().cells();
            for (std::size_t first = 0, end = 0; first < ids.size(); first = end) {
                while (end < ids.size() && ids[end] == ids[first]) ++end;
                tables.of_window(ids[first])
                    .convert(pixels.subspan(first, end - first), colors + first);
            }
        }
    });
    return picture;
}

Grid<Rgb> map_picture(const Machine& machine, int layer) {
    const WordLayout map = WordLayout::of_layer(machine.config(), layer);
    const LayerStore& store = machine.memory().layer(layer);
    Grid<Rgb> picture(map.width(), map.rows());
    for (int y = 0; y < map.rows(); ++y) {
        for (int x = 0; x < map.width(); ++x)
            picture[{x, y}] =
                false_color(static_cast<Pixel>(store.cell(store.shown_index(), {x, y}).tile));
    }
    return picture;
}

PatternSheet::PatternSheet(const Machine& machine, PatternKind kind, int layer, double aspect)
    : machine_(machine),
      of_tiles_(kind == PatternKind::tile),
      layer_(of_tiles_ ? layer : 0),
      count_(of_tiles_ ? machine.config().framebuffer.tiles : machine.config().sprites.count),
      size_(of_tiles_ ? Point{machine.config().framebuffer.cell_width,
                              machine.config().framebuffer.cell_height}
                      : Point{machine.config().sprites.width, machine.config().sprites.height}),
      across_(std::clamp(
          static_cast<int>(std::lround(std::sqrt(aspect * count_ * (size_.y + 1) / (size_.x + 1)))),
          1, count_)) {}

const Pattern* PatternSheet::pattern(int number) const {
    if (of_tiles_) return &machine_.memory().tile(number);
    return machine_.scanout().sources().sprites->sprites()[to_size(number)].pattern.get();
}

Rgb PatternSheet::color_of(const Pattern* pattern, Point dot) const {
    constexpr Rgb clear = 0x22262C;
    constexpr Rgb colored_by_cell = 0xE0E0E0;
    const std::size_t index = to_size(dot.y * size_.x + dot.x);
    if (pattern == nullptr || pattern->opaque.empty() || pattern->opaque[index] == 0) return clear;
    if (pattern->values.empty()) return colored_by_cell;
    const MachineConfig& config = machine_.config();
    const Pixel planes = of_tiles_ ? low_bits(config.layer(layer_).planes) : ~Pixel{0};
    return to_rgb(
        machine_.scanout().tables().of_layer(layer_).codes(pattern->values[index] & planes),
        config.dac.bits);
}

Grid<Rgb> PatternSheet::picture() const {
    Grid<Rgb> sheet(across_ * (size_.x + 1),
                    static_cast<int>(ceil_div(count_, across_)) * (size_.y + 1));
    for (int number = 0; number < count_; ++number) {
        const Point corner{number % across_ * (size_.x + 1), number / across_ * (size_.y + 1)};
        const Pattern* own = pattern(number);
        for (int y = 0; y < size_.y; ++y) {
            for (int x = 0; x < size_.x; ++x) sheet[corner + Point{x, y}] = color_of(own, {x, y});
        }
    }
    return sheet;
}

std::optional<std::string> PatternSheet::describe(Point point) const {
    const int number = point.y / (size_.y + 1) * across_ + point.x / (size_.x + 1);
    if (number >= count_) return std::nullopt;
    const Pattern* own = pattern(number);
    if (own == nullptr) return fmt::format("sprite {}: never shown", number);
    if (!of_tiles_) {
        const Point at = machine_.scanout().sources().sprites->sprites()[to_size(number)].position;
        return fmt::format("sprite {}: at {}, {}", number, at.x, at.y);
    }
    const LayerStore& store = machine_.memory().layer(layer_);
    return fmt::format(
        "tile {}, in {}\nshown by {}", number,
        own->values.empty() ? "its cell's colours" : "colours of its own",
        counted(std::ssize(store.cells_showing(store.shown_index(), number)), "cell"));
}

}  // namespace rasterlab
