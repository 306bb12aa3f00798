#include "plots/chart.hpp"

#include <algorithm>
#include <array>

namespace rasterlab {
namespace {

using Anchor = Svg::Anchor;

constexpr double chart_top = 66;
constexpr double legend_pitch = 22;
constexpr const char* grid_style = R"(stroke="#e2e2e2")";

double legend_width(const Chart::Legend& legend) {
    double widest = 0;
    for (const Chart::LegendEntry& entry : legend)
        widest = std::max(widest, Svg::width_of(entry.text) + (entry.draw_mark ? 28 : 0));
    return widest;
}

/// How far slanted labels reach to the left of the plotting area.
double overhang_of(const std::vector<AxisTick>& ticks) {
    double most = 0;
    for (const AxisTick& tick : ticks)
        most = std::max(most, 0.85 * Svg::width_of(tick.label) - tick.place * Chart::width + 8);
    return most;
}

}  // namespace

Chart::Chart(const Plot& plot, const std::string& y_label, std::vector<AxisTick> x_ticks,
             std::vector<AxisTick> y_ticks, const Legend& legend, double gutter)
    : x_ticks_(std::move(x_ticks)),
      y_ticks_(std::move(y_ticks)),
      slanted_((width_of(x_ticks_) + 8) * static_cast<double>(x_ticks_.size()) > width),
      left_(std::max(48 + width_of(y_ticks_), slanted_ ? overhang_of(x_ticks_) : 0)),
      below_(slanted_ ? 24 + width_of(x_ticks_) * 0.6 : 24),
      svg_(std::max(left_ + width + gutter + 36 + legend_width(legend),
                    Svg::width_of(plot.subtitle) + 32),
           std::max(chart_top + height + below_ + 36,
                    chart_top + legend_pitch * static_cast<double>(legend.size() + 1)),
           plot.figure, plot.subtitle) {
    for (const AxisTick& tick : y_ticks_)
        svg_.text({left_ - 8, at(0, tick.place).y + 4}, tick.label, Anchor::end);
    for (const AxisTick& tick : x_ticks_)
        svg_.turned_text({at(tick.place, 0).x, chart_top + height + 18}, slanted_ ? -35 : 0,
                         tick.label, slanted_ ? Anchor::end : Anchor::middle);
    svg_.text({left_ + width / 2, chart_top + height + below_ + 20}, plot.across.label,
              Anchor::middle);
    svg_.turned_text({24, chart_top + height / 2}, -90, y_label, Anchor::middle);
    Svg::Spot line{left_ + width + gutter + 20, chart_top + 10};
    for (const LegendEntry& entry : legend) {
        if (entry.draw_mark) entry.draw_mark(svg_, {line.x + 10, line.y});
        svg_.text({line.x + (entry.draw_mark ? 28 : 0), line.y + 4}, entry.text, Anchor::start);
        line.y += legend_pitch;
    }
}

Svg::Spot Chart::at(double x, double y) const {
    return {left_ + x * width, chart_top + (1 - y) * height};
}

void Chart::draw_grid(double zero, bool with_uprights) {
    for (const AxisTick& tick : y_ticks_)
        svg_.line({at(0, tick.place), at(1, tick.place)}, grid_style);
    for (const AxisTick& tick : x_ticks_) {
        if (with_uprights) svg_.line({at(tick.place, 0), at(tick.place, 1)}, grid_style);
    }
    svg_.line({at(0, 1), at(0, 0)}, R"(stroke="#222")");
    svg_.line({at(0, zero), at(1, zero)}, R"(stroke="#222")");
}

const char* series_color(std::size_t row) {
    // Okabe and Ito's colours, which the colour-blind can tell apart; then others, for large plots.
    constexpr std::array colors{"#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9",
                                "#000000", "#7B3294", "#8C5A2B", "#8A9A1B", "#8A8A8A", "#B2182B",
                                "#003A5C", "#F59B6B", "#00503A", "#E8B4D4", "#6E4C00", "#A8D8F4",
                                "#4A4A4A", "#B58BD1", "#CDAE8C", "#C6D65A", "#C4C4C4", "#F0627A"};
    return colors[row % colors.size()];
}

double width_of(const std::vector<AxisTick>& ticks) {
    double widest = 0;
    for (const AxisTick& tick : ticks) widest = std::max(widest, Svg::width_of(tick.label));
    return widest;
}

Chart::Legend verdict_legend(
    const Plot& plot, const std::function<Chart::LegendEntry(const char*, Plot::Kind)>& entry) {
    if (!plot.has(Plot::Kind::tight) && !plot.has(Plot::Kind::fits_idle) &&
        !plot.has(Plot::Kind::breaks))
        return {};
    Chart::Legend legend;
    for (const auto& [text, kind] : {std::pair{"fits", Plot::Kind::fits},
                                     {tight_text, Plot::Kind::tight},
                                     {fits_idle_text, Plot::Kind::fits_idle},
                                     {"breaks a limit", Plot::Kind::breaks}}) {
        if (plot.has(kind)) legend.push_back(entry(text, kind));
    }
    legend.push_back({""});
    return legend;
}

Chart::LegendEntry swatch(std::string text, std::string style) {
    return {std::move(text), [style = std::move(style)](Svg& svg, Svg::Spot at) {
                svg.box({at.x - 7, at.y - 7}, {14, 14}, style);
            }};
}

}  // namespace rasterlab
