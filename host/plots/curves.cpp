#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "plots/chart.hpp"
#include "support/text.hpp"

namespace rasterlab {
namespace {

/// Numbers lie on a scale, unless they keep doubling: then each has a band.
struct Abscissa {
    explicit Abscissa(const std::vector<std::string>& values) : order(values.size()) {
        std::vector<double> numbers;
        std::ranges::transform(values, std::back_inserter(numbers), [](const std::string& value) {
            return parse_real(value).value_or(0);
        });
        const auto grows_less = [](double a, double b) { return b < 2 * a; };
        if (numbers.size() > 2 &&
            std::ranges::adjacent_find(numbers, grows_less) == numbers.end()) {
            for (const AxisTick& tick : band_ticks(values, values.size()))
                places.push_back(tick.place);
            ticks = band_ticks(values, 24);
        } else {
            const LinearScale scale(std::ranges::min(numbers), std::ranges::max(numbers));
            for (const double number : numbers) places.push_back(scale.place(number));
            ticks = scale.ticks();
        }
        std::iota(order.begin(), order.end(), 0);
        std::ranges::stable_sort(order, {}, [&](std::size_t column) { return places[column]; });
    }

    std::vector<double> places;
    std::vector<AxisTick> ticks;
    std::vector<std::size_t> order;  ///< the columns from left to right
};

void draw_verdict(Svg& svg, Svg::Spot at, Plot::Kind kind, const char* color, double growth = 0) {
    if (kind == Plot::Kind::breaks) {
        svg.cross(at, color, growth);
        return;
    }
    if (kind == Plot::Kind::tight) {
        svg.dot(at, color, growth + 2.2);
        svg.dot(at, "white", growth + 0.9);
    }
    svg.dot(at, color,
            growth + (kind == Plot::Kind::fits_idle ? 1 : 0) - (kind == Plot::Kind::tight ? 1 : 0));
    if (kind == Plot::Kind::fits_idle) svg.dot(at, "white", growth - 0.7);
}

Chart::Legend curves_legend(const Plot& plot) {
    Chart::Legend legend = verdict_legend(plot, [](const char* text, Plot::Kind kind) {
        return Chart::LegendEntry{
            text, [kind](Svg& svg, Svg::Spot at) { draw_verdict(svg, at, kind, "#555"); }};
    });
    if (plot.series.values.size() == 1) return legend;
    legend.push_back({plot.series.label});
    for (std::size_t row = 0; row < plot.series.values.size(); ++row) {
        legend.push_back(
            {plot.series.values[row], [row](Svg& svg, Svg::Spot at) {
                 svg.line({{at.x - 10, at.y}, {at.x + 10, at.y}},
                          fmt::format(R"(stroke="{}" stroke-width="3")", series_color(row)));
             }});
    }
    return legend;
}

/// Curves that coincide take turns as dashes, and their marks nest.
class CurvePainter {
public:
    explicit CurvePainter(const Plot& plot)
        : plot_(plot),
          across_(plot.across.values),
          scale_(plot),
          chart_(plot, plot.figure_with_unit(), across_.ticks, scale_.ticks(),
                 curves_legend(plot)) {}

    std::string paint() {
        constexpr std::size_t most_marks = 30;
        const std::vector<std::size_t>& order = across_.order;
        chart_.draw_grid(scale_.place(0), true);
        for (std::size_t row = 0; row < plot_.series.values.size(); ++row) {
            for (std::size_t i = 1; i < order.size(); ++i) draw_step(order[i - 1], order[i], row);
        }
        for (std::size_t row = 0; row < plot_.series.values.size(); ++row) {
            for (std::size_t i = 0; i < order.size(); ++i) {
                const bool follows = i > 0 && plot_.at(order[i - 1], row).has_value();
                if (!follows || i % (order.size() / most_marks + 1) == 0) draw_mark(order[i], row);
            }
        }
        return chart_.svg().finish();
    }

private:
    [[nodiscard]] Svg::Spot spot(std::size_t column, std::size_t row) const {
        return chart_.at(across_.places[column], scale_.place(plot_.at(column, row).value));
    }

    /// How many curves before `row`, and how many after it, lie on it in both columns.
    [[nodiscard]] std::pair<int, int> sharers(std::size_t from, std::size_t to,
                                              std::size_t row) const {
        constexpr double stroke_width = 2;
        std::pair<int, int> counts;
        for (std::size_t other = 0; other < plot_.series.values.size(); ++other) {
            const auto meets = [&](std::size_t column) {
                return plot_.at(column, other).has_value() &&
                       std::abs(spot(column, other).y - spot(column, row).y) < stroke_width;
            };
            if (other != row && meets(from) && meets(to))
                ++(other < row ? counts.first : counts.second);
        }
        return counts;
    }

    void draw_step(std::size_t from, std::size_t to, std::size_t row) {
        constexpr int dash = 7;
        const Plot::Sample& first = plot_.at(from, row);
        const Plot::Sample& second = plot_.at(to, row);
        if (!first.has_value() || !second.has_value()) return;
        std::string style =
            fmt::format(R"(stroke="{}" stroke-width="2" stroke-opacity="{}")", series_color(row),
                        std::min(first.kind, second.kind) >= Plot::Kind::tight ? 1 : 0.35);
        if (const auto [before, after] = sharers(from, to, row); before + after > 0) {
            // Counted from the left edge, so that steps shorter than a dash take turns too.
            style += fmt::format(R"( stroke-dasharray="{} {}" stroke-dashoffset="{:.1f}")", dash,
                                 dash * (before + after), spot(from, row).x + dash * after);
        }
        chart_.svg().line({spot(from, row), spot(to, row)}, style);
    }

    void draw_mark(std::size_t column, std::size_t row) {
        const Plot::Sample& sample = plot_.at(column, row);
        if (!sample.has_value()) return;
        const auto [before, after] = sharers(column, column, row);
        const double growth = after == 0 ? 0 : after * std::min(2.0, 6.0 / (before + after));
        draw_verdict(chart_.svg(), spot(column, row), sample.kind, series_color(row), growth);
    }

    const Plot& plot_;
    Abscissa across_;
    LinearScale scale_;
    Chart chart_;
};

}  // namespace

std::string curves_svg(const Plot& plot) {
    return CurvePainter(plot).paint();
}

}  // namespace rasterlab
