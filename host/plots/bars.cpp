#include <fmt/format.h>

#include <algorithm>

#include "plots/chart.hpp"
#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

std::string bar_style(std::string_view color, Plot::Kind kind = Plot::Kind::fits) {
    if (kind == Plot::Kind::fits) return fmt::format(R"(fill="{}")", color);
    if (kind == Plot::Kind::tight)
        return fmt::format(R"(fill="{}" fill-opacity="0.7" stroke="#222" stroke-dasharray="2 2")",
                           color);
    if (kind == Plot::Kind::fits_idle)
        return fmt::format(R"(fill="{0}" fill-opacity="0.45" stroke="{0}")", color);
    return fmt::format(R"(fill="{0}" fill-opacity="0.08" stroke="{0}" stroke-dasharray="4 2")",
                       color);
}

Chart::Legend bars_legend(const Plot& plot) {
    const bool several = plot.series.values.size() > 1;
    Chart::Legend legend = verdict_legend(plot, [&](const char* text, Plot::Kind kind) {
        return swatch(text, bar_style(several ? "#555" : series_color(0), kind));
    });
    if (!several) return legend;
    legend.push_back({plot.series.label});
    for (std::size_t row = 0; row < plot.series.values.size(); ++row)
        legend.push_back(swatch(plot.series.values[row], bar_style(series_color(row))));
    return legend;
}

}  // namespace

std::string bars_svg(const Plot& plot) {
    constexpr double widest_bar = 80;
    constexpr double small_font = 11;
    const LinearScale scale(plot);
    const std::vector<AxisTick> groups = band_ticks(plot.across.values, plot.across.values.size());
    Chart chart(plot, plot.figure_with_unit(), band_ticks(plot.across.values, 40), scale.ticks(),
                bars_legend(plot));
    chart.draw_grid(scale.place(0), false);
    const auto rows = static_cast<double>(plot.series.values.size());
    const double pitch =
        std::min(widest_bar, 0.8 * Chart::width / static_cast<double>(groups.size()) / rows);
    for (std::size_t column = 0; column < groups.size(); ++column) {
        for (std::size_t row = 0; row < plot.series.values.size(); ++row) {
            const Plot::Sample& sample = plot.at(column, row);
            const Svg::Spot foot = chart.at(groups[column].place, scale.place(0));
            const double x = foot.x + (static_cast<double>(row) + 0.5 - rows / 2) * pitch;
            const double end = chart.at(0, scale.place(sample.value)).y;
            const double top = std::min(foot.y, end);
            if (sample.has_value()) {
                chart.svg().box({x - 0.45 * pitch, top}, {0.9 * pitch, std::abs(end - foot.y)},
                                bar_style(series_color(row), sample.kind));
            }
            const std::string text = sample.has_value() ? plain_number(sample.value, 3) : "none";
            if (Svg::width_of(text) * small_font / Svg::font_size > pitch) continue;
            chart.svg().text({x, top - 4}, text, Svg::Anchor::middle,
                             fmt::format(R"(font-size="{}")", small_font));
        }
    }
    return chart.svg().finish();
}

}  // namespace rasterlab
