// The prices of the steps that users' instructions add. A machine may name any; only the firmware
// knows which exist.
#pragma once

#include "description/keys.hpp"

namespace rasterlab {

inline constexpr std::string_view own_steps_section = "processor.own_cycles";
inline constexpr int max_step_cycles = 1000;

bool is_step_name(std::string_view name);
/// `processor.own_cycles.NAME`, for a valid name. The same name always gives the same object.
const Key& own_step_key(const std::string& name);

}  // namespace rasterlab
