#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "plots/chart.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

struct Blank {
    Plot::Kind kind;
    const char* text;
    const char* color;
};

/// The cells that the colour scale does not cover.
constexpr std::array blanks{Blank{Plot::Kind::tight, tight_text, "#e6c8f0"},
                            Blank{Plot::Kind::fits_idle, fits_idle_text, "#f7cf7a"},
                            Blank{Plot::Kind::breaks, "breaks a limit", "#f2a08c"},
                            Blank{Plot::Kind::invalid, "an error", "#a6a6a6"},
                            Blank{Plot::Kind::without_figure, "no such figure", "#cfc4de"},
                            Blank{Plot::Kind::beaten, "a cheaper one will do", "#cdd6e0"},
                            Blank{Plot::Kind::left_out, "not what is asked", "#f3f3f3"}};

/// From pale yellow through green to dark blue, ever darker, so that it also reads in grey.
std::string scale_color(double place) {
    constexpr std::array<std::array<double, 3>, 4> stops{
        {{250, 250, 205}, {150, 214, 170}, {48, 150, 176}, {28, 56, 120}}};
    const double along = std::clamp(place, 0.0, 1.0) * (stops.size() - 1);
    const std::size_t stop = std::min(static_cast<std::size_t>(along), stops.size() - 2);
    std::string color = "#";
    for (std::size_t gun = 0; gun < 3; ++gun) {
        color += fmt::format("{:02x}", std::lround(std::lerp(stops[stop][gun], stops[stop + 1][gun],
                                                             along - static_cast<double>(stop))));
    }
    return color;
}

LinearScale scale_of_fitting(const Plot& plot) {
    std::vector<double> values;
    for (const Plot::Sample& sample : plot.samples) {
        if (sample.fits()) values.push_back(sample.value);
    }
    if (values.empty()) return {0, 1};
    return {std::ranges::min(values), std::ranges::max(values)};
}

constexpr double scale_gap = 20;
constexpr double scale_width = 18;

void draw_color_scale(Chart& chart, const Plot& plot, const LinearScale& scale) {
    constexpr int steps = 68;
    const double left = chart.at(1, 0).x + scale_gap;
    for (int step = 0; step < steps; ++step) {
        chart.svg().box({left, chart.at(1, (step + 1.0) / steps).y},
                        {scale_width, Chart::height / steps},
                        fmt::format(R"(fill="{}" shape-rendering="crispEdges")",
                                    scale_color((step + 0.5) / steps)));
    }
    const double right = left + scale_width;
    const std::vector<AxisTick> ticks = scale.ticks();
    for (const AxisTick& tick : ticks) {
        const double y = chart.at(1, tick.place).y;
        chart.svg().line({{right, y}, {right + 4, y}}, R"(stroke="#222")");
        chart.svg().text({right + 8, y + 4}, tick.label, Svg::Anchor::start);
    }
    chart.svg().turned_text({right + width_of(ticks) + 28, chart.at(1, 0.5).y}, -90,
                            plot.figure_with_unit(), Svg::Anchor::middle);
}

void draw_cell(Svg& svg, Svg::Spot corner, Svg::Spot size, const Plot::Sample& sample,
               const LinearScale& scale) {
    const bool roomy = size.x >= 32 && size.y >= 16;
    const double place = scale.place(sample.value);
    const std::string color = sample.fits()
                                  ? scale_color(place)
                                  : std::ranges::find(blanks, sample.kind, &Blank::kind)->color;
    svg.box(corner, size,
            fmt::format(R"(fill="{}" {})", color,
                        roomy ? R"(stroke="white")" : R"(shape-rendering="crispEdges")"));
    if (!roomy || !sample.has_value()) return;
    svg.text(
        {corner.x + size.x / 2, corner.y + size.y / 2 + 4},
        sample.kind == Plot::Kind::breaks ? "×" : plain_number(sample.value, 3),
        Svg::Anchor::middle,
        sample.fits() && place > 0.62 ? R"(font-size="11" fill="white")" : R"(font-size="11")");
}

}  // namespace

std::string map_svg(const Plot& plot) {
    const LinearScale scale = scale_of_fitting(plot);
    const bool any_fits = plot.has(Plot::Kind::fits);
    Chart::Legend legend;
    for (const Blank& blank : blanks) {
        if (plot.has(blank.kind))
            legend.push_back(swatch(blank.text, fmt::format(R"(fill="{}")", blank.color)));
    }
    Chart chart(plot, plot.series.label, band_ticks(plot.across.values, 20),
                band_ticks(plot.series.values, 20), legend,
                any_fits ? scale_gap + scale_width + width_of(scale.ticks()) + 24 : 0);
    if (any_fits) draw_color_scale(chart, plot, scale);
    const Svg::Spot size{Chart::width / static_cast<double>(plot.across.values.size()),
                         Chart::height / static_cast<double>(plot.series.values.size())};
    for (std::size_t column = 0; column < plot.across.values.size(); ++column) {
        for (std::size_t row = 0; row < plot.series.values.size(); ++row) {
            const Svg::Spot corner{chart.at(0, 0).x + static_cast<double>(column) * size.x,
                                   chart.at(0, 0).y - static_cast<double>(row + 1) * size.y};
            draw_cell(chart.svg(), corner, size, plot.at(column, row), scale);
        }
    }
    return chart.svg().finish();
}

}  // namespace rasterlab
