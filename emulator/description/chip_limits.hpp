// What a memory chip holds, and which clocks and latencies its data sheet allows together.
#pragma once

#include <optional>

#include "description/memory_config.hpp"

namespace rasterlab {

/// `size_kib`, or else the size of an SDRAM or of a part with a clock, whose accesses are
/// `access_bits` wide. 0 if it is not known.
double capacity_kib(const MemoryConfig& memory, int access_bits);

/// With the CL and CWL that are set. 0 if there is no limit.
double highest_clock_mhz(const MemoryConfig& memory);

struct Latencies {
    Clocks read;
    Clocks write;
};

/// The shortest that are allowed at an SDRAM's clock. Nothing if that is beyond its standard.
std::optional<Latencies> shortest_latencies(const MemoryConfig& memory);

/// Why a clock that is not too fast is still against the standard; empty if it is not.
std::string clock_advice(const MemoryConfig& memory);

}  // namespace rasterlab
