#include "sweep/row_formats.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "reports/text_format.hpp"

namespace rasterlab {
namespace {

std::string bare_text(const Json& value) {
    if (value.is_null()) return {};
    if (value.is_number_float()) return fmt::format("{}", value.get<double>());
    return value.is_string() ? value.get<std::string>() : value.dump();
}

std::string table_cell(const Column& column, const Json& row) {
    const Json& value = column.value_in(row);
    if (column.name == "budget.feasible" && value == true &&
        row.at("budget").at("while_drawing").at("feasible") == false)
        return "idle";
    if (column.name == "budget.feasible" &&
        row.at("budget").at("while_drawing").at("verdict") == "tight")
        return "tight";
    if (value.is_boolean()) return value.get<bool>() ? "yes" : "no";
    if (!value.is_number_float()) return bare_text(value);
    if (column.unit == "%") return percent(value.get<double>());
    // Rows are printed as they come, so a column cannot widen for a large number.
    const double number = column.number_in(row).value_or(0);
    if (column.name.ends_with("margin_hz")) return fmt::format("{:+.1f}", number);
    if (column.name.ends_with("fusion_hz")) return fmt::format("{:.1f}", number);
    return fmt::format("{:.{}f}", number, number < 999.995 ? 2 : 0);
}

const char* verdict_word(const Json& verdict) {
    if (verdict.at("verdict") == "tight") return "tight";
    return verdict.at("feasible") == true ? "fits" : "FAILS";
}

/// What `fits` and `max Hz` leave out: they are with drawing idle, and for the worst case.
std::string other_verdicts(const Json& budget) {
    std::string text;
    const auto add = [&](const char* name, const Json& verdict) {
        if (verdict.is_null() || (verdict.at("verdict") == budget.at("verdict") &&
                                  verdict.at("max_field_hz") == budget.at("max_field_hz")))
            return;
        text += fmt::format("  {}: {}, max {} Hz ({})", name, verdict_word(verdict),
                            plain_number(verdict.at("max_field_hz").get<double>()),
                            bare_text(verdict.at("binding")));
    };
    add("full load", budget.at("while_drawing"));
    add("best case", budget.at("best_case"));
    if (budget.at("host_starved") == true) text += "  the host is starved";
    return text;
}

}  // namespace

RowFormats::RowFormats(const Combinations& combinations, bool with_program)
    : columns_(sweep_columns(with_program)) {
    for (const Variation& variation : combinations.variations()) {
        keys_.push_back(variation.name());
        widths_.push_back(text_width(keys_.back()));
        for (const KeyValue& value : variation.values)
            widths_.back() = std::max(widths_.back(), text_width(to_text(value)));
        alignment_ += '<';
    }
    for (const Column& column : columns_) {
        const bool crowded_out =
            with_program &&
            (column.name.ends_with("_per_s") || column.name.starts_with("budget.flicker.") ||
             column.name.ends_with("clock_hz")) &&
            !column.needs_program();
        if (column.heading.empty() || crowded_out) continue;
        shown_.push_back(column);
        const bool is_name = column.label.empty();
        widths_.push_back(std::max(text_width(column.heading), is_name ? 17 : 6));
        alignment_ += is_name ? '<' : '>';
    }
}

std::string RowFormats::csv_heading() const {
    std::vector<std::string> names = keys_;
    for (const Column& column : columns_) names.emplace_back(column.name);
    return fmt::format("{},error\n", fmt::join(names, ","));
}

std::string RowFormats::csv_line(const Json& row) const {
    std::string line;
    for (const Json& value : row.at("set")) line += csv_cell(bare_text(value)) + ',';
    for (const Column& column : columns_) line += bare_text(column.value_in(row)) + ',';
    return line + csv_cell(row.value("error", "")) + '\n';
}

std::string RowFormats::table_heading() const {
    TableRow cells = keys_;
    for (const Column& column : shown_) cells.emplace_back(column.heading);
    return table_line(cells, widths_, alignment_);
}

std::string RowFormats::table_row(const Json& row) const {
    TableRow cells;
    for (const Json& value : row.at("set")) cells.push_back(bare_text(value));
    if (row.contains("error")) {
        cells.push_back(row.value("error", ""));
        return table_line(cells, widths_, alignment_);
    }
    for (const Column& column : shown_) cells.push_back(table_cell(column, row));
    std::string line = table_line(cells, widths_, alignment_);
    return line.insert(line.size() - 1, other_verdicts(row.at("budget")));
}

}  // namespace rasterlab
