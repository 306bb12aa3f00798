#pragma once

#include <string>
#include <string_view>

namespace rasterlab {

/// "; did you mean 'A' or 'B'?" for the keys that `name` (in lower case) is near, or nothing.
std::string key_hint(std::string_view name);

}  // namespace rasterlab
