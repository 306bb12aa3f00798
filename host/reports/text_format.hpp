// Numbers and tables for people to read.
#pragma once

#include <string>
#include <vector>

#include "support/text.hpp"
#include "time/units.hpp"

namespace rasterlab {

/// With a prefix from p to T: "25.175 MHz", "39.72 ns".
std::string with_prefix(double value, std::string_view unit, int digits = 4);
std::string time_text(Seconds time, int digits = 4);
/// That many significant digits, without an exponent or trailing zeros.
std::string plain_number(double value, int digits = 4);

/// "37.5 KiB".
std::string kib_text(std::int64_t bytes);
/// "12.5%".
std::string percent(double fraction);

using TableRow = std::vector<std::string>;

/// `row` padded to `widths`, with a newline. `alignment` has `<` or `>` for each column.
std::string table_line(const TableRow& row, const std::vector<int>& widths,
                       std::string_view alignment);
/// A row of one cell is a heading, and does not widen the first column.
std::string table_text(const std::vector<TableRow>& rows, std::string_view alignment);
int text_width(std::string_view text);

// Users' text in other formats, where it must stay text.

std::string xml_escaped(std::string_view text);
/// Quoted if need be, and with a leading `'` if a spreadsheet would take it for a formula.
std::string csv_cell(std::string_view text);

}  // namespace rasterlab
