#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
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

/// The predicted rows of some tables.
struct Score {
    void add(const FigureTable& table) {
        for (const Figure& figure : table.figures) {
            calibrated += figure.basis == Basis::calibrated ? 1 : 0;
            if (figure.basis != Basis::predicted) continue;
            ++predicted;
            missed += figure.miss.empty() ? 0 : 1;
            if (figure.allowed.bound == Bound::none) {
                worst = std::max(worst.value_or(0), std::abs(error_percent(figure)));
            } else {
                ++bounds;
            }
        }
    }
    [[nodiscard]] std::string worst_text() const {
        return worst ? fmt::format("{:.1f}%", *worst) : "";
    }

    int predicted = 0;
    int calibrated = 0;
    int bounds = 0;
    int missed = 0;
    std::optional<double> worst;
};

std::string allowed_error(const Tolerance& allowed) {
    if (allowed.bound != Bound::none) return allowed.bound == Bound::at_least ? "above" : "below";
    if (allowed.last_digits > 0) return "rounding";
    return allowed.relative == 0 ? "none" : fmt::format("{:g}%", 100 * allowed.relative);
}

std::string figure_row(const Figure& figure) {
    const double percent = error_percent(figure);
    const bool is_whole = figure.simulated == std::round(figure.simulated);
    return fmt::format("| {} | {} | {} | {} | {} | {}{} |\n", figure.what, figure.published,
                       plain_number(figure.simulated, is_whole ? 12 : 4),
                       std::abs(percent) < 0.05 ? "0" : fmt::format("{:+.1f}%", percent),
                       allowed_error(figure.allowed),
                       figure.basis == Basis::calibrated ? "calibrated" : "",
                       figure.miss.empty() ? "" : "**missed**: " + figure.miss);
}

const char* evidence_name(Evidence evidence) {
    constexpr std::array names{"Measured on real hardware", "Given by independent tools",
                               "Stated by makers", "From textbooks"};
    return names[static_cast<std::size_t>(evidence)];
}

std::string overview(const std::vector<FigureTable>& tables, std::size_t definitions) {
    Score all;
    std::map<Evidence, Score> scores;
    for (const FigureTable& table : tables) {
        all.add(table);
        scores[table.evidence].add(table);
    }
    std::string text = fmt::format(
        "The model predicts {} published figures, with a worst error of {}; {} of them miss the "
        "error that\nwas allowed. Another {} are *calibrated*: a key was chosen to meet them. All "
        "are quoted at second hand.\n\n"
        "| figures | predicted | worst error | missed | calibrated |\n|---|--:|--:|--:|--:|\n",
        all.predicted, all.worst_text(), all.missed, all.calibrated);
    for (const auto& [evidence, score] : scores)
        text += fmt::format("| {} | {} | {} | {} | {} |\n", evidence_name(evidence),
                            score.predicted, score.worst_text(), score.missed, score.calibrated);
    return text +
           fmt::format(
               "\nOf the predicted, {} are bounds, which the model need only be *above* or "
               "*below*, "
               "and have no part in\nthe worst error. Modes are also held against `edid-decode`, "
               "triangles against Mesa, and the whole machine\nagainst "
               "[a second model](architecture.md#tests).\n\n"
               "Each row is a test in `tests/support/*_figures.cpp`, and `./dev test -R Published` "
               "runs them. So are {} more\nthat only repeat a key or follow from a definition, as "
               "that 3 planes give 8 levels; they are not shown.\n",
               all.bounds, definitions);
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
        page += fmt::format(
            "\n### {}\n\n{}\n\n| figure | published | simulated | error | allowed | |\n"
            "|---|--:|--:|--:|---|---|\n",
            table.title, table.source);
        for (const Figure& figure : table.figures) page += figure_row(figure);
    }
    return page;
}

}  // namespace rasterlab
