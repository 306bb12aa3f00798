// The value of a constant expression in C, Verilog, VHDL or a device tree.
#pragma once

#include <map>

#include "modes/named_values.hpp"

namespace rasterlab {

class SourceNumbers {
public:
    /// `values` must outlive this.
    explicit SourceNumbers(const std::vector<NamedValue>& values);

    /// Knows `+ - * / <<`, parentheses, casts, and the names of other values. Of the least, the
    /// typical and the most it takes the typical. Throws InputError.
    [[nodiscard]] double of(const NamedValue& value) const;

private:
    class Parser;

    std::map<std::string_view, std::vector<const NamedValue*>> by_name_;
};

}  // namespace rasterlab
