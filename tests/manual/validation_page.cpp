#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>

#include "manual/pages.hpp"
#include "reports/text_format.hpp"
#include "support/published_figures.hpp"

namespace rasterlab {
namespace {

double error_percent(const Figure& figure) {
    const double error = figure.simulated - figure.published_value();
    return std::abs(error) < 1e-9 ? 0 : 100 * error / figure.published_value();
}

/// The rows of some tables, each figure once.
struct Score {
    void add(const FigureTable& table) {
        for (const Figure& figure : table.figures) {
            calibrated += figure.basis == Basis::calibrated ? 1 : 0;
            not_modelled += figure.basis == Basis::not_modelled ? 1 : 0;
            if (figure.basis != Basis::predicted) continue;
            ++predicted;
            missed += figure.miss ? 1 : 0;
            if (figure.allowed.bound == Bound::none)
                errors.push_back(std::abs(error_percent(figure)));
        }
        std::ranges::sort(errors);
    }
    [[nodiscard]] std::string row(std::string_view name) const {
        const double median = (errors[(errors.size() - 1) / 2] + errors[errors.size() / 2]) / 2;
        return fmt::format("| {} | {} | {:.1f}% | {:.1f}% | {} | {} | {} |\n", name, predicted,
                           median, errors.back(), missed, calibrated, not_modelled);
    }

    int predicted = 0;
    int calibrated = 0;
    int not_modelled = 0;
    int missed = 0;
    std::vector<double> errors;  ///< of the predicted that are not bounds, in percent, in order
};

std::string allowed_error(const Tolerance& allowed) {
    if (allowed.bound != Bound::none) return allowed.bound == Bound::at_least ? "above" : "below";
    if (allowed.last_digits > 0) return "rounding";
    return allowed.relative == 0 ? "none" : fmt::format("{:g}%", 100 * allowed.relative);
}

std::string figure_row(const Figure& figure) {
    const double percent = error_percent(figure);
    const bool is_whole = figure.simulated == std::round(figure.simulated);
    std::string note = figure.basis == Basis::calibrated ? "calibrated" : "";
    if (figure.basis == Basis::repeated) note = "counted above";
    if (figure.miss) note += "**missed**: " + figure.miss->reason;
    return fmt::format("| {} | {} | {} | {} | {} | {} |\n", figure.what, figure.published,
                       plain_number(figure.simulated, is_whole ? 12 : 4),
                       std::abs(percent) < 0.05 ? "0" : fmt::format("{:+.1f}%", percent),
                       allowed_error(figure.allowed), note);
}

std::string list_of(const FigureTable& table) {
    std::string text =
        "| figure | published | simulated | error | allowed | |\n|---|--:|--:|--:|---|---|\n";
    for (const Figure& figure : table.figures) text += figure_row(figure);
    return text;
}

/// Several figures in a line, and below them a numbered note for each kind of miss.
std::string grid_of(const FigureTable& table) {
    std::vector<std::string> notes;
    const auto note_for = [&](const Figure& figure) {
        const std::string note =
            figure.basis == Basis::not_modelled
                ? "Not modelled: " + figure.miss->reason
                : fmt::format("Missed, by at most {:g}%: {}", 100 * figure.miss->largest_error,
                              figure.miss->reason);
        if (std::ranges::count(notes, note) == 0) notes.push_back(note);
        return std::ranges::find(notes, note) - notes.begin() + 1;
    };
    std::string allowed = allowed_error(table.figures.front().allowed);
    if (const std::string last = allowed_error(table.figures.back().allowed); last != allowed)
        allowed += fmt::format(", or in the last column {},", last);
    std::string text = fmt::format(
        "A cell has the measured figure and the model's error, of which {} is allowed. *c* marks a "
        "calibrated one.\n\n| | {} |\n|---|",
        allowed, fmt::join(table.columns, " | "));
    for (std::size_t i = 0; i < table.columns.size(); ++i) text += "--:|";
    for (std::size_t i = 0; i < table.figures.size(); ++i) {
        const Figure& figure = table.figures[i];
        if (i % table.columns.size() == 0) text += fmt::format("\n| {} |", figure.what);
        std::string cell = figure.published;
        if (figure.basis != Basis::not_modelled)
            cell += fmt::format(" {:+.1f}%", error_percent(figure));
        if (figure.basis == Basis::calibrated) cell += " *c*";
        text += figure.miss ? fmt::format(" **{}** [{}] |", cell, note_for(figure))
                            : fmt::format(" {} |", cell);
    }
    text += notes.empty() ? "\n" : "\n\n";
    for (std::size_t i = 0; i < notes.size(); ++i)
        text += fmt::format("{}. {}.\n", i + 1, notes[i]);
    return text;
}

const char* evidence_name(Evidence evidence) {
    constexpr std::array names{"Measured on real hardware", "From an independent simulator",
                               "Stated by makers", "From textbooks"};
    return names[static_cast<std::size_t>(evidence)];
}

std::string overview(const std::vector<FigureTable>& tables, std::size_t definitions) {
    std::map<Evidence, Score> scores;
    for (const FigureTable& table : tables) scores[table.evidence].add(table);
    std::string text =
        "This page sets figures from elsewhere beside what the model gives. A figure is "
        "*calibrated* if a key was\n"
        "chosen to meet it, and *predicted* if not. A predicted figure is *missed* if its error is "
        "more than we allow.\n"
        "Each figure counts once, and the errors are those of all predicted figures, missed or "
        "not.\n\n"
        "| figures | predicted | median error | worst error | missed | calibrated | not modelled "
        "|\n"
        "|---|--:|--:|--:|--:|--:|--:|\n";
    for (const auto& [evidence, score] : scores) {
        text += score.row(evidence_name(evidence));
        for (const FigureTable& table : tables) {
            if (evidence != Evidence::hardware || table.evidence != evidence) continue;
            Score own;
            own.add(table);
            text += own.row("of those, " + table.title.substr(0, table.title.find(',')));
        }
    }
    return text + fmt::format(
                      "\nA few figures are bounds, which the model need only be *above* or "
                      "*below*. They have no part in the errors.\n"
                      "Modes are also held against `edid-decode`, triangles against Mesa, and the "
                      "whole machine against\n"
                      "[a second model](architecture.md#tests).\n\n"
                      "Each figure is a test in `tests/support/*_figures.cpp`, and `./dev test -R "
                      "Published` runs them. The test of a\n"
                      "missed figure fails if the error grows. Another {} figures are tested and "
                      "not shown, as they follow by\n"
                      "construction: that 3 planes give 8 levels, or that a formula gives its own "
                      "source's values.\n",
                      definitions);
}

}  // namespace

std::string validation_page() {
    std::vector<FigureTable> tables = published_figures();
    std::size_t definitions = 0;
    for (FigureTable& table : tables) {
        definitions += std::erase_if(
            table.figures, [](const Figure& figure) { return figure.basis == Basis::definition; });
    }
    std::erase_if(tables, [](const FigureTable& table) { return table.figures.empty(); });
    std::ranges::stable_sort(tables, {}, &FigureTable::evidence);
    std::string page = page_heading("Validation") + overview(tables, definitions);
    std::optional<Evidence> evidence;
    for (const FigureTable& table : tables) {
        if (std::exchange(evidence, table.evidence) != table.evidence)
            page += fmt::format("\n## {}\n", evidence_name(table.evidence));
        page += fmt::format("\n### {}\n\n{}\n\n{}", table.title, table.source,
                            table.columns.empty() ? list_of(table) : grid_of(table));
    }
    return page;
}

}  // namespace rasterlab
