#pragma once

#include "color/dac.hpp"
#include "description/config.hpp"
#include "support/grid.hpp"

namespace rasterlab::reference {

/// The mode's pixels, each straight from its definition.
inline Grid<DacCodes> filtered(const Grid<DacCodes>& samples, const VideoConfig& video) {
    const int k = video.samples;
    const bool is_box = video.filter == SampleFilter::box;
    Grid<DacCodes> pixels(samples.width() / k, samples.height() / k);
    for (int i = 0; i < 3 * int_size(pixels.cells()); ++i) {
        const Point at{i / 3 % pixels.width(), i / 3 / pixels.width()};
        double sum = 0;
        double weights = 0;
        for (int dy = is_box ? 0 : 1 - k; dy < k; ++dy) {
            for (int dx = is_box ? 0 : 1 - k; dx < k; ++dx) {
                const int weight = is_box ? 1 : (k - std::abs(dx)) * (k - std::abs(dy));
                sum += weight * samples[{std::max(0, k * at.x + dx), std::max(0, k * at.y + dy)}]
                                       [to_size(i % 3)];
                weights += weight;
            }
        }
        pixels[at][to_size(i % 3)] = static_cast<std::uint16_t>(std::lround(sum / weights));
    }
    return pixels;
}

}  // namespace rasterlab::reference
