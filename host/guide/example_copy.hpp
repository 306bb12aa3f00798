#pragma once

#include <set>
#include <string>

namespace rasterlab {

/// The files of the examples whose names `text` has in quotes, and those that they name in turn.
std::set<std::string> examples_named_in(std::string_view text);

/// Writes a built-in example or lesson, and the files that it names, to a new folder in `parent`.
/// Returns the path of its copy. Throws InputError.
std::string copy_example(const std::string& path, const std::string& parent);

}  // namespace rasterlab
