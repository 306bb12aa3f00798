#pragma once

#include "sweep/columns.hpp"

namespace rasterlab {

/// What one `--where` asks of a row.
class Requirement {
public:
    /// From `FIGURE`, or that with `>=`, `<=`, `>`, `<` or `=` and a number. Throws InputError.
    Requirement(std::string text, bool with_program);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const Column& figure() const { return figure_; }
    /// `value` is in the unit of the CSV.
    [[nodiscard]] bool is_met_by(double value) const;
    /// Nothing if the figure is only asked to be true.
    [[nodiscard]] std::optional<double> bound() const { return bound_; }

private:
    std::string text_;
    Column figure_;
    std::string relation_;
    std::optional<double> bound_;
};

}  // namespace rasterlab
