#include "sweep/requirement.hpp"

#include <fmt/format.h>

#include "sweep/figures.hpp"

namespace rasterlab {

Requirement::Requirement(std::string text, bool with_program) : text_(std::move(text)) {
    constexpr const char* signs = "<>=!";
    const std::string_view whole = text_;
    const std::size_t start = std::min(whole.find_first_of(signs), whole.size());
    const std::size_t end = std::min(whole.find_first_not_of(signs, start), whole.size());
    const std::string_view name = trim(whole.substr(0, start));
    relation_ = whole.substr(start, end - start);
    constexpr std::array relations{"", ">=", "<=", ">", "<", "="};
    if (name.empty() || std::ranges::count(relations, relation_) == 0) {
        throw InputError(fmt::format(
            "--where takes FIGURE, or FIGURE>=N with one of >=, <=, >, < and =, but got '{}'",
            whole));
    }
    figure_ = find_figure("--where", name, with_program);
    if (relation_.empty()) return;
    const std::string_view number = trim(whole.substr(end));
    bound_ = parse_real(number);
    if (number == "true" || number == "yes") bound_ = 1;
    if (number == "false" || number == "no") bound_ = 0;
    if (!bound_) {
        throw InputError(fmt::format("--where {}: '{}' is not a number{}", whole, number,
                                     figure_.unit == "%" ? "; shares run from 0 to 1" : ""));
    }
}

bool Requirement::is_met_by(double value) const {
    if (!bound_) return value != 0;
    // Times are whole picoseconds, so a rate of 60 may come out a hair lower.
    constexpr double rounding = 1e-9;
    const bool is_whole = value == std::round(value);
    const bool equal = std::abs(value - *bound_) <= (is_whole ? 0 : rounding * std::abs(*bound_));
    const char side = value < *bound_ ? '<' : '>';
    return relation_.find(equal ? '=' : side) != std::string::npos;
}

}  // namespace rasterlab
