// A sweep as an SVG.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace rasterlab {

struct Plot {
    struct Axis {
        std::string label;  ///< with its unit
        std::vector<std::string> values;
    };
    struct Sample {
        std::optional<double> value;  ///< nothing for an invalid machine
        bool fits = false;
    };

    std::string figure;  ///< with its unit
    std::string subtitle;
    Axis across;
    Axis series;                  ///< one unnamed value if only one key varies
    std::vector<Sample> samples;  ///< the series' values change fastest

    [[nodiscard]] const Sample& at(std::size_t column, std::size_t row) const {
        return samples[column * series.values.size() + row];
    }
};

/// A curve for each of the series, with a cross where the design breaks a limit.
std::string curves_svg(const Plot& plot);
/// A cell for each combination: green and shaded by the figure where the design fits, else red.
std::string map_svg(const Plot& plot);

}  // namespace rasterlab
