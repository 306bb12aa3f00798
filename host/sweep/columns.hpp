// The figures of a sweep's row that CSV, the table and plots show.
#pragma once

#include "reports/json_report.hpp"

namespace rasterlab {

struct Column {
    std::string_view name;  ///< its path in the row's JSON, with dots
    std::string_view label;
    std::string_view unit{};
    double scale = 1;            ///< from the JSON's value to `unit`
    std::string_view heading{};  ///< in the table; empty if it is not shown there

    [[nodiscard]] bool needs_program() const { return name.starts_with("run."); }
    /// Null in an invalid row.
    [[nodiscard]] const Json& value_in(const Json& row) const;
    /// In `unit`; true counts as 1.
    [[nodiscard]] std::optional<double> number_in(const Json& row) const;
};

std::vector<Column> sweep_columns(bool with_program);

/// By its name or the end of that, such as `bus.free`. Throws InputError that lists them.
Column find_plotted_column(std::string_view name, bool with_program);

}  // namespace rasterlab
