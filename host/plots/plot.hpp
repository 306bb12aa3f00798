// A sweep as an SVG.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

namespace rasterlab {

struct Plot {
    struct Axis {
        std::string label;  ///< in words, with its unit
        std::vector<std::string> values;

        /// Whether there are several values, and all are numbers.
        [[nodiscard]] bool is_numeric() const;
    };
    enum class Kind : std::uint8_t {
        left_out,
        beaten,
        invalid,
        without_figure,
        breaks,
        fits_idle,
        tight,
        fits
    };
    struct Sample {
        Kind kind = Kind::left_out;
        double value = 0;

        [[nodiscard]] bool has_value() const { return kind >= Kind::breaks; }
        /// Also with drawing at full load.
        [[nodiscard]] bool fits() const { return kind == Kind::fits; }
    };

    std::string figure;  ///< in words
    std::string unit;
    std::string subtitle;
    Axis across;
    Axis series;                  ///< one unnamed value if only one key varies
    std::vector<Sample> samples;  ///< the series' values change fastest

    [[nodiscard]] const Sample& at(std::size_t column, std::size_t row) const {
        return samples[column * series.values.size() + row];
    }
    [[nodiscard]] std::string figure_with_unit() const { return figure + " (" + unit + ")"; }
    [[nodiscard]] bool has(Kind kind) const;
};

inline constexpr const char* fits_idle_text = "fits only with drawing idle";
inline constexpr const char* tight_text = "tight: needs a fast controller";

/// A curve for each of the series, with a cross where the design breaks a limit.
std::string curves_svg(const Plot& plot);
/// For each value across, a bar for each of the series; it is hollow where a limit breaks.
std::string bars_svg(const Plot& plot);
/// A cell for each combination, coloured by the figure where the design fits.
std::string map_svg(const Plot& plot);

}  // namespace rasterlab
