#include "crt/faceplate.hpp"

#include <numbers>

namespace rasterlab {
namespace {

constexpr int srgb_steps = 4095;
constexpr double sigmas_per_half_width = 2.3548;

using Lanes [[gnu::vector_size(16)]] = int;

std::vector<std::uint8_t> srgb_table() {
    std::vector<std::uint8_t> table(srgb_steps + 1);
    for (std::size_t i = 0; i < table.size(); ++i) {
        const double light = static_cast<double>(i) / srgb_steps;
        const double value =
            light <= 0.0031308 ? 12.92 * light : 1.055 * std::pow(light, 1 / 2.4) - 0.055;
        table[i] = static_cast<std::uint8_t>(std::lround(255 * value));
    }
    return table;
}

/// Two rows of what the mask lets through. Its triads are three pixels of the picture wide,
/// the finest that can be shown; a shadow mask staggers them.
Grid<Light> mask_rows(const MachineConfig& config, int width) {
    if (!config.has_tube()) return {width, 1, Light{} + 1};
    Grid<Light> mask(width, 2, Light{} + Faceplate::white);
    if (config.color.guns == 1 || config.crt.mask == MaskKind::none) return mask;
    constexpr float depth = 0.1F;
    for (int y = 0; y < mask.height(); ++y) {
        for (int x = 0; x < width; ++x) {
            Light passed = Light{} + (1 - depth);
            passed[(x + (config.crt.mask == MaskKind::shadow ? y : 0)) % 3] = 1 + 2 * depth;
            mask[{x, y}] *= passed;
        }
    }
    return mask;
}

/// Calls `function` with a small `count` as a constant, so that the compiler unrolls its loop.
template <int Most = 6, typename Function>
void with_known_count(int count, const Function& function) {
    if constexpr (Most == 0) {
        function(count);
    } else if (count == Most) {
        function(std::integral_constant<int, Most>{});
    } else {
        with_known_count<Most - 1>(count, function);
    }
}

}  // namespace

/// A Gaussian for each cell, integrated over each pixel. With `gap_depth` 0 the weights of each
/// pixel are evened out to 1, so no gaps show between cells.
Faceplate::Filter Faceplate::spot_filter(int cells, int pixels, double sigma_cells,
                                         double gap_depth) {
    const double pitch = static_cast<double>(cells) / pixels;
    const double reach = std::max(2.7 * sigma_cells, 0.5) + pitch / 2;
    Filter filter;
    filter.taps = std::min(cells, static_cast<int>(std::ceil(2 * reach)));
    const auto below = [&](double distance) {
        return std::erf(distance / (sigma_cells * std::numbers::sqrt2)) / 2;
    };
    std::vector<double> weights(to_size(filter.taps));
    for (int pixel = 0; pixel < pixels; ++pixel) {
        const double centre = (pixel + 0.5) * pitch;
        const int first = std::clamp(static_cast<int>(std::lround(centre - filter.taps / 2.0)), 0,
                                     cells - filter.taps);
        double sum = 0;
        for (int tap = 0; tap < filter.taps; ++tap) {
            const double distance = centre - (first + tap + 0.5);
            sum += weights[to_size(tap)] =
                (below(distance + pitch / 2) - below(distance - pitch / 2)) / pitch;
        }
        filter.first.push_back(first);
        for (const double weight : weights) {
            filter.weights.push_back(
                static_cast<float>(weight * std::lerp(1 / sum, 1.0, gap_depth)));
        }
    }
    return filter;
}

/// Each pixel is the mean of the cells that it covers.
Faceplate::Filter Faceplate::box_filter(int cells, int pixels) {
    const double pitch = static_cast<double>(cells) / pixels;
    Filter filter;
    filter.taps = std::min(cells, static_cast<int>(ceil_div(cells, pixels)) + 1);
    for (int pixel = 0; pixel < pixels; ++pixel) {
        const double from = pixel * pitch;
        const int first = std::min(static_cast<int>(from), cells - filter.taps);
        filter.first.push_back(first);
        for (int cell = first; cell < first + filter.taps; ++cell) {
            const double covered =
                std::min(from + pitch, cell + 1.0) - std::max<double>(from, cell);
            filter.weights.push_back(static_cast<float>(std::max(0.0, covered) / pitch));
        }
    }
    return filter;
}

void Faceplate::focus_spot(const MachineConfig& config) {
    const int width = picture_.width();
    const int height = picture_.height();
    const int lines = config.timing.height() * config.timing.scans_per_row();
    const double sigma = config.crt.spot_lines / sigmas_per_half_width;
    // Under two pixels a line, scan lines would only beat against the pixels.
    const double gap_depth = std::clamp((static_cast<double>(height) / lines - 1.75) * 4, 0.0, 1.0);
    down_ = spot_filter(lines, height, sigma, gap_depth);
    const double cells_per_line_pitch =
        config.timing.width() / (lines * config.timing.aspect_ratio());
    across_ =
        spot_filter(config.timing.width(), width, std::max(0.2, sigma * cells_per_line_pitch), 0);
}

Faceplate::Faceplate(const MachineConfig& config, int width, int height)
    : mask_(mask_rows(config, width)),
      srgb_(srgb_table()),
      row_(to_size(width)),
      picture_(width, height) {
    if (config.has_tube()) {
        focus_spot(config);
    } else {
        across_ = box_filter(config.timing.width(), width);
        down_ = box_filter(config.timing.height(), height);
    }
    recent_lines_ = Grid<Light>(width, down_.taps);
}

void Faceplate::spread_across(std::span<const Light> cells, std::span<Light> pixels) const {
    with_known_count(across_.taps,
                     [=, first = across_.first.data(), all = across_.weights.data()](auto taps) {
                         const float* weights = all;
                         for (std::size_t x = 0; x < pixels.size(); ++x, weights += taps) {
                             const Light* from = &cells[to_size(first[x])];
                             Light sum = from[0] * weights[0];
                             for (int tap = 1; tap < taps; ++tap) sum += from[tap] * weights[tap];
                             pixels[x] = sum;
                         }
                     });
}

/// Two lines at a time, which halves the passes over `row_`.
void Faceplate::spread_down(int y) {
    const std::span<Light> row = row_;
    const auto line = [&](int tap) {
        return recent_lines_.row((down_.first[to_size(y)] + tap) % down_.taps);
    };
    const auto weight = [&](int tap) {
        return tap < down_.taps ? down_.weights[to_size(y * down_.taps + tap)] : 0;
    };
    for (int tap = 0; tap < down_.taps; tap += 2) {
        const std::array lines{line(tap), line(tap + 1)};
        const std::array weights{weight(tap), weight(tap + 1)};
        for (std::size_t x = 0; x < row.size(); ++x)
            row[x] =
                (tap == 0 ? Light{} : row[x]) + lines[0][x] * weights[0] + lines[1][x] * weights[1];
    }
}

void Faceplate::encode_row(int y) {
    const std::span<const Light> mask = mask_.row(y % mask_.height());
    const std::span<Rgb> pixels = picture_.row(y);
    const Light* row = row_.data();
    const std::uint8_t* srgb = srgb_.data();
    for (std::size_t x = 0; x < pixels.size(); ++x) {
        Light light = row[x] * mask[x];
        light = light < 1 ? light : Light{} + 1;
        light = light > 0 ? light : Light{};
        const Lanes step = __builtin_convertvector(light * float{srgb_steps} + 0.5F, Lanes);
        pixels[x] = pack_rgb(srgb[step[0]], srgb[step[1]], srgb[step[2]]);
    }
}

const Grid<Rgb>& Faceplate::render(const Lines& lines) {
    int next_line = 0;
    for (int y = 0; y < picture_.height(); ++y) {
        const int first = down_.first[to_size(y)];
        for (next_line = std::max(next_line, first); next_line < first + down_.taps; ++next_line) {
            spread_across(lines(next_line), recent_lines_.row(next_line % down_.taps));
        }
        spread_down(y);
        encode_row(y);
    }
    return picture_;
}

}  // namespace rasterlab
