// The names that source code gives values to: in a device tree, C, Verilog or VHDL.
#pragma once

#include "modes/text_formats.hpp"

namespace rasterlab {

struct NamedValue {
    std::string name;  ///< without what it is a member of
    std::string text;  ///< empty for a flag of a device tree
    std::size_t block = 0;
    Place place;
    bool is_code = false;  ///< it was written as in a language, and not just as `name = value`
};

/// What stands between a pair of braces, in a module, or on the lines of a Raspberry Pi's overlay.
struct SourceBlock {
    std::string name;
    std::string label;  ///< by which a device tree refers to it
    std::size_t parent = 0;
    Place place;
};

struct NamedValues {
    static constexpr std::size_t max_values = 200'000;
    static constexpr std::size_t whole_file = 0;
    static constexpr std::size_t overlay = 1;

    /// Passes over all that gives no value to a name.
    explicit NamedValues(TextLines lines);

    std::vector<SourceBlock> blocks;
    std::vector<NamedValue> values;  ///< in the order of the file
};

}  // namespace rasterlab
