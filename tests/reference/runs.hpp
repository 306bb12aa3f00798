// A line of pixels as its runs.
#pragma once

#include <span>
#include <vector>

#include "reference/line_format.hpp"

namespace rasterlab::reference {

struct Run {
    int start;
    int length;
    Pixel value;
};

inline std::vector<Run> runs_of(std::span<const Pixel> pixels, const LineFormat& format) {
    const int longest = 1 << std::min(16, format.wiring.planes - format.layer.planes);
    std::vector<Run> runs;
    for (int x = 0; x < int_size(pixels); ++x) {
        const Pixel value = pixels[to_size(x)];
        if (runs.empty() || runs.back().value != value || runs.back().length == longest)
            runs.push_back({x, 0, value});
        ++runs.back().length;
    }
    return runs;
}

}  // namespace rasterlab::reference
