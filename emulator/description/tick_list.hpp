#pragma once

#include "description/key_domains.hpp"

namespace rasterlab::domains {

inline constexpr int max_slot_ticks = 65536;

/// "6:118:8 162 170": rising ticks, and ranges of them. Commas and brackets count as spaces.
Domain<std::vector<int>> tick_list();

}  // namespace rasterlab::domains
