// What the files of published figures share.
#pragma once

#include "budget/budget.hpp"
#include "description/description.hpp"
#include "support/published_figures.hpp"

namespace rasterlab {

using Assignments = std::vector<std::string>;
using Figures = std::vector<Figure>;

inline Assignments operator+(Assignments first, const Assignments& more) {
    first.insert(first.end(), more.begin(), more.end());
    return first;
}

inline Figures as_definitions(Figures figures) {
    for (Figure& figure : figures) figure.basis = Basis::definition;
    return figures;
}

inline Figures operator+(Figures first, const Figures& more) {
    first.insert(first.end(), more.begin(), more.end());
    return first;
}

inline double real(std::int64_t count) {
    return static_cast<double>(count);
}

inline Budget budget_of(const Assignments& settings, std::string_view preset = "default") {
    return compute_budget(machine_with(settings, preset));
}

}  // namespace rasterlab
