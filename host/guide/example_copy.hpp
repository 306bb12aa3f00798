#pragma once

#include <string>

namespace rasterlab {

/// Writes a built-in example or lesson, and the files that it names, to a new folder in `parent`.
/// Returns the path of its copy. Throws InputError.
std::string copy_example(const std::string& path, const std::string& parent);

}  // namespace rasterlab
