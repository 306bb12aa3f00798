#include "sweep/sweep_plot.hpp"

#include <fmt/format.h>

#include "files/output.hpp"
#include "sweep/key_words.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_plotted_series = 24;

std::string axis_text(const KeyValue& value) {
    if (const bool* const truth = std::get_if<bool>(&value)) return *truth ? "yes" : "no";
    return to_text(value);
}

Plot empty_plot(const Combinations& combinations) {
    const auto variations = combinations.variations();
    auto across = std::ranges::find_if(
        variations, [](const Variation& variation) { return variation.values.size() > 1; });
    if (across == variations.end()) across = variations.begin();
    Plot plot;
    plot.samples.resize(combinations.size());
    plot.across.label = key_in_words(across->name());
    std::ranges::transform(across->values, std::back_inserter(plot.across.values), axis_text);
    plot.series.values.resize(combinations.size() / across->values.size());
    const auto append = [](std::string& list, const std::string& item) {
        list += (list.empty() ? "" : ", ") + item;
    };
    for (std::size_t i = to_size(across - variations.begin()) + 1; i < variations.size(); ++i) {
        if (variations[i].values.size() == 1) continue;
        append(plot.series.label, key_in_words(variations[i].name()));
        for (std::size_t row = 0; row < plot.series.values.size(); ++row)
            append(plot.series.values[row],
                   axis_text(variations[i].values[combinations.choices(row)[i]]));
    }
    return plot;
}

}  // namespace

SweepPlot::SweepPlot(const Combinations& combinations, Column figure, std::string subtitle,
                     bool as_series)
    : figure_(std::move(figure)),
      plot_(empty_plot(combinations)),
      is_map_(!as_series && plot_.series.values.size() > 1) {
    plot_.figure = figure_.label;
    plot_.unit = figure_.unit;
    plot_.subtitle = std::move(subtitle);
    if (!is_map_ && plot_.series.values.size() > max_plotted_series) {
        throw InputError(fmt::format("that would be {} curves, and a plot holds at most {}",
                                     plot_.series.values.size(), max_plotted_series));
    }
}

Plot::Sample SweepPlot::sample_of(const Json& row) const {
    if (row.contains("error")) return {Plot::Kind::invalid};
    const std::optional<double> value = figure_.number_in(row);
    if (!value) return {Plot::Kind::without_figure};
    const Json* verdict = &row.at("budget");
    for (const char* narrower : {"best_case", "while_drawing"}) {
        if (figure_.name.find(narrower) != std::string::npos) verdict = &verdict->at(narrower);
    }
    return {verdict->at("feasible") == true ? Plot::Kind::fits : Plot::Kind::breaks, *value};
}

std::string SweepPlot::svg() const {
    if (plot_.has(Plot::Kind::without_figure) &&
        std::ranges::none_of(plot_.samples, &Plot::Sample::has_value))
        complain(fmt::format("the plot is empty: no row has the figure {}", figure_.name), true);
    if (is_map_) return map_svg(plot_);
    return plot_.across.is_numeric() ? curves_svg(plot_) : bars_svg(plot_);
}

}  // namespace rasterlab
