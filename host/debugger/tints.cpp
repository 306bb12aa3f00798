#include "debugger/tints.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cstdlib>

namespace rasterlab {
namespace {

constexpr Rgb untinted = 0x202020;
constexpr Rgb cleared_depth = 0x102040;
constexpr Rgb nearest_level = 0xFF;
constexpr Rgb farthest_level = 0x40;
constexpr Rgb all_guns = 0x010101;

constexpr std::array<Rgb, 16> engine_colors{
    0xE84848, 0x40C860, 0x4878F0, 0xF0D840, 0xC058E8, 0x40D8E0, 0xF09030, 0xF0F0F0,
    0x903030, 0x207840, 0x283C98, 0x908020, 0xF8A8C8, 0x208088, 0xB8F090, 0x8890A0};

struct OverdrawClass {
    int least;
    Rgb color;
    const char* name;
};
constexpr std::array<OverdrawClass, 7> overdraw_classes{{{0, untinted, "0"},
                                                         {1, 0x3060E0, "1"},
                                                         {2, 0x30C070, "2"},
                                                         {3, 0xE8E040, "3"},
                                                         {4, 0xF09030, "4"},
                                                         {5, 0xE83030, "5 to 8"},
                                                         {9, 0xFFFFFF, "more"}}};

Rgb overdraw_color(int writes) {
    std::size_t index = overdraw_classes.size() - 1;
    while (overdraw_classes[index].least > writes) --index;
    return overdraw_classes[index].color;
}

/// A quarter of the pixel's brightness shows through.
Rgb tinted(Rgb pixel, Rgb tint) {
    const Rgb brightness =
        ((pixel >> 16U & 0xFFU) + 2 * (pixel >> 8U & 0xFFU) + (pixel & 0xFFU)) / 4;
    return tint - (tint >> 2U & 0x3F3F3FU) + brightness / 4 * all_guns;
}

/// Sets each pixel of the screen to `color(pixel, place)`, given the place that it shows.
template <typename Color>
Grid<Rgb> recolored_screen(const Machine& machine, const Color& color) {
    Grid<Rgb> screen = machine.scanout().output().samples();
    const PicturePlaces places = picture_places(machine);
    for (int y = 0; y < screen.height(); ++y) {
        for (int x = 0; x < screen.width(); ++x) {
            const Point place{places.columns[to_size(x)], places.rows[to_size(y)]};
            Rgb& pixel = screen[{x, y}];
            pixel = place.x < 0 || place.y < 0 ? 0 : color(pixel, place);
        }
    }
    return screen;
}

Legend engine_legend(const RasterizerConfig& config) {
    const int colors = int_size(engine_colors);
    Legend legend{config.engines() > colors
                      ? fmt::format("Engine, of {}, modulo {}:", config.engines(), colors)
                      : "Engine:"};
    for (int engine = 0; engine < std::min(config.engines(), colors); ++engine)
        legend.entries.push_back({engine_colors[to_size(engine)], std::to_string(engine)});
    if (config.partition != Partition::interleaved)
        legend.entries.push_back(
            {untinted, config.partition == Partition::regions ? "none yet" : "none, or all"});
    return legend;
}

TintedPicture engine_screen(const Session& session, int buffer) {
    const Machine& machine = session.machine();
    if (!machine.config().rasterizer.has_engines())
        return {machine.scanout().output().samples(),
                {"This machine has no engines; see rasterizer.engines_x"}};
    const auto color = [&](Rgb pixel, Point place) {
        const std::optional<int> engine = session.pixels().engine(buffer, place);
        return tinted(pixel,
                      engine ? engine_colors[to_size(*engine) % engine_colors.size()] : untinted);
    };
    return {recolored_screen(machine, color), engine_legend(machine.config().rasterizer)};
}

TintedPicture overdraw_screen(const Session& session, int buffer) {
    std::int64_t written = 0;
    std::int64_t writes = 0;
    TintedPicture screen{recolored_screen(session.machine(),
                                          [&](Rgb pixel, Point place) {
                                              const int own =
                                                  session.pixels().writes(buffer, place);
                                              written += own > 0 ? 1 : 0;
                                              writes += own;
                                              return tinted(pixel, overdraw_color(own));
                                          }),
                         {"Writes:"}};
    if (written > 0)
        screen.legend.title =
            fmt::format("Writes, {:.2f} a drawn pixel:",
                        static_cast<double>(writes) / static_cast<double>(written));
    for (const OverdrawClass& own : overdraw_classes)
        screen.legend.entries.push_back({own.color, own.name});
    return screen;
}

TintedPicture depth_screen(const Session& session, int buffer) {
    const PixelLog::Depths& depths = session.pixels().depths(buffer);
    if (depths.values.empty())
        return {session.machine().scanout().output().samples(),
                {"This machine has no z-buffer; see framebuffer.depth_bits"}};
    const TintedPicture whole = depth_picture(depths);
    return {recolored_screen(session.machine(),
                             [&](Rgb /*pixel*/, Point place) { return whole.picture[place]; }),
            whole.legend};
}

}  // namespace

TintedPicture depth_picture(const PixelLog::Depths& depths) {
    const std::int64_t clear = depths.clear_value;
    std::int64_t nearest = ~Pixel{0};
    std::int64_t farthest = -1;
    for (const std::int64_t z : depths.values.cells()) {
        if (z == clear) continue;
        nearest = std::min(nearest, z);
        farthest = std::max(farthest, z);
    }
    TintedPicture result{{depths.values.width(), depths.values.height(), cleared_depth}, {"z:"}};
    if (farthest >= 0) {
        if (std::abs(clear - nearest) < std::abs(clear - farthest)) std::swap(nearest, farthest);
        const std::int64_t range = std::max<std::int64_t>(1, std::abs(farthest - nearest));
        std::ranges::transform(
            depths.values.cells(), result.picture.cells().begin(), [&](std::int64_t z) {
                if (z == clear) return cleared_depth;
                const std::int64_t fall =
                    std::abs(z - nearest) * (nearest_level - farthest_level) / range;
                return (nearest_level - static_cast<Rgb>(fall)) * all_guns;
            });
        result.legend.entries.push_back(
            {nearest_level * all_guns, fmt::format("{}, the nearest", nearest)});
        if (farthest != nearest)
            result.legend.entries.push_back(
                {farthest_level * all_guns, fmt::format("{}, the farthest", farthest)});
    }
    result.legend.entries.push_back({cleared_depth, fmt::format("{}, clear", clear)});
    return result;
}

TintedPicture tinted_screen(const Session& session, Tint tint) {
    const int buffer = session.machine().memory().shown_index();
    switch (tint) {
        case Tint::engine: return engine_screen(session, buffer);
        case Tint::overdraw: return overdraw_screen(session, buffer);
        case Tint::depth: return depth_screen(session, buffer);
        case Tint::none: break;
    }
    return {session.machine().scanout().output().samples(), {}};
}

}  // namespace rasterlab
