#include "pictures/reduction.hpp"

#include <bit>
#include <cmath>

#include "datapath/draw_state.hpp"
#include "pictures/palette_choice.hpp"

namespace rasterlab {
namespace {

using Color = NearestColor::Color;
using Fields = std::array<ColorWiring::Field, 3>;

constexpr double full_scale = 65535;

/// The colours that pixel values can stand for.
struct Gamut {
    std::function<Pixel(const Color&)> nearest;
    std::function<Color(Pixel)> color_of;
    Color step;  ///< between neighbouring colours, which an ordered dither must span
};

/// Evenly spaced levels for each gun. `truncates` keeps the top bits, and does not round.
Gamut even_levels(const Fields& fields, bool truncates) {
    Color step{};
    for (std::size_t gun = 0; gun < step.size(); ++gun)
        step[gun] = full_scale / low_bits(fields[gun].bits);
    return {[=](const Color& color) {
                Pixel pixel = 0;
                for (std::size_t gun = 0; gun < step.size(); ++gun) {
                    const double level =
                        truncates ? std::ldexp(color[gun], fields[gun].bits - Palette::bits)
                                  : color[gun] / step[gun] + 0.5;
                    pixel |=
                        static_cast<Pixel>(std::clamp<double>(level, 0, low_bits(fields[gun].bits)))
                        << fields[gun].shift;
                }
                return pixel;
            },
            [=](Pixel pixel) {
                return Color{fields[0].of(pixel) * step[0], fields[1].of(pixel) * step[1],
                             fields[2].of(pixel) * step[2]};
            },
            step};
}

Color as_color(DacCodes codes) {
    return {codes[0] * 1.0, codes[1] * 1.0, codes[2] * 1.0};
}

Gamut palette_gamut(const Palette& palette) {
    // The mean gap between colours that are neighbours in brightness, as a dither's range.
    std::vector<DacCodes> by_brightness = palette.colors;
    std::ranges::sort(by_brightness, {}, luma);
    const bool grey =
        std::ranges::all_of(by_brightness, [](DacCodes c) { return c[0] == c[1] && c[1] == c[2]; });
    const double levels = grey ? int_size(by_brightness) : std::cbrt(int_size(by_brightness)) * 2;
    const double step =
        (luma(by_brightness.back()) - luma(by_brightness.front())) / std::max(1.0, levels - 1);
    return {[tree = NearestColor(palette)](const Color& color) { return tree.find(color); },
            [&palette](Pixel pixel) { return as_color(palette.colors[pixel]); },
            {step, step, step}};
}

std::vector<Pixel> dithered(const Picture& picture, const Gamut& gamut,
                            ImageOptions::Dither dither) {
    const std::size_t width = to_size(picture.colors.width());
    std::vector<Pixel> pixels;
    pixels.reserve(picture.colors.cells().size());
    std::vector<Color> errors_below(width + 2);  // with a margin on each side
    for (int y = 0; y < picture.colors.height(); ++y) {
        std::vector<Color> errors = std::exchange(errors_below, std::vector<Color>(width + 2));
        for (std::size_t x = 0; x < width; ++x) {
            if (!picture.opaque.empty() && picture.opaque[pixels.size()] == 0) {
                pixels.push_back(0);
                continue;
            }
            const double offset = dither == ImageOptions::Dither::ordered
                                      ? 0.5 - (dither_matrix[to_size(y % 4)][x % 4] + 0.5) / 16
                                      : 0;
            Color wanted = as_color(picture.colors.row(y)[x]);
            // A colour outside the gamut would otherwise pile up error without end.
            for (std::size_t gun = 0; gun < 3; ++gun)
                wanted[gun] =
                    std::clamp(wanted[gun] + errors[x + 1][gun] + offset * gamut.step[gun],
                               -full_scale / 2, 1.5 * full_scale);
            pixels.push_back(gamut.nearest(wanted));
            if (dither != ImageOptions::Dither::floyd_steinberg) continue;
            const Color shown = gamut.color_of(pixels.back());
            for (std::size_t gun = 0; gun < 3; ++gun) {
                const double sixteenth = (wanted[gun] - shown[gun]) / 16;
                errors[x + 2][gun] += 7 * sixteenth;
                errors_below[x][gun] += 3 * sixteenth;
                errors_below[x + 1][gun] += 5 * sixteenth;
                errors_below[x + 2][gun] += sixteenth;
            }
        }
    }
    return pixels;
}

Picture in_grey(Picture picture) {
    for (DacCodes& color : picture.colors.cells()) color.fill(luma(color));
    return picture;
}

void reduce_to_levels(const Picture& picture, const Fields& fields, const ImageOptions& options,
                      Image& image) {
    const bool truncates = options.colors == ImageOptions::Colors::bit_cut &&
                           options.dither == ImageOptions::Dither::threshold;
    const Gamut gamut = even_levels(fields, truncates);
    image.pixels = fields[0].shift == 0 ? dithered(in_grey(picture), gamut, options.dither)
                                        : dithered(picture, gamut, options.dither);
}

void cut_bits(const Picture& picture, int bits, bool grey, const ImageOptions& options,
              Image& image) {
    const ColorWiring::Field whole{0, bits};
    const Fields fields =
        grey || bits < 3 ? Fields{whole, whole, whole} : ColorWiring::divide(bits);
    reduce_to_levels(picture, fields, options, image);
    for (Pixel pixel = 0; pixel <= low_bits(bits); ++pixel) {
        DacCodes& color = image.palette.colors.emplace_back();
        for (std::size_t gun = 0; gun < color.size(); ++gun)
            color[gun] = rescale(fields[gun].of(pixel), fields[gun].bits, Palette::bits);
    }
}

void reduce_to_table(const Picture& picture, int count, const ImageOptions& options, Image& image) {
    image.palette = options.palette;
    if (image.palette.colors.empty()) {
        image.palette = options.colors == ImageOptions::Colors::popularity
                            ? popular_palette(picture, count)
                            : median_cut_palette(picture, count);
    }
    if (int_size(image.palette.colors) > count) image.palette.colors.resize(to_size(count));
    image.pixels = dithered(picture, palette_gamut(image.palette), options.dither);
}

}  // namespace

Image reduce_picture(const Picture& picture, const ImageOptions& options,
                     const ColorWiring& wiring) {
    Image image{picture.colors.width(), picture.colors.height(), {}, picture.opaque, {}};
    const int count = options.most_colors == 0
                          ? wiring.table_entries()
                          : std::min(options.most_colors, wiring.table_entries());
    if (wiring.lut != LutKind::indexed) {
        reduce_to_levels(picture, wiring.fields, options, image);
    } else if (!picture.indices.empty() && options.palette.colors.empty() &&
               std::ranges::max(picture.indices) < count) {
        for (std::size_t i = 0; i < picture.indices.size(); ++i)
            image.pixels.push_back(
                picture.opaque.empty() || picture.opaque[i] != 0 ? picture.indices[i] : 0);
        image.palette = picture.palette;
        image.palette.colors.resize(std::min(image.palette.colors.size(), to_size(count)));
    } else if (options.colors == ImageOptions::Colors::bit_cut && options.palette.colors.empty()) {
        cut_bits(picture, static_cast<int>(std::bit_width(static_cast<unsigned>(count))) - 1,
                 wiring.guns == 1, options, image);
    } else {
        reduce_to_table(wiring.guns == 1 ? in_grey(picture) : picture, count, options, image);
    }
    return image;
}

}  // namespace rasterlab
