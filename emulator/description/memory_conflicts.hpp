// Timings that no memory can have, and features of a memory that do not go together.
#pragma once

#include <functional>
#include <optional>

#include "description/config.hpp"

namespace rasterlab {

/// Takes the keys that contradict each other, and the reason why the first cannot be as it is.
using ReportConflict =
    std::function<void(std::vector<std::string> keys, const std::string& reason)>;

struct SlotFault {
    const char* key;
    std::string reason;
};

/// Why the slots do not fit the lines of the machine's mode. There must be some.
std::optional<SlotFault> find_slot_fault(const MachineConfig& config);

void add_memory_conflicts(const MachineConfig& config, const ReportConflict& conflict);

}  // namespace rasterlab
