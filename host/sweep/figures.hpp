// Every number of a sweep's row, by the names that users type.
#pragma once

#include "sweep/columns.hpp"

namespace rasterlab {

/// By its path or the end of that, such as `bus.free`; the CSV's columns come first. Throws
/// InputError, which names `option`, if there is none or it needs a program.
Column find_figure(std::string_view option, std::string_view name, bool with_program);

/// The same for `--figure`, which also takes a heading of the table. An empty name is the default.
Column find_plotted_figure(std::string_view name, bool with_program);

}  // namespace rasterlab
