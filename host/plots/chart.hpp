// What all plots share: the title, the axes and a legend on the right.
#pragma once

#include <functional>

#include "plots/scales.hpp"
#include "plots/svg.hpp"

namespace rasterlab {

class Chart {
public:
    struct LegendEntry {
        std::string text;
        /// Draws the mark about a spot; null for a heading.
        std::function<void(Svg&, Svg::Spot)> draw_mark{};
    };
    using Legend = std::vector<LegendEntry>;

    static constexpr double width = 600;
    static constexpr double height = 340;

    /// `gutter` is room to leave between the plotting area and the legend.
    Chart(const Plot& plot, const std::string& y_label, std::vector<AxisTick> x_ticks,
          std::vector<AxisTick> y_ticks, const Legend& legend, double gutter = 0);

    /// From 0, 0 at the lower left of the plotting area to 1, 1.
    [[nodiscard]] Svg::Spot at(double x, double y) const;
    Svg& svg() { return svg_; }

    /// The axes, a darker line at `zero`, and a light one at each tick.
    void draw_grid(double zero, bool with_uprights);

private:
    std::vector<AxisTick> x_ticks_;
    std::vector<AxisTick> y_ticks_;
    bool slanted_;
    double left_;
    double below_;
    Svg svg_;
};

const char* series_color(std::size_t row);
/// Of the widest label.
double width_of(const std::vector<AxisTick>& ticks);
/// An entry for each verdict that the plot has, and a gap; nothing if all fit.
Chart::Legend verdict_legend(
    const Plot& plot, const std::function<Chart::LegendEntry(const char*, Plot::Kind)>& entry);
/// A square of a legend.
Chart::LegendEntry swatch(std::string text, std::string style);

}  // namespace rasterlab
