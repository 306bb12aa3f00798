// A sweep's rows as lines of text. They can be written one by one, before the rest are known.
#pragma once

#include "sweep/columns.hpp"
#include "sweep/variations.hpp"

namespace rasterlab {

class RowFormats {
public:
    RowFormats(const Combinations& combinations, bool with_program);

    [[nodiscard]] std::string csv_heading() const;
    [[nodiscard]] std::string csv_line(const Json& row) const;
    [[nodiscard]] std::string table_heading() const;
    [[nodiscard]] std::string table_row(const Json& row) const;

private:
    std::vector<std::string> keys_;
    std::vector<Column> columns_;
    std::vector<Column> shown_;
    std::vector<int> widths_;
    std::string alignment_;
};

}  // namespace rasterlab
