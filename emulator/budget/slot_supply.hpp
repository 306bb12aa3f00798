#pragma once

#include <optional>

#include "controller/policy.hpp"

namespace rasterlab {

/// In any stretch of a field's fetch, the display gets a word in each `cycle` after the `delay`.
struct SlotSupply {
    Duration cycle{};
    Duration delay{};
};

/// A turn reads a word from each of up to `streams` planes within one gap. Nothing if some field
/// has no gap for that.
std::optional<SlotSupply> supply_between_slots(const Policy& policy, const FetchRules& rules,
                                               int streams);

}  // namespace rasterlab
