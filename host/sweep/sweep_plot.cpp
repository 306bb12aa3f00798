#include "sweep/sweep_plot.hpp"

#include <fmt/format.h>

#include <set>

#include "files/output.hpp"
#include "sweep/key_words.hpp"
#include "video/mode_name.hpp"

namespace rasterlab {
namespace {

constexpr std::size_t max_plotted_series = 24;

std::string axis_text(const KeyValue& value) {
    if (const bool* const truth = std::get_if<bool>(&value)) return *truth ? "yes" : "no";
    return to_text(value);
}

/// Modes that are given by their numbers go by size and rate, if that tells them apart.
std::vector<std::string> axis_texts(const Variation& variation) {
    std::vector<std::string> texts;
    std::ranges::transform(variation.values, std::back_inserter(texts), axis_text);
    if (variation.name() != "video.mode") return texts;
    std::vector<std::string> shorter = texts;
    for (std::string& text : shorter) {
        try {
            if (const auto timing =
                    text.find(' ') != std::string::npos ? parse_mode(text) : std::nullopt)
                text = short_name(*timing);
        } catch (const InputError&) {
            continue;  // its row says so
        }
    }
    return std::set(shorter.begin(), shorter.end()).size() == shorter.size() ? shorter : texts;
}

Plot empty_plot(const Combinations& combinations) {
    const auto variations = combinations.variations();
    auto across = std::ranges::find_if(
        variations, [](const Variation& variation) { return variation.values.size() > 1; });
    if (across == variations.end()) across = variations.begin();
    Plot plot;
    plot.samples.resize(combinations.size());
    plot.across.label = key_in_words(across->name());
    plot.across.values = axis_texts(*across);
    plot.series.values.resize(combinations.size() / across->values.size());
    const auto append = [](std::string& list, const std::string& item) {
        list += (list.empty() ? "" : ", ") + item;
    };
    for (std::size_t i = to_size(across - variations.begin()) + 1; i < variations.size(); ++i) {
        if (variations[i].values.size() == 1) continue;
        append(plot.series.label, key_in_words(variations[i].name()));
        const std::vector<std::string> texts = axis_texts(variations[i]);
        for (std::size_t row = 0; row < plot.series.values.size(); ++row)
            append(plot.series.values[row], texts[combinations.choices(row)[i]]);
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
    if (verdict->at("feasible") == false) {
        // No depth makes up for a broken port.
        if (figure_.name.ends_with("fifo.needed") && verdict->at("binding") == "memory_port")
            return {Plot::Kind::without_figure};
        return {Plot::Kind::breaks, *value};
    }
    const Json& flat_out =
        verdict->contains("while_drawing") ? verdict->at("while_drawing") : *verdict;
    if (flat_out.at("feasible") == false) return {Plot::Kind::fits_idle, *value};
    return {flat_out.at("verdict") == "tight" ? Plot::Kind::tight : Plot::Kind::fits, *value};
}

std::string SweepPlot::svg() const {
    if (plot_.has(Plot::Kind::without_figure) &&
        std::ranges::none_of(plot_.samples, &Plot::Sample::has_value))
        complain(fmt::format("the plot is empty: no row has the figure {}", figure_.name), true);
    if (is_map_) return map_svg(plot_);
    return plot_.across.is_numeric() ? curves_svg(plot_) : bars_svg(plot_);
}

}  // namespace rasterlab
