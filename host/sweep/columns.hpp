// The figures of a sweep's row that CSV, the table and plots show.
#pragma once

#include "reports/json_report.hpp"

namespace rasterlab {

struct Column {
    /// Its path in the row's JSON, with dots. An item of a list goes by its `name`, or its place.
    std::string name;
    std::string label;
    std::string_view unit{};
    double scale = 1;            ///< from the JSON's value to `unit`
    std::string_view heading{};  ///< in the table; empty if it is not shown there

    [[nodiscard]] bool needs_program() const { return name.starts_with("run."); }
    [[nodiscard]] bool is_yes_or_no() const { return unit == "1 is yes"; }
    /// Null in an invalid row.
    [[nodiscard]] const Json& value_in(const Json& row) const;
    /// As the JSON and the CSV have it; true counts as 1.
    [[nodiscard]] std::optional<double> bare_number_in(const Json& row) const;
    /// The same in `unit`.
    [[nodiscard]] std::optional<double> number_in(const Json& row) const;
};

/// Those of the CSV, in its order.
std::vector<Column> sweep_columns(bool with_program);

}  // namespace rasterlab
